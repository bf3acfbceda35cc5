//! The tests of `src/draw/`.

mod dial;
mod gauges;
mod operations;
mod shapes;
mod word_wrap;
