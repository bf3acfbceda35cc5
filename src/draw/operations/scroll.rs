//! `scroll`: moving the picture right and down.

use super::{Operation, Paint, Surface};
use crate::draw::fields;
use crate::draw::parameter::FieldKind;
use crate::request::{CallerError, Entry};

pub(super) const OPERATION: Operation = Operation {
    name: "scroll",
    required: &[
        FieldKind::Integer.named("dx"),
        FieldKind::Integer.named("dy"),
    ],
    optional: &[],
    check: |entry| Ok(Box::new(ScrollOperation::check(entry)?)),
};

#[derive(Debug)]
struct ScrollOperation {
    dx: i64,
    dy: i64,
}

impl ScrollOperation {
    fn check(entry: &Entry) -> Result<Self, CallerError> {
        let (dx, dy) = fields::point(entry, "dx", "dy")?;
        Ok(Self { dx, dy })
    }
}

impl Paint for ScrollOperation {
    fn paint(&self, surface: &mut Surface<'_>) -> Result<(), CallerError> {
        surface.pen.scroll(self.dx, self.dy);
        Ok(())
    }
}
