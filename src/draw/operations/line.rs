//! `line`: a straight line, with both of its ends.

use super::{Operation, Paint, Surface};
use crate::draw::fields;
use crate::draw::geometry::Segment;
use crate::draw::parameter::FieldKind;
use crate::raster::Ink;
use crate::request::{CallerError, Entry};

pub(super) const OPERATION: Operation = Operation {
    name: "line",
    required: &[
        FieldKind::Integer.named("x0"),
        FieldKind::Integer.named("y0"),
        FieldKind::Integer.named("x1"),
        FieldKind::Integer.named("y1"),
    ],
    optional: &[fields::THICKNESS, fields::INK, fields::ON],
    check: |entry| Ok(Box::new(LineOperation::check(entry)?)),
};

#[derive(Debug)]
struct LineOperation {
    segment: Segment,
    thickness: i64,
    ink: Ink,
}

impl LineOperation {
    fn check(entry: &Entry) -> Result<Self, CallerError> {
        let from = fields::point(entry, "x0", "y0")?;
        let to = fields::point(entry, "x1", "y1")?;
        Ok(Self {
            segment: Segment::new(from, to),
            thickness: fields::thickness(entry)?,
            ink: fields::ink(entry)?,
        })
    }
}

impl Paint for LineOperation {
    fn paint(&self, surface: &mut Surface<'_>) -> Result<(), CallerError> {
        let pen = &mut surface.pen;
        self.segment.paint(pen, self.thickness, self.ink);
        Ok(())
    }
}
