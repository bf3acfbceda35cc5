//! `polygon`: a closed shape with straight sides, filled or not.

use super::{Operation, Paint, Surface};
use crate::draw::fields;
use crate::draw::geometry::{
    DotPosition, HalfPlane, RoundedRect, Segment, bounds_of, fill_convex, stencil_for,
};
use crate::draw::parameter::FieldKind;
use crate::raster::{Bitmap, Ink, Pen, Rect};
use crate::request::{CallerError, Entry, Reason, at_most, limits};

pub(super) const OPERATION: Operation = Operation {
    name: "polygon",
    required: &[FieldKind::Points.named("points")],
    optional: &[fields::FILL, fields::THICKNESS, fields::INK],
    check: |entry| Ok(Box::new(PolygonOperation::check(entry)?)),
};

#[derive(Debug)]
struct PolygonOperation {
    corners: Vec<DotPosition>,
    /// `None` if it is filled.
    thickness: Option<i64>,
    ink: Ink,
}

impl PolygonOperation {
    fn check(entry: &Entry) -> Result<Self, CallerError> {
        let numbers = entry.need("points", Entry::numbers)?;
        Ok(Self {
            corners: corners_from(&numbers)?,
            thickness: fields::thickness_unless_filled(entry)?,
            ink: fields::ink(entry)?,
        })
    }

    /// Each corner with the next, and the last with the first.
    fn sides(&self) -> impl Iterator<Item = (DotPosition, DotPosition)> {
        let corners = self.corners.iter().copied();
        corners.clone().zip(corners.cycle().skip(1))
    }

    /// Turns on the dots that have an odd number of sides above them. `pen` starts blank.
    fn mark_inside(&self, pen: &mut Pen<'_>) {
        let clip = pen.clip();
        for (from, to) in self.sides() {
            let left = from.min(to);
            let right = from.max(to);
            let downwards = (left.1 - right.1, right.0 - left.0);
            let below = HalfPlane::through(left, downwards);
            // Without its last column, so that two sides do not both count at their corner.
            let span = Rect::new(left.0, clip.y, right.0 - left.0, clip.height);
            fill_convex(&mut pen.within(span), &[below], Ink::Invert);
        }
    }

    /// Turns off the dots of `inside` that are further in than an outline of `thickness` reaches.
    fn hollow_out(&self, inside: &mut Bitmap, thickness: i64) {
        let mut hole = inside.clone();
        let pen = &mut hole.pen();
        for (from, to) in self.sides() {
            Segment::new(from, to).paint_both_sides(pen, thickness, Ink::Off);
            // Square ends would leave a notch at a corner that points inwards.
            RoundedRect::disc(from, thickness - 1).paint(pen, None, Ink::Off);
        }
        inside.pen().stamp(&hole, 0, 0, Ink::Off);
    }
}

impl Paint for PolygonOperation {
    fn paint(&self, surface: &mut Surface<'_>) -> Result<(), CallerError> {
        let pen = &mut surface.pen.within(bounds_of(&self.corners));
        let mut stencil = stencil_for(pen);
        match self.thickness {
            None => self.mark_inside(&mut stencil.pen()),
            Some(1) => {}
            Some(thickness) => {
                self.mark_inside(&mut stencil.pen());
                self.hollow_out(&mut stencil, thickness);
            }
        }
        for (from, to) in self.sides() {
            Segment::new(from, to).paint(&mut stencil.pen(), 1, Ink::On);
        }
        pen.stamp(&stencil, 0, 0, self.ink);
        Ok(())
    }

    fn corners(&self) -> usize {
        self.corners.len()
    }
}

fn corners_from(numbers: &[f64]) -> Result<Vec<DotPosition>, CallerError> {
    let (pairs, unpaired) = numbers.as_chunks::<2>();
    let count = pairs.len();
    if !unpaired.is_empty() {
        return Err(Reason::InvalidArgument.because(format!(
            "\"points\" has an odd count of numbers, {}. Give an x and a y for each point.",
            numbers.len()
        )));
    }
    if count < 3 {
        return Err(Reason::InvalidArgument.because(format!(
            "The number of points is {count}. Give at least 3, or draw a line."
        )));
    }
    let limit = limits::POLYGON_POINTS;
    at_most("The number of points", count as i64, limit, "Use fewer.")?;
    let corner = |&[x, y]: &[f64; 2]| Ok((coordinate(x)?, coordinate(y)?));
    pairs.iter().map(corner).collect()
}

fn coordinate(number: f64) -> Result<i64, CallerError> {
    let whole = number as i32;
    if f64::from(whole) == number {
        return Ok(whole.into());
    }
    Err(Reason::InvalidArgument.because(format!(
        "\"points\" holds {number:?}. Each must be a whole number from {} to {}.",
        i32::MIN,
        i32::MAX
    )))
}
