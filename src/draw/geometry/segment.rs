//! Straight lines, thin and thick.

use super::{DotPosition, HalfPlane, bounds_of, fill_convex};
use crate::raster::{Ink, Pen};

/// A straight line with both of its ends. It has the same dots whichever end comes first.
///
/// It is described *along* the axis on which it is longer, and *across* it.
#[derive(Clone, Copy, Debug)]
pub struct Segment {
    is_steep: bool,
    start: DotPosition,
    end: DotPosition,
    /// From the start to the end, along. It is at least 1, so that a single dot is a level line.
    run: i64,
    /// From the start to the end, across.
    rise: i64,
}

impl Segment {
    /// The coordinates are within the range of an `i32`.
    pub fn new(from: DotPosition, to: DotPosition) -> Self {
        let is_steep = (to.1 - from.1).abs() > (to.0 - from.0).abs();
        let mut ends = [from, to];
        ends.sort_by_key(|&end| swapped_if(is_steep, end));
        let [start, end] = ends;
        let (run, rise) = swapped_if(is_steep, (end.0 - start.0, end.1 - start.1));
        Self {
            is_steep,
            start,
            end,
            run: run.max(1),
            rise,
        }
    }

    /// Paints each dot once, of a line `thickness` wide with square ends. If the two sides cannot be
    /// equal, the lower or the right one is the wider.
    pub fn paint(self, pen: &mut Pen<'_>, thickness: i64, ink: Ink) {
        let spare = self.dots_across(thickness) - 1;
        self.paint_band(pen, spare / 2, spare - spare / 2, ink);
    }

    /// As [`Segment::paint`], but `thickness` wide on each side, counting the thin line for both.
    pub fn paint_both_sides(self, pen: &mut Pen<'_>, thickness: i64, ink: Ink) {
        let spare = self.dots_across(thickness) - 1;
        self.paint_band(pen, spare, spare, ink);
    }

    /// A slanted line needs more dots across than a level one, to look as thick.
    fn dots_across(self, thickness: i64) -> i64 {
        let slope = self.rise as f64 / self.run as f64;
        let stretch = (1.0 + slope * slope).sqrt();
        (thickness as f64 * stretch).round() as i64
    }

    /// The thin line, and so many more dots across on each side of it.
    fn paint_band(self, pen: &mut Pen<'_>, before: i64, after: i64, ink: Ink) {
        let forwards = swapped_if(self.is_steep, (self.run, self.rise));
        let backwards = (-forwards.0, -forwards.1);
        let sides = [
            self.up_to(after),
            self.up_to(-before - 1).opposite(),
            HalfPlane::through(self.start, forwards),
            HalfPlane::through(self.end, backwards),
        ];
        let bounds = bounds_of(&[self.start, self.end]).inset(-before.max(after));
        fill_convex(&mut pen.within(bounds), &sides, ink);
    }

    /// The dots that are at most `offset` further across than the thin line, which has the nearest
    /// dot at each step along.
    fn up_to(self, offset: i64) -> HalfPlane {
        // Doubled, so that half a dot is a whole number.
        let normal = swapped_if(self.is_steep, (2 * self.rise, -2 * self.run));
        let half_dots = i128::from(2 * offset + 1);
        HalfPlane::through(self.start, normal).widened(half_dots * i128::from(self.run))
    }
}

fn swapped_if(is_swapped: bool, (x, y): DotPosition) -> DotPosition {
    if is_swapped { (y, x) } else { (x, y) }
}
