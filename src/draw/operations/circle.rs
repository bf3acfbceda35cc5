//! `circle`: a circle about its centre, filled or not.
//!
//! Each visible dot is computed directly and painted once. `embedded-graphics` would walk the whole
//! shape, and overflow on a large one.

use super::{Operation, Paint, Surface};
use crate::draw::fields;
use crate::raster::{Ink, Rect};
use crate::request::{CallerError, Entry};

pub(super) const OPERATION: Operation = Operation {
    name: "circle",
    required: &["x", "y", "radius"],
    optional: &["fill", "ink", "on"],
    check: |entry| Ok(Box::new(Circle::check(entry)?)),
};

#[derive(Debug)]
struct Circle {
    x: i64,
    y: i64,
    radius: i64,
    fill: bool,
    ink: Ink,
}

impl Circle {
    fn check(entry: &Entry) -> Result<Self, CallerError> {
        let (x, y) = fields::point(entry, "x", "y")?;
        Ok(Self {
            x,
            y,
            radius: entry.need("radius", Entry::length)?,
            fill: entry.flag("fill")?.unwrap_or(false),
            ink: fields::ink(entry)?,
        })
    }
}

impl Paint for Circle {
    fn paint(&self, surface: &mut Surface<'_>) -> Result<(), CallerError> {
        let Self {
            x,
            y,
            radius,
            fill,
            ink,
        } = *self;
        let pen = &mut surface.pen;
        let bounds = Rect::new(x - radius, y - radius, 2 * radius + 1, 2 * radius + 1);
        for column in bounds.within(pen.clip()).columns() {
            let dx = (column - x).abs();
            let outer = half_height(radius, dx);
            // A dot is inside the outline if its four neighbours are in the disc.
            let inner = if fill {
                -1
            } else {
                half_height(radius, dx + 1).min(outer - 1)
            };
            if inner < 0 {
                pen.fill(Rect::new(column, y - outer, 1, 2 * outer + 1), ink);
            } else {
                pen.fill(Rect::new(column, y - outer, 1, outer - inner), ink);
                pen.fill(Rect::new(column, y + inner + 1, 1, outer - inner), ink);
            }
        }
        Ok(())
    }
}

/// How far a disc reaches above its centre in the column `dx` from it, or -1 if it has no dot
/// there.
fn half_height(radius: i64, dx: i64) -> i64 {
    // Dots nearer than radius + 1/2 are in. The smallest disc looks rounder without its corners.
    let reach = if radius == 1 {
        1
    } else {
        radius * (radius + 1)
    };
    (reach - dx * dx).checked_isqrt().unwrap_or(-1)
}
