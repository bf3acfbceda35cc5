//! The tests of `src/daemon/`.

mod backlight;
mod endurance;
mod fonts;
mod lifecycle;
mod recovery;
mod restart;
mod simulate;
