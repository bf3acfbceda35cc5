//! The steps of one layout, in order.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::time::Duration;

use super::batch::FrameBuilder;
use super::cell::Cell;
use super::heights::{self, HeightDemand, RowsShownTogether};
use super::page::PagePainter;
use super::sizes::Ruler;
use super::widths::{self, Column, TableRow};
use super::{Frame, Row, Size, TextSizes, UnmeasuredTexts};
use crate::raster::Rect;

/// How long each page of a screen shows.
pub const PAGE_TIME: Duration = Duration::from_secs(4);

/// The room kept for numbers beside gauges, by the first row of their table and their column.
type ReservedWidths = BTreeMap<(usize, usize), i64>;

/// The layout of one screen. It remembers how wide its numbers have been, to keep gauges still.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    kept: ReservedWidths,
}

impl Layout {
    /// Lays out `rows` on a canvas of `size`. After the last page, `page` counts from the first again.
    ///
    /// If sizes are missing, have them measured and try again. That may take a few rounds.
    pub fn arrange(
        &mut self,
        rows: &[Row],
        size: Size,
        page: usize,
        sizes: &TextSizes,
    ) -> Result<Frame, UnmeasuredTexts> {
        let mut pass = LayoutAttempt {
            page: PagePainter {
                canvas: Rect::new(0, 0, size.0.max(1), size.1.max(1)),
                ruler: Ruler::new(sizes),
                batch: FrameBuilder::new(),
            },
            earlier: &self.kept,
            kept: ReservedWidths::new(),
        };
        let rows = pass.check(rows);
        let demands: Vec<HeightDemand> = rows.iter().map(|row| pass.demand(row)).collect();
        let sheets = heights::sheets(&demands, pass.page.canvas.height);
        let pages = sheets.iter().map(|sheet| sheet.pages).sum();
        let mut page = page % pages;
        for sheet in &sheets {
            if page < sheet.pages {
                pass.draw(&rows, &demands, sheet, page);
                break;
            }
            page -= sheet.pages;
        }

        let PagePainter {
            ruler, mut batch, ..
        } = pass.page;
        if !ruler.missing.0.is_empty() {
            return Err(ruler.missing);
        }
        self.kept = pass.kept;
        batch.frame.pages = pages;
        Ok(batch.frame)
    }
}

/// A row whose widgets have been checked. One that is no list has one item.
struct CheckedRow {
    items: Vec<Vec<Cell>>,
    is_list: bool,
}

impl CheckedRow {
    fn lines(&self, height: i64) -> Vec<TableRow<'_>> {
        let items = self.items.iter().map(|cells| widths::in_order(cells));
        items.map(|cells| TableRow { cells, height }).collect()
    }
}

/// One try at a layout.
struct LayoutAttempt<'a> {
    page: PagePainter<'a>,
    earlier: &'a ReservedWidths,
    kept: ReservedWidths,
}

impl LayoutAttempt<'_> {
    fn check(&mut self, rows: &[Row]) -> Vec<CheckedRow> {
        let mut pictures = 0;
        let mut checked = Vec::with_capacity(rows.len());
        for (number, row) in rows.iter().enumerate() {
            let mut cell = |widget| {
                let (cell, refusal) = Cell::new(widget, &mut pictures, &mut self.page.ruler);
                if let Some(error) = refusal {
                    self.page.batch.note(number, error);
                }
                cell
            };
            let items = row
                .items()
                .iter()
                .map(|item| item.iter().map(&mut cell).collect());
            checked.push(CheckedRow {
                items: items.collect(),
                is_list: matches!(row, Row::List(_)),
            });
        }
        self.page.batch.frame.pictures = vec![None; pictures];
        checked
    }

    fn demand(&mut self, row: &CheckedRow) -> HeightDemand {
        // A wrapped text's height depends on its width, so that is worked out roughly first.
        let lines = row.lines(self.page.canvas.height);
        let room = self.page.canvas.width;
        let columns = widths::columns(&lines, row.is_list, room, |_| None, &mut self.page.ruler);
        let demand = |line: &TableRow<'_>| {
            let width =
                |cell: &Cell, column: usize| cell.width.unwrap_or(room).min(columns[column].width);
            let cells = line
                .cells
                .iter()
                .map(|&(cell, column)| (cell, width(cell, column)));
            HeightDemand::of_row(cells, &mut self.page.ruler)
        };
        let items: Vec<HeightDemand> = lines.iter().map(demand).collect();
        match items.as_slice() {
            [only] if !row.is_list => *only,
            _ => HeightDemand::of_list(&items, self.page.canvas.height),
        }
    }

    /// Draws in the order of the rows, so that a later widget that is placed by hand lies on top.
    fn draw(
        &mut self,
        rows: &[CheckedRow],
        demands: &[HeightDemand],
        sheet: &RowsShownTogether,
        page: usize,
    ) {
        let mut tables = self.tables(rows, demands, sheet);
        let mut y = 0;
        for (number, row) in rows.iter().enumerate() {
            let Some((lines, columns)) = tables.remove(&number) else {
                // What is placed by hand shows on every page.
                for cell in row
                    .items
                    .iter()
                    .flatten()
                    .filter(|cell| cell.is_placed_by_hand)
                {
                    self.page.draw_by_hand(number, cell);
                }
                continue;
            };
            let height = sheet.heights[number - sheet.rows.start];
            let shown = (height / lines[0].height) as usize;
            let first = page % lines.len().div_ceil(shown) * shown;
            let items = lines.iter().zip(&row.items).skip(first).take(shown);
            for (index, (line, cells)) in (0..).zip(items) {
                self.page
                    .draw_line(number, cells, line, &columns, y + index * line.height);
            }
            y += height;
        }
    }

    /// The lines and columns of each row that takes room on `sheet`.
    fn tables<'a>(
        &mut self,
        rows: &'a [CheckedRow],
        demands: &[HeightDemand],
        sheet: &RowsShownTogether,
    ) -> BTreeMap<usize, (Vec<TableRow<'a>>, Rc<[Column]>)> {
        let mut groups: Vec<(Vec<usize>, Vec<TableRow<'a>>)> = Vec::new();
        for (number, &height) in sheet
            .rows
            .clone()
            .zip(&sheet.heights)
            .filter(|(_, height)| **height > 0)
        {
            let lines = rows[number].lines(demands[number].item.unwrap_or(height));
            match groups.last_mut() {
                Some((numbers, above))
                    if !rows[number].is_list
                        && !rows[numbers[0]].is_list
                        && widths::line_up(&above[0], &lines[0]) =>
                {
                    numbers.push(number);
                    above.extend(lines);
                }
                _ => groups.push((vec![number], lines)),
            }
        }

        let mut tables = BTreeMap::new();
        for (numbers, mut lines) in groups {
            let (first, is_list) = (numbers[0], rows[numbers[0]].is_list);
            if !is_list {
                widths::match_gauges(&mut lines);
            }
            let earlier = |column| self.earlier.get(&(first, column)).copied();
            let columns = widths::columns(
                &lines,
                is_list,
                self.page.canvas.width,
                earlier,
                &mut self.page.ruler,
            );
            let kept = columns.iter().enumerate();
            self.kept
                .extend(kept.filter_map(|(index, column)| Some(((first, index), column.kept?))));
            let columns: Rc<[Column]> = columns.into();
            let mut lines = lines.into_iter();
            for number in numbers {
                let own = lines.by_ref().take(rows[number].items.len()).collect();
                tables.insert(number, (own, columns.clone()));
            }
        }
        tables
    }
}
