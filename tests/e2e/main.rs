//! The built programs on a private bus, judged by the simulated glass.
#![allow(clippy::unwrap_used)]

mod bringup;
mod buttons;
mod ctl;
mod daemon;
mod docs;
mod guide;
mod panel_sizes;
mod recipes;
mod service;
#[path = "../support/mod.rs"]
mod support;

use std::io::Write;

use ks0108d::raster::Bitmap;
use ks0108d::request::Entry;

use self::support::paint::paint;
use self::support::process::Process;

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

fn feed(client: &Process, bytes: impl AsRef<[u8]>) {
    client
        .0
        .stdin
        .as_ref()
        .unwrap()
        .write_all(bytes.as_ref())
        .unwrap();
}
