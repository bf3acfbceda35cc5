//! The tests of `src/service/`.

mod interface;
mod layers;
