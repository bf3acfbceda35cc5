//! Large digits, made of seven segments.

use crate::raster::{Ink, Pen, Rect};

/// The "digit" that is a colon.
pub const COLON: i64 = 10;
/// A digit takes the top four rows, as on the displays that clients were written for.
pub const ROWS: i64 = 4;

const STROKE: i64 = 3;
/// Any taller, and a digit three cells wide is hard to read.
const TALLEST: i64 = 41;
/// For each digit, its segments by their usual letters: clockwise from the top, then the middle.
const SEGMENTS: [&str; 10] = [
    "abcdef", "bc", "abdeg", "abcdg", "bcfg", "acdfg", "acdefg", "abc", "abcdefg", "abcdfg",
];

/// How many cells wide a digit is.
pub fn columns(digit: i64) -> i64 {
    if digit == COLON { 1 } else { 3 }
}

/// Paints a digit, or the colon, in the middle of `area`.
pub fn paint(pen: &mut Pen<'_>, area: Rect, digit: i64) {
    let height = (area.height - STROKE).min(TALLEST);
    let top = area.y + (area.height - height) / 2;
    let left = area.x + 1;
    let Some(segments) = SEGMENTS.get(digit as usize) else {
        for y in [height / 4, height - height / 4 - STROKE] {
            pen.fill(Rect::new(left, top + y, STROKE, STROKE), Ink::On);
        }
        return;
    };
    let width = area.width - STROKE;
    let half = (height - STROKE) / 2;
    let across = |y| Rect::new(2, y, width - 4, STROKE);
    let down = |x, y| Rect::new(x, y + 2, STROKE, half - 1);
    for segment in segments.chars() {
        let bar = match segment {
            'a' => across(0),
            'b' => down(width - STROKE, 0),
            'c' => down(width - STROKE, half),
            'd' => across(2 * half),
            'e' => down(0, half),
            'f' => down(0, 0),
            _ => across(half),
        };
        paint_pointed(pen, bar.moved(left, top));
    }
}

/// Fills all of `bar` but its four corner dots.
fn paint_pointed(pen: &mut Pen<'_>, bar: Rect) {
    let Rect {
        x,
        y,
        width,
        height,
    } = bar;
    pen.fill(Rect::new(x + 1, y, width - 2, height), Ink::On);
    pen.fill(Rect::new(x, y + 1, width, height - 2), Ink::On);
}
