//! The tests of `src/text/`.

mod font;
mod layout;
