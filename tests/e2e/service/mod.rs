//! The tests of `src/service/`.

mod everyday;
mod interface;
mod layers;
