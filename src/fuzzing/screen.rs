//! The daemon's part in showing a screen, without a daemon.

use std::time::Duration;

use crate::draw::{Canvas, Command};
use crate::layout::{Layout, Row, TextSizes, UnmeasuredTexts};
use crate::request::Entry;
use crate::text::{Fonts, measure};

/// `None` if `Draw` would refuse the entries.
pub fn paint(fonts: &mut Fonts, entries: &[Entry]) -> Option<Canvas> {
    let commands = Command::parse_batch(entries).ok()?;
    Canvas::new(128, 64)
        .after(&commands, fonts, Duration::ZERO)
        .ok()
}

/// Measures what the layout asks for, until it has all that it needs.
pub fn lay_out_and_paint(rows: &[Row]) {
    let mut fonts = Fonts::new(&[], "".into());
    let (mut layout, mut sizes) = (Layout::default(), TextSizes::default());
    for _ in 0..100 {
        let missing = match layout.arrange(rows, (128, 64), 0, &sizes) {
            Ok(frame) => return drop(paint(&mut fonts, &frame.entries)),
            Err(missing) => missing,
        };
        measure_all(&mut fonts, missing, &mut sizes);
    }
    panic!("the layout keeps asking for sizes");
}

/// Adds the sizes of `missing` to `sizes`, and returns how many texts it measured.
pub fn measure_all(fonts: &mut Fonts, missing: UnmeasuredTexts, sizes: &mut TextSizes) -> usize {
    let mut count = 0;
    for (font, texts) in missing.0 {
        for text in texts {
            count += 1;
            match measure(fonts, &text, &font) {
                Ok(size) => sizes.learn(&font, text, size),
                Err(error) => sizes.refuse(&font, error),
            }
        }
    }
    count
}
