//! Reading a picture of 6x8 cells back into text, in the notation of LCDd's text driver.

use std::collections::HashMap;
use std::sync::LazyLock;

use ks0108d::raster::{Bitmap, Ink, Rect};
use ks0108d::request::Entry;

use crate::support::paint::paint;

const CELL: Rect = Rect::new(0, 0, 6, 8);
/// A block, and a cell's worth of each bar.
const SHAPES: [(char, Rect); 3] = [
    ('#', Rect::new(0, 0, 6, 7)),
    ('-', Rect::new(0, 1, 6, 6)),
    ('|', Rect::new(0, 0, 5, 8)),
];

static CHARACTERS: LazyLock<HashMap<Vec<u8>, char>> = LazyLock::new(|| {
    let letters = (' '..='~').chain("éü°Ж".chars()).map(|letter| {
        let text = Entry::covering("text", CELL).with("text", letter.to_string());
        (letter, text)
    });
    let shapes =
        SHAPES.map(|(sign, area)| (sign, Entry::covering("rect", area).with("fill", true)));
    let mut known = HashMap::new();
    for (character, entry) in letters.chain(shapes) {
        let mut dots = paint(&[entry]).crop(CELL);
        known.insert(dots.to_rows(), character);
        dots.pen().fill(CELL, Ink::Invert);
        known.entry(dots.to_rows()).or_insert(character);
    }
    known
});

/// Each row, without its trailing blanks. Inverted text reads as text, and anything else as `¿`.
pub fn read(picture: &Bitmap) -> Vec<String> {
    let character_at = |column: i64, row: i64| {
        let dots = picture.crop(CELL.moved(column * CELL.width, row * CELL.height));
        CHARACTERS.get(&dots.to_rows()).copied().unwrap_or('¿')
    };
    let read_row = |row| {
        let columns = 0..picture.width() / CELL.width;
        let text: String = columns.map(|column| character_at(column, row)).collect();
        text.trim_end().to_owned()
    };
    (0..picture.height() / CELL.height).map(read_row).collect()
}
