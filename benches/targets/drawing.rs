//! Rendering, on this machine.

use ks0108d::request::Entry;
use ks0108d::text::Fonts;

use crate::support::paint::{UNIFONT, paint, paint_with};
use crate::support::sandbox::Sandbox;
use crate::{Table, microseconds};

const NOTO_ARABIC: &str = "/usr/share/fonts/truetype/noto/NotoSansArabic-Regular.ttf";

/// Adds the rows for text and shapes.
pub fn measure(table: &mut Table) {
    arabic(table);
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

fn arabic(table: &mut Table) {
    let text = "الطقس اليوم غائم جزئيا مع فرصة لهطول أمطار خفيفة في المساء ورياح شمالية معتدلة";
    let screen = |font: &str| {
        let entry = Entry::new("text").with("x", 0).with("y", 0);
        [entry
            .with("text", text)
            .with("font", font)
            .with("width", 128)]
    };
    let time = microseconds(200, || paint(&screen("unifont")));
    table.row(
        "A full screen of joined Arabic in unifont, no glyph cached",
        time,
        "µs",
        Some(5000.0),
        None,
    );

    let folder = Sandbox::new();
    let file = std::fs::read(NOTO_ARABIC).expect("fonts-noto-core is not installed");
    folder.write("noto.ttf", file);
    let time = microseconds(200, || {
        let mut fonts = Fonts::new(&[folder.path("")], UNIFONT.into());
        paint_with(&mut fonts, 128, 64, &screen("noto:12")).expect("the font is not usable")
    });
    table.row(
        "A full screen of shaped Arabic in Noto Sans, with loading the font",
        time,
        "µs",
        Some(5000.0),
        None,
    );
}
