//! The tests of `src/draw/`.

mod operations;
