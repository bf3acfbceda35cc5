//! The tests of `src/ctl/`.

mod commands;
mod image;
mod session;
