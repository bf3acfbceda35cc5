//! How a panel divides into cells.

use crate::raster::Rect;

const CELL_WIDTH: i64 = 6;

/// The cells of a panel. Cell 1,1 is at its top left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Geometry {
    /// At least 1.
    pub columns: i64,
    /// At least 1.
    pub rows: i64,
    /// In dots.
    pub cell_width: i64,
    /// In dots.
    pub cell_height: i64,
    /// The built-in font whose characters are one cell wide.
    pub(super) font: &'static str,
    /// That font's height in dots.
    pub(super) font_height: i64,
}

impl Geometry {
    /// As many cells of 6x8 dots as fit, or of 6x16 if they are to be tall.
    pub fn fitting(width: i64, height: i64, is_tall: bool) -> Self {
        let (cell_height, font, font_height) = if is_tall {
            (16, "6x13", 13)
        } else {
            (8, "6x8", 8)
        };
        Self {
            columns: (width / CELL_WIDTH).max(1),
            rows: (height / cell_height).max(1),
            cell_width: CELL_WIDTH,
            cell_height,
            font,
            font_height,
        }
    }

    /// All cells, counted from 1.
    pub fn cells(self) -> Rect {
        Rect::new(1, 1, self.columns, self.rows)
    }

    /// The dots of some cells.
    pub fn dots(self, cells: Rect) -> Rect {
        Rect::new(
            (cells.x - 1) * self.cell_width,
            (cells.y - 1) * self.cell_height,
            cells.width * self.cell_width,
            cells.height * self.cell_height,
        )
    }
}
