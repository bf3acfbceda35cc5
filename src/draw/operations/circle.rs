//! `circle`: a circle about its centre, filled or not.

use super::{Operation, Paint, Surface};
use crate::draw::fields;
use crate::draw::geometry::RoundedRect;
use crate::raster::Ink;
use crate::request::{CallerError, Entry};

pub(super) const OPERATION: Operation = Operation {
    name: "circle",
    required: &[fields::X, fields::Y, fields::RADIUS],
    optional: &[fields::FILL, fields::THICKNESS, fields::INK, fields::ON],
    check: |entry| Ok(Box::new(CircleOperation::check(entry)?)),
};

#[derive(Debug)]
struct CircleOperation {
    disc: RoundedRect,
    /// `None` if it is filled.
    thickness: Option<i64>,
    ink: Ink,
}

impl CircleOperation {
    fn check(entry: &Entry) -> Result<Self, CallerError> {
        let centre = fields::point(entry, "x", "y")?;
        let radius = entry.need("radius", Entry::length)?;
        Ok(Self {
            disc: RoundedRect::disc(centre, radius),
            thickness: fields::thickness_unless_filled(entry)?,
            ink: fields::ink(entry)?,
        })
    }
}

impl Paint for CircleOperation {
    fn paint(&self, surface: &mut Surface<'_>) -> Result<(), CallerError> {
        self.disc.paint(&mut surface.pen, self.thickness, self.ink);
        Ok(())
    }
}
