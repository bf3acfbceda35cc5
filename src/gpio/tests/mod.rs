//! The tests of `src/gpio/`.

mod claim;
mod clock;
mod requests;
