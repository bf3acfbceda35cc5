//! Adding the cells of a row to a frame.

use super::batch::{FrameBuilder, stand_in};
use super::cell::{Cell, CellKind};
use super::fields::{EditEntry, own_area};
use super::placing::{self, ColumnSide};
use super::sizes::Ruler;
use super::widths::{Column, TableRow};
use crate::raster::Rect;
use crate::request::Entry;

/// The page that is being drawn. Each `row` is a number, for saying where a widget was refused.
pub struct PagePainter<'a> {
    pub canvas: Rect,
    pub ruler: Ruler<'a>,
    pub batch: FrameBuilder,
}

impl PagePainter<'_> {
    /// `cells` are those of `line` and, among them, those that are placed by hand.
    pub fn draw_line(
        &mut self,
        row: usize,
        cells: &[Cell],
        line: &TableRow<'_>,
        columns: &[Column],
        y: i64,
    ) {
        let is_inverted =
            |(cell, _): &(&Cell, usize)| cell.is_text() && placing::is_inverted(&cell.entry);
        if line.cells.len() > 1 && line.cells.iter().all(is_inverted) {
            // A title bar has no holes between its texts.
            let band = Rect::new(0, y, self.canvas.width, line.height);
            self.batch
                .add(row, Entry::covering("rect", band).with("fill", true));
        }
        let mut in_row = line.cells.iter();
        for cell in cells {
            if cell.is_placed_by_hand {
                self.draw_by_hand(row, cell);
            } else if let Some(&(_, index)) = in_row.next() {
                let column = columns[index];
                let side = match index {
                    0 if columns.len() == 1 => ColumnSide::Alone,
                    0 => ColumnSide::Left,
                    _ if index + 1 == columns.len() || column.kept.is_some() => ColumnSide::Right,
                    _ => ColumnSide::Left,
                };
                let slot = Rect::new(column.x, y, column.width, line.height);
                let area =
                    placing::area_in(cell, slot, side, slot.bottom() == self.canvas.bottom());
                self.draw_cell(row, cell, area, side);
            }
        }
    }

    fn draw_cell(&mut self, row: usize, cell: &Cell, area: Rect, side: ColumnSide) {
        if area.is_empty() {
            return;
        }
        self.note_box(cell, area);
        let entry = placing::entry_in(cell, area, side, &mut self.ruler).unwrap_or_else(|error| {
            self.batch.note(row, error);
            stand_in(&cell.entry.clone().within(area))
        });
        self.batch.add(row, entry);
    }

    pub fn draw_by_hand(&mut self, row: usize, cell: &Cell) {
        let area = own_area(&cell.entry, self.canvas);
        let entry = match (&cell.kind, area) {
            (CellKind::Largest, Some(area)) => {
                return self.draw_cell(row, cell, area, ColumnSide::Alone);
            }
            (CellKind::Picture(picture, _), Some(area)) => {
                self.note_box(cell, area);
                placing::with_inks(Entry::bitmap(area.x, area.y, &picture.dots), &cell.entry)
            }
            (CellKind::Code(modules), Some(area)) => {
                let side = cell.width.unwrap_or(area.width.min(area.height));
                match placing::check_room_for_code(*modules, side) {
                    Ok(()) => cell.entry.clone(),
                    Err(error) => {
                        self.batch.note(row, error);
                        stand_in(&cell.entry)
                    }
                }
            }
            _ if cell.is_refused => stand_in(&cell.entry),
            _ if cell.is_history => placing::one_dot_each(cell.entry.clone()),
            _ => cell.entry.clone(),
        };
        self.batch.add(row, entry);
    }

    fn note_box(&mut self, cell: &Cell, area: Rect) {
        if let CellKind::Picture(_, Some(number)) = cell.kind {
            self.batch.frame.pictures[number] = Some((area.width, area.height));
        }
    }
}
