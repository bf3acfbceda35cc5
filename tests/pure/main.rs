//! The parts that need no process and no bus. Random tests are seeded, and time is virtual.
#![allow(clippy::unwrap_used)]

mod backlight;
mod buttons;
mod config;
mod draw;
mod floor_plan;
mod gpio;
mod ks0108;
mod lcdproc;
mod panel;
mod panel_sizes;
mod raster;
mod scene;
mod sim;
#[path = "../support/mod.rs"]
mod support;
mod text;

use ks0108d::request::Entry;

use self::support::paint::{UNIFONT, fonts, paint, paint_with};

fn refusal(entry: Entry) -> String {
    let refusal = paint_with(&mut fonts(), 128, 64, &[entry]).unwrap_err();
    format!("{:?}: {}", refusal.reason, refusal.message)
}

/// On a canvas the size of the expected picture.
#[track_caller]
fn assert_picture(entries: &[Entry], rows: &[&str]) {
    let expected = support::art(rows);
    assert_eq!(
        paint_with(&mut fonts(), expected.width(), expected.height(), entries).unwrap(),
        expected
    );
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
