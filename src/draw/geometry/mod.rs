//! Which dots a shape has.
//!
//! Shapes are computed for the visible columns only, and in whole numbers. `embedded-graphics`
//! would walk the whole shape, and overflow on a large one. A *run* is a `Rect` one dot wide, and
//! may be empty.

mod half_plane;
mod rounded;
mod segment;
mod wedge;

pub use half_plane::{HalfPlane, convex_runs, fill_convex};
pub use rounded::RoundedRect;
pub use segment::Segment;
pub use wedge::Wedge;

use crate::raster::{Bitmap, Ink, Pen, Rect};

/// A dot's column and row.
pub type DotPosition = (i64, i64);

/// A blank picture that covers all that `pen` can reach, in the same coordinates.
///
/// A shape whose parts overlap is gathered on one and then stamped, so that no dot flips twice.
pub fn stencil_for(pen: &Pen<'_>) -> Bitmap {
    Bitmap::new(pen.clip().right(), pen.clip().bottom())
}

/// The smallest rectangle that holds all of `points`.
pub fn bounds_of(points: &[DotPosition]) -> Rect {
    let columns = || points.iter().map(|point| point.0);
    let rows = || points.iter().map(|point| point.1);
    let left = columns().min().unwrap_or(0);
    let top = rows().min().unwrap_or(0);
    let right = columns().max().map_or(0, |last| last + 1);
    let bottom = rows().max().map_or(0, |last| last + 1);
    Rect::new(left, top, right - left, bottom - top)
}

/// Most runs are empty, and the pen would be slow to find that out.
fn fill_run(pen: &mut Pen<'_>, run: Rect, ink: Ink) {
    if !run.is_empty() {
        pen.fill(run, ink);
    }
}

/// What is left of `run` above and below `hole`, which is empty or a part of it.
fn around(run: Rect, hole: Rect) -> [Rect; 2] {
    if hole.is_empty() {
        return [run, Rect::default()];
    }
    let above = Rect::new(run.x, run.y, 1, hole.y - run.y);
    let below = Rect::new(run.x, hole.bottom(), 1, run.bottom() - hole.bottom());
    [above, below]
}
