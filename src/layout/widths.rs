//! Sharing the width among columns.
//!
//! A table is rows whose cells stand in the same columns: one row by itself, the items of a list,
//! or neighbouring rows whose gauges line up.

use super::cell::{Cell, CellKind};
use super::fields::word;
use super::numbers::{USUAL_PLACES, widened};
use super::share::raise;
use super::sizes::Ruler;
use crate::request::Field;

/// Each column gets this much before any gets more.
const NARROWEST: i64 = 12;
/// A number's column keeps a width that it once needed, unless it is now this much too wide.
const MOST_SLACK: i64 = 30;
/// A gauge whose `max` has more digits than this stands beside a shortened number, such as 1.2G.
const MOST_PLACES: usize = 5;

/// One row of a table.
pub struct TableRow<'a> {
    /// Each with its column.
    pub cells: Vec<(&'a Cell, usize)>,
    pub height: i64,
}

/// Where a column lies.
#[derive(Clone, Copy, Debug)]
pub struct Column {
    pub x: i64,
    pub width: i64,
    /// The room that it keeps for a number beside a gauge, if it has one.
    pub kept: Option<i64>,
}

/// The widths that a column asks for. All columns get one step before any gets the next.
#[derive(Clone, Copy, Default)]
struct WidthDemand {
    given: i64,
    needed: i64,
    kept: Option<i64>,
    /// Whether it takes a share of what is left.
    stretches: bool,
    has_text: bool,
    /// Whether it takes what is left if nothing stretches.
    is_aligned: bool,
}

/// The cells that take room, each with its position among them.
pub fn in_order(cells: &[Cell]) -> Vec<(&Cell, usize)> {
    let in_row = cells.iter().filter(|cell| !cell.is_placed_by_hand);
    in_row.zip(0..).collect()
}

/// Whether the gauges of two neighbouring rows line up. A gauge by itself takes the whole width.
pub fn line_up(above: &TableRow<'_>, below: &TableRow<'_>) -> bool {
    let gauges = |line: &TableRow<'_>| {
        let count = line
            .cells
            .iter()
            .filter(|(cell, _)| cell.is_gauge())
            .count();
        (count > 0 && count < line.cells.len()).then_some(count)
    };
    gauges(above).is_some() && gauges(above) == gauges(below)
}

/// Moves cells to the right until the first gauges of all lines share a column, and so on.
pub fn match_gauges(lines: &mut [TableRow<'_>]) {
    // The most cells that any line has before each of its gauges.
    let mut before: Vec<usize> = Vec::new();
    for line in lines.iter() {
        for (index, run) in line.cells.split(|(cell, _)| cell.is_gauge()).enumerate() {
            before.resize(before.len().max(index + 1), 0);
            before[index] = before[index].max(run.len());
        }
    }
    for line in lines {
        let (mut gauges, mut run_start, mut next) = (0, 0, 0);
        for (cell, column) in &mut line.cells {
            if cell.is_gauge() {
                next = run_start + before[gauges];
                (gauges, run_start) = (gauges + 1, next + 1);
            }
            *column = next;
            next += 1;
        }
    }
}

/// The columns of a table in `room` dots. `kept` gives what a column kept in the last layout.
pub fn columns(
    lines: &[TableRow<'_>],
    is_list: bool,
    room: i64,
    kept: impl Fn(usize) -> Option<i64>,
    ruler: &mut Ruler<'_>,
) -> Vec<Column> {
    let mut demands = demands(lines, ruler);
    for (index, demand) in demands.iter_mut().enumerate() {
        if let Some((now, earlier)) = demand.kept.zip(kept(index)) {
            demand.kept = Some(if earlier <= now + MOST_SLACK {
                now.max(earlier)
            } else {
                now
            });
        }
    }
    let gaps = (demands.len() as i64 - 1).max(0);
    let usual_gap = if room < 96 { 2 } else { 4 };
    let gap = (room / 2 / gaps.max(1)).min(usual_gap);
    let widths = widths(&demands, is_list, room - gap * gaps);

    let spare = room - widths.iter().sum::<i64>();
    let mut before = 0;
    let place = |(index, (width, demand)): (usize, (i64, &WidthDemand))| {
        let x = before + spare * index as i64 / gaps.max(1);
        before += width;
        Column {
            x,
            width,
            kept: demand.kept,
        }
    };
    widths
        .into_iter()
        .zip(&demands)
        .enumerate()
        .map(place)
        .collect()
}

fn widths(demands: &[WidthDemand], is_list: bool, room: i64) -> Vec<i64> {
    let mut widths = vec![0; demands.len()];
    let steps: [fn(&WidthDemand) -> i64; 5] = [
        |demand| {
            if demand.stretches {
                NARROWEST
            } else {
                demand.given.max(demand.needed).min(NARROWEST)
            }
        },
        |demand| demand.given,
        |demand| demand.needed,
        |demand| demand.kept.unwrap_or(0),
        |demand| if demand.stretches { i64::MAX } else { 0 },
    ];
    for step in steps {
        raise(&mut widths, demands.iter().map(step), room);
    }

    let texts = (0..demands.len())
        .rev()
        .filter(|&index| demands[index].has_text);
    let takers: Vec<usize> = match demands.len() {
        1 => vec![0],
        _ if is_list => texts
            .max_by_key(|&index| widths[index])
            .into_iter()
            .collect(),
        _ => texts.filter(|&index| demands[index].is_aligned).collect(),
    };
    let (spare, count) = (room - widths.iter().sum::<i64>(), takers.len() as i64);
    for (turn, index) in (0..).zip(takers) {
        widths[index] += (spare + turn) / count;
    }
    widths
}

fn demands(lines: &[TableRow<'_>], ruler: &mut Ruler<'_>) -> Vec<WidthDemand> {
    let mut demands: Vec<WidthDemand> = Vec::new();
    for line in lines {
        let cells = || line.cells.iter().map(|(cell, _)| *cell);
        let has_text = cells().any(Cell::is_text);
        let places = cells().filter(|cell| cell.is_gauge()).map(places).max();
        for &(cell, column) in &line.cells {
            demands.resize(demands.len().max(column + 1), WidthDemand::default());
            let demand = &mut demands[column];
            if let Some(width) = cell.width {
                demand.given = demand.given.max(width);
                continue;
            }
            let height = cell.height.unwrap_or(line.height);
            match needed_width(cell, height, has_text) {
                Some(width) => demand.needed = demand.needed.max(width),
                None => demand.stretches = true,
            }
            if let CellKind::Text((width, _)) = cell.kind {
                demand.has_text = true;
                demand.is_aligned |= cell.entry.get("align").is_some() || cell.wraps();
                let wide = places.and_then(|places| widened(word(&cell.entry, "text"), places));
                let kept = wide.map(|wide| cell.scale() * ruler.measure(&wide, cell.font()).0);
                demand.kept = demand.kept.max(kept.map(|kept| kept.max(width)));
            }
        }
    }
    demands
}

/// `None` if it takes whatever is left.
fn needed_width(cell: &Cell, height: i64, has_text: bool) -> Option<i64> {
    match &cell.kind {
        CellKind::Text((width, _)) | CellKind::Round(width) => Some(*width),
        CellKind::Code(_) => Some(height),
        CellKind::Picture(picture, _) => {
            let (wide, tall) = picture.size;
            let shown = cell.height.unwrap_or(height.min(tall));
            if word(&picture.fields, "fit") == "none" {
                Some(wide)
            } else {
                has_text.then(|| (wide * shown / tall.max(1)).max(1))
            }
        }
        CellKind::Largest | CellKind::Bar | CellKind::Rule | CellKind::Chart => None,
    }
}

/// How many digits a reading of this gauge may have.
fn places(gauge: &Cell) -> usize {
    let max = gauge.entry.get("max").and_then(Field::as_number);
    let digits = (max.unwrap_or(0.0) as i64).to_string().len();
    if digits > MOST_PLACES {
        USUAL_PLACES
    } else {
        digits.max(USUAL_PLACES)
    }
}
