//! Sharing the width among columns.
//!
//! A table is rows whose cells stand in the same columns: one row by itself, the items of a list,
//! or neighbouring rows whose gauges line up.

use super::cell::{Cell, Kind};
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
pub struct Line<'a> {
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
struct Wish {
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
pub fn line_up(above: &Line<'_>, below: &Line<'_>) -> bool {
    let gauges = |line: &Line<'_>| {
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
pub fn match_gauges(lines: &mut [Line<'_>]) {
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
    lines: &[Line<'_>],
    is_list: bool,
    room: i64,
    kept: impl Fn(usize) -> Option<i64>,
    ruler: &mut Ruler<'_>,
) -> Vec<Column> {
    let mut wishes = wishes(lines, ruler);
    for (index, wish) in wishes.iter_mut().enumerate() {
        if let Some((now, earlier)) = wish.kept.zip(kept(index)) {
            wish.kept = Some(if earlier <= now + MOST_SLACK {
                now.max(earlier)
            } else {
                now
            });
        }
    }
    let gaps = (wishes.len() as i64 - 1).max(0);
    let usual_gap = if room < 96 { 2 } else { 4 };
    let gap = (room / 2 / gaps.max(1)).min(usual_gap);
    let widths = widths(&wishes, is_list, room - gap * gaps);

    let spare = room - widths.iter().sum::<i64>();
    let mut before = 0;
    let place = |(index, (width, wish)): (usize, (i64, &Wish))| {
        let x = before + spare * index as i64 / gaps.max(1);
        before += width;
        Column {
            x,
            width,
            kept: wish.kept,
        }
    };
    widths
        .into_iter()
        .zip(&wishes)
        .enumerate()
        .map(place)
        .collect()
}

fn widths(wishes: &[Wish], is_list: bool, room: i64) -> Vec<i64> {
    let mut widths = vec![0; wishes.len()];
    let steps: [fn(&Wish) -> i64; 5] = [
        |wish| {
            if wish.stretches {
                NARROWEST
            } else {
                wish.given.max(wish.needed).min(NARROWEST)
            }
        },
        |wish| wish.given,
        |wish| wish.needed,
        |wish| wish.kept.unwrap_or(0),
        |wish| if wish.stretches { i64::MAX } else { 0 },
    ];
    for step in steps {
        raise(&mut widths, wishes.iter().map(step), room);
    }

    let texts = (0..wishes.len())
        .rev()
        .filter(|&index| wishes[index].has_text);
    let takers: Vec<usize> = match wishes.len() {
        1 => vec![0],
        _ if is_list => texts
            .max_by_key(|&index| widths[index])
            .into_iter()
            .collect(),
        _ => texts.filter(|&index| wishes[index].is_aligned).collect(),
    };
    let (spare, count) = (room - widths.iter().sum::<i64>(), takers.len() as i64);
    for (turn, index) in (0..).zip(takers) {
        widths[index] += (spare + turn) / count;
    }
    widths
}

fn wishes(lines: &[Line<'_>], ruler: &mut Ruler<'_>) -> Vec<Wish> {
    let mut wishes: Vec<Wish> = Vec::new();
    for line in lines {
        let cells = || line.cells.iter().map(|(cell, _)| *cell);
        let has_text = cells().any(Cell::is_text);
        let places = cells().filter(|cell| cell.is_gauge()).map(places).max();
        for &(cell, column) in &line.cells {
            wishes.resize(wishes.len().max(column + 1), Wish::default());
            let wish = &mut wishes[column];
            if let Some(width) = cell.width {
                wish.given = wish.given.max(width);
                continue;
            }
            let height = cell.height.unwrap_or(line.height);
            match needed_width(cell, height, has_text) {
                Some(width) => wish.needed = wish.needed.max(width),
                None => wish.stretches = true,
            }
            if let Kind::Text((width, _)) = cell.kind {
                wish.has_text = true;
                wish.is_aligned |= cell.entry.get("align").is_some() || cell.wraps();
                let wide = places.and_then(|places| widened(word(&cell.entry, "text"), places));
                let kept = wide.map(|wide| cell.scale() * ruler.measure(&wide, cell.font()).0);
                wish.kept = wish.kept.max(kept.map(|kept| kept.max(width)));
            }
        }
    }
    wishes
}

/// `None` if it takes whatever is left.
fn needed_width(cell: &Cell, height: i64, has_text: bool) -> Option<i64> {
    match &cell.kind {
        Kind::Text((width, _)) | Kind::Round(width) => Some(*width),
        Kind::Code(_) => Some(height),
        Kind::Picture(picture, _) => {
            let (wide, tall) = picture.size;
            let shown = cell.height.unwrap_or(height.min(tall));
            if word(&picture.fields, "fit") == "none" {
                Some(wide)
            } else {
                has_text.then(|| (wide * shown / tall.max(1)).max(1))
            }
        }
        Kind::Largest | Kind::Bar | Kind::Rule | Kind::Chart => None,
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
