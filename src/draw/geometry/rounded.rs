//! Rectangles with round corners. A disc is one whose corners meet.

use super::{DotPosition, around, fill_run};
use crate::raster::{Ink, Pen, Rect};

/// A rectangle whose corners are the quarters of a disc.
#[derive(Clone, Copy, Debug)]
pub struct RoundedRect {
    area: Rect,
    radius: i64,
}

impl RoundedRect {
    /// A `radius` that `area` has no room for becomes the largest that fits.
    pub fn new(area: Rect, radius: i64) -> Self {
        let largest = (area.width.min(area.height) - 1) / 2;
        let radius = radius.min(largest).max(0);
        Self { area, radius }
    }

    /// The dot at `centre`, and `radius` more to each side of it.
    pub fn disc(centre: DotPosition, radius: i64) -> Self {
        let middle = Rect::new(centre.0, centre.1, 1, 1);
        Self::new(middle.inset(-radius), radius)
    }

    /// The smallest rectangle that holds it.
    pub fn bounds(self) -> Rect {
        self.area
    }

    /// Paints each dot of the outline once, or with no `thickness` each dot of the whole shape.
    pub fn paint(self, pen: &mut Pen<'_>, thickness: Option<i64>, ink: Ink) {
        for column in self.area.within(pen.clip()).columns() {
            for run in self.runs(column, thickness) {
                fill_run(pen, run, ink);
            }
        }
    }

    /// The dots that [`RoundedRect::paint`] gives to `column`. The two runs do not overlap.
    pub fn runs(self, column: i64, thickness: Option<i64>) -> [Rect; 2] {
        let hole = match thickness {
            Some(thickness) => self.shrunk(thickness - 1).inside_run(column),
            None => Rect::default(),
        };
        around(self.whole_run(column), hole)
    }

    fn shrunk(self, margin: i64) -> Self {
        Self::new(self.area.inset(margin), self.radius - margin)
    }

    fn whole_run(self, column: i64) -> Rect {
        match self.rise(self.overhang(column)) {
            Some(rise) => self.run(column, rise),
            None => Rect::default(),
        }
    }

    /// The dots whose four neighbours are all in the shape.
    fn inside_run(self, column: i64) -> Rect {
        let overhang = self.overhang(column);
        let Some(rise_beside) = self.rise(overhang + 1) else {
            return Rect::default();
        };
        let has_dot_above = (rise_beside + 1).pow(2) <= self.room(overhang);
        self.run(column, rise_beside - i64::from(!has_dot_above))
    }

    /// How far `column` is outwards from the centres of the nearer corners. It is negative between
    /// them.
    fn overhang(self, column: i64) -> i64 {
        let from_left = column - self.area.x;
        let from_right = self.area.right() - 1 - column;
        self.radius - from_left.min(from_right)
    }

    /// How far a column reaches above the centres of the upper corners, if it has any dot.
    fn rise(self, overhang: i64) -> Option<i64> {
        match overhang {
            ..=0 => Some(self.radius),
            _ if overhang > self.radius => None,
            _ => Some(self.room(overhang).isqrt()),
        }
    }

    /// The most that the square of a column's rise may be. `overhang` is at most the radius.
    fn room(self, overhang: i64) -> i64 {
        // Dots nearer than radius + 1/2 are in. The smallest disc looks rounder without its corners.
        let reach = match self.radius {
            1 => 1,
            radius => radius * (radius + 1),
        };
        reach - overhang.max(0).pow(2)
    }

    fn run(self, column: i64, rise: i64) -> Rect {
        let cut = self.radius - rise;
        Rect::new(column, self.area.y + cut, 1, self.area.height - 2 * cut)
    }
}
