//! A grid as a batch of drawing entries.

use super::digits;
use super::geometry::Geometry;
use super::grid::{CellContent, CellGrid, Highlight};
use super::icons::Icon;
use crate::raster::{Bitmap, Ink, Pen, Rect};
use crate::request::Entry;

impl CellGrid {
    /// Entries that replace all that a canvas shows with this grid.
    pub fn entries(&self) -> Vec<Entry> {
        let geometry = self.geometry();
        let all = geometry.dots(geometry.cells());
        let mut contents = Bitmap::new(all.width, all.height);
        let mut texts = Vec::new();
        for (y, row) in (1..).zip(self.cells.chunks(geometry.columns as usize)) {
            for (x, cell) in (1..).zip(row) {
                let area = geometry.dots(Rect::new(x, y, 1, 1));
                paint_shape(&mut contents.pen().within(area), area, *cell, geometry);
            }
            texts.extend(texts_of(row, y, geometry));
        }
        let marks = self
            .marks
            .iter()
            .map(|(cells, mark)| marking(geometry.dots(*cells), *mark));
        let background = [Entry::new("clear"), Entry::bitmap(0, 0, &contents)];
        background.into_iter().chain(texts).chain(marks).collect()
    }
}

fn paint_shape(pen: &mut Pen<'_>, area: Rect, cell: CellContent, geometry: Geometry) {
    let Rect {
        x,
        y,
        width,
        height,
    } = area;
    // Bars and blocks join along their length, and keep apart from their neighbours.
    let gap = height / 8;
    match cell {
        CellContent::Character(_) => {}
        CellContent::Icon(Icon::BLOCK, _) => {
            pen.fill(Rect::new(x, y, width, height - gap), Ink::On)
        }
        CellContent::Icon(icon, part) => {
            let top = y + (height - Icon::HEIGHT) / 2;
            pen.stamp(&icon.dots(), x - part * width, top, Ink::On);
        }
        CellContent::HorizontalBar(dots) => {
            pen.fill(Rect::new(x, y + gap, dots, height - 2 * gap), Ink::On);
        }
        CellContent::VerticalBar(dots) => {
            pen.fill(Rect::new(x, area.bottom() - dots, width - 1, dots), Ink::On);
        }
        CellContent::Digit { digit, column, row } => {
            let whole = geometry.dots(Rect::new(1, 1, digits::columns(digit), digits::ROWS));
            digits::paint(
                pen,
                whole.moved(x - column * width, y - row * height),
                digit,
            );
        }
    }
}

/// ASCII goes in runs, for speed. Any other character has a box to itself, so that neither shaping,
/// the direction of its script nor a glyph from another font can move it or its neighbours.
fn texts_of(row: &[CellContent], y: i64, geometry: Geometry) -> Vec<Entry> {
    let is_ascii = |cell: &CellContent| matches!(cell, CellContent::Character(' '..='~'));
    let character_in = |cell: &CellContent| match cell {
        CellContent::Character(character) => *character,
        _ => ' ',
    };
    let mut entries = Vec::new();
    let mut x = 1;
    for run in row.chunk_by(|one, next| is_ascii(one) && is_ascii(next)) {
        let cells = Rect::new(x, y, run.len() as i64, 1);
        let text: String = run.iter().map(character_in).collect();
        if !text.trim().is_empty() {
            entries.push(boxed_text(text, geometry.dots(cells), geometry));
        }
        x = cells.right();
    }
    entries
}

fn boxed_text(text: String, area: Rect, geometry: Geometry) -> Entry {
    let line = Rect {
        y: area.y + (area.height - geometry.font_height) / 2,
        height: geometry.font_height,
        ..area
    };
    Entry::covering("text", line)
        .with("text", text)
        .with("font", geometry.font)
        .with("align", "left")
        .with("wrap", false)
        .with("ellipsis", false)
}

fn marking(area: Rect, mark: Highlight) -> Entry {
    let (area, ink) = match mark {
        Highlight::Inverted => (area, "invert"),
        Highlight::Underlined => (Rect::new(area.x, area.bottom() - 1, area.width, 1), "on"),
    };
    Entry::covering("rect", area)
        .with("fill", true)
        .with("ink", ink)
}
