//! `rect`: a rectangle, filled or not, with square or round corners.

use super::{Operation, Paint, Surface};
use crate::draw::fields;
use crate::draw::geometry::RoundedRect;
use crate::raster::{Ink, Pen, Rect};
use crate::request::{CallerError, Entry};

pub(super) const OPERATION: Operation = Operation {
    name: "rect",
    required: &[fields::X, fields::Y, fields::WIDTH, fields::HEIGHT],
    optional: &[
        fields::RADIUS,
        fields::FILL,
        fields::THICKNESS,
        fields::INK,
        fields::ON,
    ],
    check: |entry| Ok(Box::new(RectOperation::check(entry)?)),
};

#[derive(Debug)]
struct RectOperation {
    area: Rect,
    radius: i64,
    /// `None` if it is filled.
    thickness: Option<i64>,
    ink: Ink,
}

impl RectOperation {
    fn check(entry: &Entry) -> Result<Self, CallerError> {
        Ok(Self {
            area: fields::area(entry)?,
            radius: entry.length("radius")?.unwrap_or(0),
            thickness: fields::thickness_unless_filled(entry)?,
            ink: fields::ink(entry)?,
        })
    }
}

impl Paint for RectOperation {
    fn paint(&self, surface: &mut Surface<'_>) -> Result<(), CallerError> {
        let pen = &mut surface.pen;
        match (self.radius, self.thickness) {
            // Square corners need no work for each column.
            (0, None) => pen.fill(self.area, self.ink),
            (0, Some(thickness)) => frame(pen, self.area, thickness, self.ink),
            (radius, thickness) => {
                RoundedRect::new(self.area, radius).paint(pen, thickness, self.ink)
            }
        }
        Ok(())
    }
}

/// Paints the outermost dots of `area`, each once, so that inverting works.
pub(in crate::draw) fn outline(pen: &mut Pen<'_>, area: Rect, ink: Ink) {
    frame(pen, area, 1, ink);
}

fn frame(pen: &mut Pen<'_>, area: Rect, thickness: i64, ink: Ink) {
    let hole = area.inset(thickness);
    if hole.is_empty() {
        return pen.fill(area, ink);
    }
    for y in [area.y, hole.bottom()] {
        pen.fill(Rect::new(area.x, y, area.width, thickness), ink);
    }
    for x in [area.x, hole.right()] {
        pen.fill(Rect::new(x, hole.y, thickness, hole.height), ink);
    }
}
