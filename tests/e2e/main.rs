//! The built programs on a private bus, judged by the simulated glass.
#![allow(clippy::unwrap_used)]

mod bringup;
mod ctl;
mod daemon;
mod docs;
mod service;
#[path = "../support/mod.rs"]
mod support;

use ks0108d::raster::Bitmap;
use ks0108d::request::Entry;

use self::support::paint::paint;

const NOBODY: u32 = 65_534;

fn reading(text: &str) -> Bitmap {
    paint(&[Entry::new("text")
        .with("x", 0)
        .with("y", 0)
        .with("text", text)])
}

fn noise(seed: u64) -> Bitmap {
    support::random::noise(&mut fastrand::Rng::with_seed(seed), 128, 64)
}
