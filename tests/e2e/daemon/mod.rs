//! The tests of `src/daemon/`.

mod fonts;
mod lifecycle;
mod recovery;
mod simulate;
