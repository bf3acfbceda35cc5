//! `line`: a straight line, with both of its ends.
//!
//! Each visible dot is computed directly and painted once. `embedded-graphics` would walk the whole
//! shape, and overflow on a large one.

use super::{Operation, Paint, Surface};
use crate::draw::fields;
use crate::raster::{Ink, Pen};
use crate::request::{CallerError, Entry};

pub(super) const OPERATION: Operation = Operation {
    name: "line",
    required: &["x0", "y0", "x1", "y1"],
    optional: &["ink", "on"],
    check: |entry| Ok(Box::new(Line::check(entry)?)),
};

#[derive(Debug)]
struct Line {
    from: (i64, i64),
    to: (i64, i64),
    ink: Ink,
}

impl Line {
    fn check(entry: &Entry) -> Result<Self, CallerError> {
        Ok(Self {
            from: fields::point(entry, "x0", "y0")?,
            to: fields::point(entry, "x1", "y1")?,
            ink: fields::ink(entry)?,
        })
    }
}

impl Paint for Line {
    fn paint(&self, surface: &mut Surface<'_>) -> Result<(), CallerError> {
        segment(&mut surface.pen, self.from, self.to, self.ink);
        Ok(())
    }
}

fn segment(pen: &mut Pen<'_>, from: (i64, i64), to: (i64, i64), ink: Ink) {
    let steep = (to.1 - from.1).abs() > (to.0 - from.0).abs();
    let flip = |(x, y): (i64, i64)| if steep { (y, x) } else { (x, y) };
    // Always in the same direction, so that drawing back erases the same dots.
    let start = flip(from).min(flip(to));
    let end = flip(from).max(flip(to));
    let visible = if steep {
        pen.clip().rows()
    } else {
        pen.clip().columns()
    };
    let run = i128::from(end.0 - start.0).max(1);
    let rise = i128::from(end.1 - start.1);
    for along in start.0.max(visible.start)..(end.0 + 1).min(visible.end) {
        let across =
            start.1 + (2 * rise * i128::from(along - start.0) + run).div_euclid(2 * run) as i64;
        let (x, y) = flip((along, across));
        pen.dot(x, y, ink);
    }
}
