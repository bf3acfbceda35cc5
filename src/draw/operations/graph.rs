//! `graph`: a series of values as a line or as columns. It clears its own box.

use super::{Operation, Paint, Surface};
use crate::draw::fields::{self, Inks};
use crate::draw::parameter::{FieldKind, words};
use crate::draw::scale::{check_range, scaled};
use crate::raster::{Pen, Rect};
use crate::request::{CallerError, Entry, at_most, limits};

pub(super) const OPERATION: Operation = Operation {
    name: "graph",
    required: &[
        fields::X,
        fields::Y,
        fields::WIDTH,
        fields::HEIGHT,
        FieldKind::Readings.named("values"),
    ],
    optional: &[
        fields::MIN,
        fields::MAX,
        FieldKind::Word(&words(&STYLES)).named("style"),
        FieldKind::Flag.named("fit"),
        fields::GAPS,
        fields::INK,
    ],
    check: |entry| Ok(Box::new(GraphOperation::check(entry)?)),
};

/// Whether each style has columns.
const STYLES: [(&str, bool); 2] = [("line", false), ("columns", true)];

#[derive(Debug)]
struct GraphOperation {
    area: Rect,
    /// A NaN is a gap.
    values: Vec<f64>,
    min: Option<f64>,
    max: Option<f64>,
    columns: bool,
    /// Whether values share a dot if there are too many. Otherwise the oldest are dropped.
    fit: bool,
    inks: Inks,
}

impl GraphOperation {
    fn check(entry: &Entry) -> Result<Self, CallerError> {
        let values = if fields::has_gaps(entry)? {
            entry.need("values", Entry::numbers_with_gaps)?
        } else {
            entry.need("values", Entry::numbers)?
        };
        let min = entry.number("min")?;
        let max = entry.number("max")?;
        let fit = entry.flag("fit")?.unwrap_or(false);
        // Fitting passes over the values once, so the size of a message is limit enough.
        if !fit {
            at_most(
                "The number of values",
                values.len() as i64,
                limits::GRAPH_VALUES,
                "Send only the newest, or set \"fit\".",
            )?;
        }
        check_range(min, max)?;
        let columns = entry.choice("style", &STYLES)?.unwrap_or(false);
        Ok(Self {
            area: fields::limited_area(entry, limits::GAUGE_SIDE)?,
            values,
            min,
            max,
            columns,
            fit,
            inks: fields::inks(entry)?,
        })
    }

    fn range(&self, values: &[f64]) -> (f64, f64) {
        // Columns stand on zero, or their heights would mislead.
        // `min` and `max` pass over a NaN.
        let first = if self.columns { 0.0 } else { f64::NAN };
        let min = self
            .min
            .unwrap_or_else(|| values.iter().copied().fold(first, f64::min));
        let max = self
            .max
            .unwrap_or_else(|| values.iter().copied().fold(first, f64::max));
        match (self.min, self.max) {
            _ if min < max => (min, max),
            (None, None) if !self.columns => (min - min.abs() - 1.0, max + max.abs() + 1.0),
            (_, None) => (min, min.next_up() + 1.0),
            (_, Some(_)) => (max.next_down() - 1.0, max),
        }
    }

    fn paint_columns(&self, pen: &mut Pen<'_>, values: &[f64], min: f64, max: f64) {
        let count = values.len() as i64;
        let gap = i64::from((self.area.width + 1) / count >= 3);
        let edge = |index: i64| self.area.x + index * (self.area.width + gap) / count;
        for (index, &value) in (0..).zip(values).filter(|(_, value)| !value.is_nan()) {
            let height = scaled(value, min, max, self.area.height);
            pen.fill(
                Rect::new(
                    edge(index),
                    self.area.bottom() - height,
                    edge(index + 1) - edge(index) - gap,
                    height,
                ),
                self.inks.ink,
            );
        }
    }

    /// One upright run in each column, long enough to meet the run before it.
    fn paint_line(&self, pen: &mut Pen<'_>, values: &[f64], min: f64, max: f64) {
        let last = values.len() as i64 - 1;
        let span = (self.area.width - 1).max(1);
        let x_of = |index: i64| (index * span + last / 2) / last.max(1);
        let level = |index: i64| {
            let value = values[index.min(last) as usize];
            (!value.is_nan()).then(|| scaled(value, min, max, self.area.height - 1))
        };
        let row_at = |x: i64| {
            let near = x * last / span;
            let index = near + i64::from(near < last && x >= x_of(near + 1));
            let start = level(index)?;
            let along = x - x_of(index);
            // A value before a gap still has its own dot.
            let end = if along == 0 { start } else { level(index + 1)? };
            let run = (x_of(index + 1) - x_of(index)).max(1);
            let rise = (2 * (end - start) * along + run).div_euclid(2 * run);
            Some(self.area.bottom() - 1 - start - rise)
        };
        let Some(first) = pen.clip().columns().next() else {
            return;
        };
        let mut before = row_at((first - self.area.x - 1).max(0));
        for x in pen.clip().columns() {
            let here = row_at(x - self.area.x);
            if let Some(here) = here {
                let from = before.map_or(here, |before| before + (here - before).signum());
                pen.fill(
                    Rect::new(x, from.min(here), 1, (here - from).abs() + 1),
                    self.inks.ink,
                );
            }
            before = here;
        }
    }

    /// The values that fall on the column `x` of the canvas, if there are more values than columns.
    fn readings_at(&self, x: i64) -> impl DoubleEndedIterator<Item = f64> + Clone {
        let count = self.values.len() as i64;
        let edge = |x: i64| ((x - self.area.x).max(0) * count / self.area.width) as usize;
        let values = self.values[edge(x)..edge(x + 1)].iter().copied();
        values.filter(|value| !value.is_nan())
    }

    /// Each column shows its value that is furthest from the mean, so a peak shows and so does a dip.
    fn paint_crowded_columns(&self, pen: &mut Pen<'_>, min: f64, max: f64) {
        let readings = || self.values.iter().filter(|value| !value.is_nan());
        let count = readings().count() as f64;
        let mean: f64 = readings().map(|value| value / count).sum();
        let by_distance = |a: &f64, b: &f64| (a - mean).abs().total_cmp(&(b - mean).abs());
        for x in pen.clip().columns() {
            if let Some(value) = self.readings_at(x).max_by(by_distance) {
                let height = scaled(value, min, max, self.area.height);
                let column = Rect::new(x, self.area.bottom() - height, 1, height);
                pen.fill(column, self.inks.ink);
            }
        }
    }

    /// Each column spans all of its values, and meets the last value before them.
    fn paint_crowded_line(&self, pen: &mut Pen<'_>, min: f64, max: f64) {
        let row_of = |value| self.area.bottom() - 1 - scaled(value, min, max, self.area.height - 1);
        for x in pen.clip().columns() {
            let rows = self.readings_at(x).map(row_of);
            let Some((mut top, mut bottom)) = rows.clone().min().zip(rows.max()) else {
                continue;
            };
            if let Some(before) = self.readings_at(x - 1).next_back().map(row_of) {
                top = top.min(before + 1);
                bottom = bottom.max(before - 1);
            }
            pen.fill(Rect::new(x, top, 1, bottom - top + 1), self.inks.ink);
        }
    }
}

impl Paint for GraphOperation {
    fn paint(&self, surface: &mut Surface<'_>) -> Result<(), CallerError> {
        self.inks.clear(&mut surface.pen, self.area);
        let surplus = self.values.len().saturating_sub(self.area.width as usize);
        let is_crowded = self.fit && surplus > 0;
        let values = &self.values[if is_crowded { 0 } else { surplus }..];
        if values.iter().all(|value| value.is_nan()) {
            return Ok(());
        }
        let (min, max) = self.range(values);
        let pen = &mut surface.pen.within(self.area);
        if pen.clip().is_empty() {
            return Ok(());
        }
        match (self.columns, is_crowded) {
            (true, false) => self.paint_columns(pen, values, min, max),
            (true, true) => self.paint_crowded_columns(pen, min, max),
            (false, false) => self.paint_line(pen, values, min, max),
            (false, true) => self.paint_crowded_line(pen, min, max),
        }
        Ok(())
    }
}
