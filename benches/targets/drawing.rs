//! Rendering, on this machine.

use ks0108d::request::Entry;

use crate::support::paint::paint;
use crate::{Table, microseconds};

pub fn measure(table: &mut Table) {
    let ascii: String = ('!'..='~').cycle().take(320).collect();
    let chinese: String = ('\u{4e00}'..).step_by(97).take(32).collect();
    for (font, text) in [
        ("4x6", &ascii[..]),
        ("6x8", &ascii[..168]),
        ("unifont", &chinese),
    ] {
        let entry = Entry::new("text")
            .with("x", 0)
            .with("y", 0)
            .with("text", text)
            .with("font", font)
            .with("width", 128);
        let time = microseconds(200, || paint(std::slice::from_ref(&entry)));
        table.row(
            &format!("A full screen of text in {font}, no glyph cached"),
            time,
            "µs",
            Some(1000.0),
            None,
        );
    }
    let line = Entry::new("line")
        .with("x0", i32::MIN)
        .with("y0", i32::MIN)
        .with("x1", i32::MAX)
        .with("y1", i32::MAX);
    let circle = Entry::new("circle")
        .with("x", 0)
        .with("y", i32::MAX)
        .with("radius", i32::MAX);
    table.row(
        "A line and a circle four billion dots across",
        microseconds(200, || paint(&[line.clone(), circle.clone()])),
        "µs",
        None,
        None,
    );
}
