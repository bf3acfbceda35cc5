//! The tests of `src/daemon/`.

mod backlight;
mod fonts;
mod lifecycle;
mod recovery;
mod simulate;
