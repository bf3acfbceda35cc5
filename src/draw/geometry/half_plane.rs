//! Straight edges, and the convex shapes that they bound.

use std::cmp::Ordering;
use std::ops::Range;

use super::{DotPosition, fill_run};
use crate::raster::{Ink, Pen, Rect};

/// The length of a normal that is made from an angle. Rounding it moves no edge by a hundredth of a
/// dot, even two billion dots away.
const NORMAL_LENGTH: f64 = (1_u64 << 40) as f64;

/// The dots on one side of a straight edge: those where `per_x * x + per_y * y + constant` is not
/// negative.
#[derive(Clone, Copy, Debug)]
pub struct HalfPlane {
    per_x: i128,
    per_y: i128,
    constant: i128,
}

impl HalfPlane {
    /// The edge through `point` at a right angle to `normal`, and the side to which that points.
    pub fn through(point: DotPosition, normal: (i64, i64)) -> Self {
        let per_x = i128::from(normal.0);
        let per_y = i128::from(normal.1);
        let at_point = per_x * i128::from(point.0) + per_y * i128::from(point.1);
        Self {
            per_x,
            per_y,
            constant: -at_point,
        }
    }

    /// What lies at least `distance` from `centre`, measured towards `degrees` clockwise from 12
    /// o'clock. The dots that a thin line along the edge would have belong to it.
    pub fn beyond(centre: DotPosition, degrees: f64, distance: f64) -> Self {
        let (sine, cosine) = degrees.to_radians().sin_cos();
        let right = (sine * NORMAL_LENGTH).round() as i64;
        let down = (-cosine * NORMAL_LENGTH).round() as i64;
        let half_a_dot = (right.abs().max(down.abs()) - 1) / 2;
        let setback = (distance * NORMAL_LENGTH) as i128;
        Self::through(centre, (right, down)).widened(i128::from(half_a_dot) - setback)
    }

    /// With the edge moved outwards by `amount`, divided by the length of the normal.
    pub fn widened(self, amount: i128) -> Self {
        Self {
            constant: self.constant + amount,
            ..self
        }
    }

    /// Exactly the other dots.
    pub fn opposite(self) -> Self {
        Self {
            per_x: -self.per_x,
            per_y: -self.per_y,
            constant: -self.constant - 1,
        }
    }
}

/// Follows an edge from column to column. It only adds, since a Pi divides slowly.
struct EdgeWalker {
    /// How `per_y` compares with zero: `Greater` if the dots are below the edge.
    side: Ordering,
    divisor: i128,
    /// The half-plane's sum in row 0 of this column, divided by `divisor`.
    quotient: i128,
    remainder: i128,
    quotient_step: i128,
    remainder_step: i128,
}

impl EdgeWalker {
    fn start(plane: HalfPlane, column: i64) -> Self {
        let divisor = plane.per_y.abs().max(1);
        let sum = plane.per_x * i128::from(column) + plane.constant;
        Self {
            side: plane.per_y.cmp(&0),
            divisor,
            quotient: sum.div_euclid(divisor),
            remainder: sum.rem_euclid(divisor),
            quotient_step: plane.per_x.div_euclid(divisor),
            remainder_step: plane.per_x.rem_euclid(divisor),
        }
    }

    /// Takes from `rows` those that this column does not have in the half-plane.
    fn trim(&self, rows: &mut Range<i64>) {
        const FAR: i128 = 1 << 60;
        let reach = self.quotient.clamp(-FAR, FAR) as i64;
        match self.side {
            Ordering::Greater => rows.start = rows.start.max(-reach),
            Ordering::Less => rows.end = rows.end.min(reach + 1),
            Ordering::Equal if reach < 0 => rows.end = rows.start,
            Ordering::Equal => {}
        }
    }

    fn step(&mut self) {
        self.quotient += self.quotient_step;
        self.remainder += self.remainder_step;
        if self.remainder >= self.divisor {
            self.remainder -= self.divisor;
            self.quotient += 1;
        }
    }
}

/// For each column of `area`, from the left, the run of its dots that are in all of `sides`.
pub fn convex_runs(sides: &[HalfPlane], area: Rect) -> impl Iterator<Item = Rect> + use<> {
    let start = |&side| EdgeWalker::start(side, area.x);
    let mut walks: Vec<EdgeWalker> = sides.iter().map(start).collect();
    area.columns().map(move |column| {
        let mut rows = area.rows();
        for walk in &mut walks {
            walk.trim(&mut rows);
            walk.step();
        }
        Rect::new(column, rows.start, 1, rows.end - rows.start)
    })
}

/// Paints each dot once that `pen` can reach and that is in all of `sides`.
pub fn fill_convex(pen: &mut Pen<'_>, sides: &[HalfPlane], ink: Ink) {
    for run in convex_runs(sides, pen.clip()) {
        fill_run(pen, run, ink);
    }
}
