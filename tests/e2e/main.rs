//! The built programs on a private bus, judged by the simulated glass.
#![allow(clippy::unwrap_used)]

mod bring_up;
mod ctl;
mod examples;
mod images;
mod interface;
mod layers;
mod lifecycle;
mod recovery;
mod simulate;
#[path = "../support/mod.rs"]
mod support;

use ks0108d::draw::{Canvas, Command, Entry, Fonts};
use ks0108d::raster::Bitmap;

const UNIFONT: &str = "/usr/share/unifont/unifont.hex";
const NOBODY: u32 = 65_534;

/// What `entries` give on a blank panel. The pure tests pin down what that looks like.
fn painted(entries: &[Entry]) -> Bitmap {
    let commands = Command::parse_batch(entries).unwrap();
    Canvas::new(128, 64)
        .after(&commands, &mut Fonts::new(&[], UNIFONT.into()), std::time::Duration::ZERO)
        .unwrap()
        .dots()
        .clone()
}

fn reading(text: &str) -> Bitmap {
    painted(&[Entry::new("text").with("x", 0).with("y", 0).with("text", text)])
}

fn noise(seed: u64) -> Bitmap {
    support::random::noise(&mut fastrand::Rng::with_seed(seed), 128, 64)
}
