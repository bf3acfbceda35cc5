//! A picture as text, for a terminal.

use super::{Bitmap, Rect};

/// The largest rendering within `columns` and `rows` that shows every dot, with a frame around it.
pub fn exact(picture: &Bitmap, columns: i64, rows: i64) -> Option<Vec<String>> {
    let fits = |across: i64, down: i64| across + 2 <= columns && down + 2 <= rows;
    let width = picture.width();
    let height = picture.height();
    if let Some(scale) = (1..=4).rfind(|scale| fits(width * scale, height * scale / 2)) {
        return Some(half_blocks(picture, scale));
    }
    fits((width + 1) / 2, (height + 3) / 4).then(|| braille(picture))
}

/// As [`exact`], but if nothing fits, dots are merged until it does.
pub fn fitted(picture: &Bitmap, columns: i64, rows: i64) -> Vec<String> {
    if let Some(lines) = exact(picture, columns, rows) {
        return lines;
    }
    let needed = |dots: i64, room: i64| (dots + room.max(1) - 1) / room.max(1);
    let across = needed(picture.width(), 2 * (columns - 2)).max(1);
    let down = needed(picture.height(), 4 * (rows - 2)).max(1);
    let is_on = |x: i64, y: i64| picture.any_in(Rect::new(x * across, y * down, across, down));
    let width = needed(picture.width(), across);
    let height = needed(picture.height(), down);
    braille(&Bitmap::from_fn(width, height, is_on))
}

fn half_blocks(picture: &Bitmap, scale: i64) -> Vec<String> {
    let dot = |x: i64, y: i64| usize::from(picture.get(x / scale, y / scale));
    framed(
        picture.width() * scale,
        (picture.height() * scale + 1) / 2,
        |x, y| [' ', '▀', '▄', '█'][dot(x, 2 * y) + 2 * dot(x, 2 * y + 1)],
    )
}

fn braille(picture: &Bitmap) -> Vec<String> {
    /// Where each bit of a Braille pattern stands in its cell.
    const DOTS: [(i64, i64); 8] = [
        (0, 0),
        (0, 1),
        (0, 2),
        (1, 0),
        (1, 1),
        (1, 2),
        (0, 3),
        (1, 3),
    ];
    let cell = |x: i64, y: i64| {
        let mut bits = 0;
        for (bit, (dx, dy)) in DOTS.into_iter().enumerate() {
            bits |= u32::from(picture.get(2 * x + dx, 4 * y + dy)) << bit;
        }
        match bits {
            0 => ' ',
            _ => char::from_u32(0x2800 + bits).unwrap_or(' '),
        }
    };
    framed((picture.width() + 1) / 2, (picture.height() + 3) / 4, cell)
}

fn framed(columns: i64, rows: i64, cell: impl Fn(i64, i64) -> char) -> Vec<String> {
    let rule = "─".repeat(columns as usize);
    let mut lines = vec![format!("┌{rule}┐")];
    for y in 0..rows {
        let row: String = (0..columns).map(|x| cell(x, y)).collect();
        lines.push(format!("│{row}│"));
    }
    lines.push(format!("└{rule}┘"));
    lines
}
