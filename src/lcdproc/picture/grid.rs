//! What each cell holds. Whatever falls outside the grid is dropped.

use std::ops::Range;

use super::geometry::Geometry;
use super::icons::Icon;
use crate::raster::Rect;

/// The content of one cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CellContent {
    /// A character; a blank cell holds a space.
    Character(char),
    /// An icon, and which of its cells this is, from 0.
    Icon(Icon, i64),
    /// So many dots of a bar, from the left.
    HorizontalBar(i64),
    /// So many dots of a bar, from the bottom.
    VerticalBar(i64),
    /// A piece of a large digit.
    Digit {
        /// 0 to 9, or the colon.
        digit: i64,
        /// Within the digit, from 0.
        column: i64,
        /// Within the digit, from 0.
        row: i64,
    },
}

/// What is laid over cells, and leaves them readable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Highlight {
    /// Light on dark.
    Inverted,
    /// A line along the bottom.
    Underlined,
}

/// One picture in cells.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CellGrid {
    geometry: Geometry,
    /// Row after row.
    pub(super) cells: Vec<CellContent>,
    pub(super) marks: Vec<(Rect, Highlight)>,
}

impl CellGrid {
    /// All cells blank.
    pub fn new(geometry: Geometry) -> Self {
        Self {
            geometry,
            cells: vec![CellContent::Character(' '); (geometry.columns * geometry.rows) as usize],
            marks: Vec::new(),
        }
    }

    /// Its size.
    pub fn geometry(&self) -> Geometry {
        self.geometry
    }

    /// Replaces one cell.
    pub fn put(&mut self, x: i64, y: i64, cell: CellContent) {
        let Geometry { columns, rows, .. } = self.geometry;
        if (1..=columns).contains(&x) && (1..=rows).contains(&y) {
            self.cells[((y - 1) * columns + x - 1) as usize] = cell;
        }
    }

    /// Puts a character in each cell from `x` rightwards.
    pub fn write(&mut self, x: i64, y: i64, text: impl Iterator<Item = char>) {
        for (x, character) in (x..=self.geometry.columns).zip(text) {
            self.put(x, y, CellContent::Character(character));
        }
    }

    /// Puts an icon in one cell or two.
    pub fn icon(&mut self, x: i64, y: i64, icon: Icon) {
        for part in 0..icon.columns() {
            self.put(x + part, y, CellContent::Icon(icon, part));
        }
    }

    /// Puts a bar of so many dots in as many of `columns` as it needs.
    pub fn horizontal_bar(&mut self, columns: Range<i64>, y: i64, dots: i64) {
        let cell_width = self.geometry.cell_width;
        for x in columns.clone() {
            let rest = dots - (x - columns.start) * cell_width;
            if rest > 0 {
                self.put(x, y, CellContent::HorizontalBar(rest.min(cell_width)));
            }
        }
    }

    /// Puts a bar of so many dots, which stands on the bottom of its cell.
    pub fn vertical_bar(&mut self, x: i64, bottom: i64, dots: i64) {
        let Geometry {
            rows, cell_height, ..
        } = self.geometry;
        for y in 1..=bottom.min(rows) {
            let rest = dots - (bottom - y) * cell_height;
            if rest > 0 {
                self.put(x, y, CellContent::VerticalBar(rest.min(cell_height)));
            }
        }
    }

    /// Lays a mark over some cells.
    pub fn mark(&mut self, cells: Rect, mark: Highlight) {
        let cells = cells.within(self.geometry.cells());
        if !cells.is_empty() {
            self.marks.push((cells, mark));
        }
    }
}
