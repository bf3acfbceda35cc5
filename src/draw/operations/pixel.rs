//! `pixel`: one dot.

use super::{Operation, Paint, Surface};
use crate::draw::fields;
use crate::raster::Ink;
use crate::request::{CallerError, Entry};

pub(super) const OPERATION: Operation = Operation {
    name: "pixel",
    required: &[fields::X, fields::Y],
    optional: &[fields::INK, fields::ON],
    check: |entry| Ok(Box::new(PixelOperation::check(entry)?)),
};

#[derive(Debug)]
struct PixelOperation {
    x: i64,
    y: i64,
    ink: Ink,
}

impl PixelOperation {
    fn check(entry: &Entry) -> Result<Self, CallerError> {
        let (x, y) = fields::point(entry, "x", "y")?;
        let ink = fields::ink(entry)?;
        Ok(Self { x, y, ink })
    }
}

impl Paint for PixelOperation {
    fn paint(&self, surface: &mut Surface<'_>) -> Result<(), CallerError> {
        surface.pen.dot(self.x, self.y, self.ink);
        Ok(())
    }
}
