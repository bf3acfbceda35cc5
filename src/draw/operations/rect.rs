//! `rect`: a rectangle, filled or not.

use super::{Operation, Paint, Surface};
use crate::draw::fields;
use crate::raster::{Ink, Pen, Rect};
use crate::request::{CallerError, Entry};

pub(super) const OPERATION: Operation = Operation {
    name: "rect",
    required: &["x", "y", "width", "height"],
    optional: &["fill", "ink", "on"],
    check: |entry| Ok(Box::new(Rectangle::check(entry)?)),
};

#[derive(Debug)]
struct Rectangle {
    area: Rect,
    fill: bool,
    ink: Ink,
}

impl Rectangle {
    fn check(entry: &Entry) -> Result<Self, CallerError> {
        Ok(Self {
            area: fields::area(entry)?,
            fill: entry.flag("fill")?.unwrap_or(false),
            ink: fields::ink(entry)?,
        })
    }
}

impl Paint for Rectangle {
    fn paint(&self, surface: &mut Surface<'_>) -> Result<(), CallerError> {
        if self.fill {
            surface.pen.fill(self.area, self.ink);
        } else {
            outline(&mut surface.pen, self.area, self.ink);
        }
        Ok(())
    }
}

/// Paints the outermost dots of `area`, each once, so that inverting works.
pub(in crate::draw) fn outline(pen: &mut Pen<'_>, area: Rect, ink: Ink) {
    let hole = area.inset(1);
    if hole.is_empty() {
        return pen.fill(area, ink);
    }
    for y in [area.y, hole.bottom()] {
        pen.fill(
            Rect {
                y,
                height: 1,
                ..area
            },
            ink,
        );
    }
    for x in [area.x, hole.right()] {
        pen.fill(
            Rect {
                x,
                width: 1,
                ..hole
            },
            ink,
        );
    }
}
