//! The tests of `src/draw/`.

mod dial;
mod operations;
mod shapes;
