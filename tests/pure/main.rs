//! The parts that need no process and no bus. Random tests are seeded, and time is virtual.
#![allow(clippy::unwrap_used)]

mod config;
mod driver;
mod fonts;
mod gpio;
mod raster;
mod scene;
mod shapes;
mod simulator;
#[path = "../support/mod.rs"]
mod support;
mod text;

use std::time::Duration;

use ks0108d::draw::{Canvas, Command, Entry, Fonts};
use ks0108d::raster::Bitmap;
use ks0108d::refusal::Refusal;

const UNIFONT: &str = "/usr/share/unifont/unifont.hex";

fn fonts() -> Fonts {
    Fonts::new(&[], UNIFONT.into())
}

fn paint_with(fonts: &mut Fonts, width: i64, height: i64, entries: &[Entry]) -> Result<Bitmap, Refusal> {
    let canvas = Canvas::new(width, height).after(&Command::parse_batch(entries)?, fonts, Duration::ZERO);
    canvas.map(|canvas| canvas.dots().clone()).map_err(|(_, refusal)| refusal)
}

fn paint(entries: &[Entry]) -> Bitmap {
    paint_with(&mut fonts(), 128, 64, entries).unwrap()
}

fn refusal(entry: Entry) -> String {
    let refusal = paint_with(&mut fonts(), 128, 64, &[entry]).unwrap_err();
    format!("{:?}: {}", refusal.reason, refusal.message)
}

/// On a canvas the size of the expected picture.
#[track_caller]
fn assert_picture(entries: &[Entry], rows: &[&str]) {
    let expected = support::art(rows);
    assert_eq!(paint_with(&mut fonts(), expected.width(), expected.height(), entries).unwrap(), expected);
}

fn at(op: &str, x: i32, y: i32) -> Entry {
    Entry::new(op).with("x", x).with("y", y)
}

fn boxed(op: &str, x: i32, y: i32, width: i32, height: i32) -> Entry {
    at(op, x, y).with("width", width).with("height", height)
}

fn text(x: i32, y: i32, text: &str) -> Entry {
    at("text", x, y).with("text", text)
}
