//! `arc`: a part of a circle or, filled, a sector.

use super::{Operation, Paint, Surface};
use crate::draw::fields;
use crate::draw::geometry::{RoundedRect, Wedge};
use crate::draw::parameter::FieldKind;
use crate::raster::Ink;
use crate::request::{CallerError, Entry};

pub(super) const OPERATION: Operation = Operation {
    name: "arc",
    required: &[
        fields::X,
        fields::Y,
        fields::RADIUS,
        FieldKind::Number.named("start"),
        FieldKind::Number.named("sweep"),
    ],
    optional: &[fields::FILL, fields::THICKNESS, fields::INK],
    check: |entry| Ok(Box::new(ArcOperation::check(entry)?)),
};

#[derive(Debug)]
struct ArcOperation {
    disc: RoundedRect,
    wedge: Wedge,
    /// `None` if it is filled.
    thickness: Option<i64>,
    ink: Ink,
}

impl ArcOperation {
    fn check(entry: &Entry) -> Result<Self, CallerError> {
        let centre = fields::point(entry, "x", "y")?;
        let radius = entry.need("radius", Entry::length)?;
        let start = entry.need("start", Entry::number)?;
        let sweep = entry.need("sweep", Entry::number)?;
        Ok(Self {
            disc: RoundedRect::disc(centre, radius),
            wedge: Wedge::new(centre, start, sweep),
            thickness: fields::thickness_unless_filled(entry)?,
            ink: fields::ink(entry)?,
        })
    }
}

impl Paint for ArcOperation {
    fn paint(&self, surface: &mut Surface<'_>) -> Result<(), CallerError> {
        let pen = &mut surface.pen;
        self.wedge.paint(pen, self.disc, self.thickness, self.ink);
        Ok(())
    }
}
