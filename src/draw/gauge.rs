//! Bars and graphs. Each clears its own box, so that redrawing it is one command.

use super::command::Inks;
use super::shapes;
use crate::raster::{Pen, Rect};

#[derive(Clone, Debug)]
pub struct Bar {
    pub area: Rect,
    pub value: f64,
    pub min: f64,
    pub max: f64,
    pub vertical: bool,
    pub inks: Inks,
}

#[derive(Clone, Debug)]
pub struct Graph {
    pub area: Rect,
    pub values: Vec<f64>,
    pub min: Option<f64>,
    pub max: Option<f64>,
    pub columns: bool,
    pub inks: Inks,
}

/// Where `value` lies between `min` and `max`, from 0 to `steps`.
fn scaled(value: f64, min: f64, max: f64, steps: i64) -> i64 {
    // Halves, so that the difference of two huge numbers stays finite.
    let fraction = (value / 2.0 - min / 2.0) / (max / 2.0 - min / 2.0);
    (fraction.clamp(0.0, 1.0) * steps as f64).round() as i64
}

impl Bar {
    pub fn paint(&self, pen: &mut Pen<'_>) {
        self.inks.clear(pen, self.area);
        // A thin bar gives up the gap inside its frame, and then the frame.
        let margin = match self.area.width.min(self.area.height) {
            ..3 => 0,
            3..6 => 1,
            6.. => 2,
        };
        if margin > 0 {
            shapes::rect(pen, self.area, false, self.inks.ink);
        }
        let track = self.area.inset(margin);
        let filled = if self.vertical {
            let height = scaled(self.value, self.min, self.max, track.height);
            Rect { y: track.bottom() - height, height, ..track }
        } else {
            Rect { width: scaled(self.value, self.min, self.max, track.width), ..track }
        };
        pen.fill(filled, self.inks.ink);
    }
}

impl Graph {
    pub fn paint(&self, pen: &mut Pen<'_>) {
        self.inks.clear(pen, self.area);
        // With more values than dots, the newest are shown.
        let values = &self.values[self.values.len().saturating_sub(self.area.width as usize)..];
        if values.is_empty() {
            return;
        }
        let (min, max) = self.range(values);
        let pen = &mut pen.within(self.area);
        if self.columns { self.paint_columns(pen, values, min, max) } else { self.paint_line(pen, values, min, max) }
    }

    fn range(&self, values: &[f64]) -> (f64, f64) {
        // Columns stand on zero, or their heights would mislead.
        let first = if self.columns { 0.0 } else { values[0] };
        let min = self.min.unwrap_or_else(|| values.iter().copied().fold(first, f64::min));
        let max = self.max.unwrap_or_else(|| values.iter().copied().fold(first, f64::max));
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
        for (index, &value) in (0..).zip(values) {
            let height = scaled(value, min, max, self.area.height);
            pen.fill(
                Rect::new(edge(index), self.area.bottom() - height, edge(index + 1) - edge(index) - gap, height),
                self.inks.ink,
            );
        }
    }

    /// One upright run in each column, long enough to meet the run before it.
    fn paint_line(&self, pen: &mut Pen<'_>, values: &[f64], min: f64, max: f64) {
        let (last, span) = (values.len() as i64 - 1, (self.area.width - 1).max(1));
        let level = |index: i64| scaled(values[index.min(last) as usize], min, max, self.area.height - 1);
        let x_of = |index: i64| (index * span + last / 2) / last.max(1);
        let row_at = |x: i64| {
            let near = x * last / span;
            let index = if near < last && x >= x_of(near + 1) { near + 1 } else { near };
            let run = (x_of(index + 1) - x_of(index)).max(1);
            let rise = (2 * (level(index + 1) - level(index)) * (x - x_of(index)) + run).div_euclid(2 * run);
            self.area.bottom() - 1 - level(index) - rise
        };
        let Some(first) = pen.clip().columns().next() else { return };
        let mut before = row_at((first - self.area.x - 1).max(0));
        for x in pen.clip().columns() {
            let here = row_at(x - self.area.x);
            let from = before + (here - before).signum();
            pen.fill(Rect::new(x, from.min(here), 1, (here - from).abs() + 1), self.inks.ink);
            before = here;
        }
    }
}
