//! Short ways to write entries, and to check what they paint.

use ks0108d::request::Entry;

pub use super::paint::{UNIFONT, fonts, paint, paint_with};

pub fn refusal(entry: Entry) -> String {
    let refusal = paint_with(&mut fonts(), 128, 64, &[entry]).unwrap_err();
    format!("{:?}: {}", refusal.reason, refusal.message)
}

/// On a canvas the size of the expected picture.
#[track_caller]
pub fn assert_picture(entries: &[Entry], rows: &[&str]) {
    let expected = super::art(rows);
    assert_eq!(
        paint_with(&mut fonts(), expected.width(), expected.height(), entries).unwrap(),
        expected
    );
}

pub fn at(op: &str, x: i32, y: i32) -> Entry {
    Entry::new(op).with("x", x).with("y", y)
}

pub fn boxed(op: &str, x: i32, y: i32, width: i32, height: i32) -> Entry {
    at(op, x, y).with("width", width).with("height", height)
}

pub fn text(x: i32, y: i32, text: &str) -> Entry {
    at("text", x, y).with("text", text)
}
