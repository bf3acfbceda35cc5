//! Sharing the height among rows, and what turns as pages when it is too little.

use std::ops::Range;

use super::cell::{Cell, CellKind};
use super::fields::{length, word};
use super::share::raise;
use super::sizes::Ruler;
use super::wrapping::wrapped;

/// Of a line in the default font.
pub const LINE: i64 = 8;
/// A bar beside a small font is as low as that, down to this.
const LOWEST_BAR: i64 = 4;
/// A graph or a picture gets this much before a list gets its second row.
const LEGIBLE: i64 = 16;

/// The heights that a row asks for. All rows get one step before any gets the next.
#[derive(Clone, Copy, Debug, Default)]
pub struct HeightDemand {
    /// Without this much, it goes to another page.
    pub least: i64,
    pub legible: i64,
    /// What shows all of a list or a wrapped text.
    pub whole: i64,
    pub most: i64,
    /// The height of each item, if it is a list.
    pub item: Option<i64>,
}

impl HeightDemand {
    fn between(least: i64, most: i64) -> Self {
        let legible = LEGIBLE.max(least).min(most);
        Self {
            least: least.min(most),
            legible,
            whole: legible,
            most,
            item: None,
        }
    }

    fn exactly(height: i64) -> Self {
        Self::between(height, height)
    }

    /// For cells side by side, each with the width that it is likely to get.
    pub fn of_row<'a>(
        cells: impl Iterator<Item = (&'a Cell, i64)> + Clone,
        ruler: &mut Ruler<'_>,
    ) -> Self {
        let has_text = cells.clone().any(|(cell, _)| cell.is_text());
        cells.fold(Self::default(), |row, (cell, width)| {
            let own = Self::of_cell(cell, width, has_text, ruler);
            Self {
                least: row.least.max(own.least),
                legible: row.legible.max(own.legible),
                whole: row.whole.max(own.whole),
                most: row.most.max(own.most),
                item: None,
            }
        })
    }

    /// Every item is as tall as the tallest, so that the rows stay put when a page turns.
    pub fn of_list(items: &[Self], room: i64) -> Self {
        let tallest = items.iter().map(|item| item.whole).max();
        let item = tallest.unwrap_or(0).min(room);
        Self {
            whole: item * items.len() as i64,
            item: Some(item.max(1)),
            ..Self::exactly(item)
        }
    }

    fn of_cell(cell: &Cell, width: i64, has_text: bool, ruler: &mut Ruler<'_>) -> Self {
        if let Some(height) = cell.height {
            return Self::exactly(height);
        }
        match &cell.kind {
            CellKind::Text(_) if cell.wraps() => {
                let (text, scale) = (word(&cell.entry, "text"), cell.scale());
                let line = scale * ruler.line_height(cell.font());
                let lines = wrapped(text, cell.font(), width / scale, ruler);
                Self {
                    whole: line.max(scale * lines.height),
                    ..Self::exactly(line)
                }
            }
            CellKind::Text((_, height)) | CellKind::Round(height) => Self::exactly(*height),
            CellKind::Bar => Self::exactly(if has_text { LOWEST_BAR } else { LINE }),
            CellKind::Rule => Self::exactly(length(&cell.entry, "thickness").unwrap_or(1) + 2),
            CellKind::Largest | CellKind::Chart => Self::between(LINE, i64::MAX),
            // It needs a margin to be scanned.
            CellKind::Code(modules) => Self::between(modules + 2, cell.width.unwrap_or(i64::MAX)),
            CellKind::Picture(picture, _) => {
                let (wide, tall) = picture.size;
                match cell.width {
                    _ if word(&picture.fields, "fit") == "none" => Self::exactly(tall),
                    Some(width) => Self::between(LINE, (width * tall / wide.max(1)).max(1)),
                    None => Self::between(LINE, if has_text { tall } else { i64::MAX }),
                }
            }
        }
    }
}

/// Rows that are shown together.
pub struct RowsShownTogether {
    /// Among all rows.
    pub rows: Range<usize>,
    /// Of each of them.
    pub heights: Vec<i64>,
    /// How many it takes to show every item of its lists.
    pub pages: usize,
}

/// One sheet, unless the rows are too tall for `room`. There is always one.
pub fn sheets(demands: &[HeightDemand], room: i64) -> Vec<RowsShownTogether> {
    let mut sheets = Vec::new();
    let (mut start, mut used) = (0, 0);
    for (index, demand) in demands.iter().enumerate() {
        let least = demand.least.min(room);
        if used + least > room {
            sheets.push(sheet(demands, start..index, room));
            (start, used) = (index, 0);
        }
        used += least;
    }
    sheets.push(sheet(demands, start..demands.len(), room));
    sheets
}

fn sheet(demands: &[HeightDemand], rows: Range<usize>, room: i64) -> RowsShownTogether {
    let demands = &demands[rows.clone()];
    let mut heights: Vec<i64> = demands
        .iter()
        .map(|demand| demand.least.min(room))
        .collect();
    raise(
        &mut heights,
        demands.iter().map(|demand| demand.legible),
        room,
    );
    raise(
        &mut heights,
        demands.iter().map(|demand| demand.whole),
        room,
    );
    let mut pages = 1;
    for (height, demand) in heights.iter_mut().zip(demands) {
        if let Some(item) = demand.item.filter(|_| *height > 0) {
            *height -= *height % item;
            pages = pages.max((demand.whole as usize).div_ceil(*height as usize));
        }
    }
    raise(&mut heights, demands.iter().map(|demand| demand.most), room);
    RowsShownTogether {
        rows,
        heights,
        pages,
    }
}
