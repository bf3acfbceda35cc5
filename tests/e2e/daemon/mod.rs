//! The tests of `src/daemon/`.

mod lifecycle;
mod recovery;
mod simulate;
