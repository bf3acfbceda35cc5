//! The part of a shape that lies between two angles.

use super::{DotPosition, HalfPlane, RoundedRect, around, convex_runs, fill_run};
use crate::raster::{Ink, Pen, Rect};

/// The dots between two rays from one dot, with the rays themselves.
#[derive(Clone, Copy, Debug)]
pub enum Wedge {
    /// No angle at all.
    Empty,
    /// Up to half a turn: what is in all of these.
    Narrow([HalfPlane; 3]),
    /// More than half a turn: all but what is in both of these.
    Wide([HalfPlane; 2]),
    /// A whole turn.
    Full,
}

impl Wedge {
    /// The angles are finite, in degrees clockwise from 12 o'clock. A negative `sweep` runs
    /// anticlockwise.
    pub fn new(centre: DotPosition, start: f64, sweep: f64) -> Self {
        let first = start % 360.0 + sweep.min(0.0);
        let sweep = sweep.abs();
        if sweep == 0.0 {
            return Self::Empty;
        }
        if sweep >= 360.0 {
            return Self::Full;
        }
        let towards = |degrees: f64| HalfPlane::beyond(centre, first + degrees, 0.0);
        let after_first = towards(90.0);
        let before_last = towards(sweep - 90.0);
        if sweep > 180.0 {
            return Self::Wide([after_first.opposite(), before_last.opposite()]);
        }
        // Rays have a width, so those of a sharp wedge would still overlap behind the centre.
        let ahead = towards(sweep / 2.0);
        Self::Narrow([after_first, before_last, ahead])
    }

    /// Paints the dots that [`RoundedRect::paint`] would, as far as they are in the wedge.
    pub fn paint(self, pen: &mut Pen<'_>, shape: RoundedRect, thickness: Option<i64>, ink: Ink) {
        let visible = shape.bounds().within(pen.clip());
        let mut paint_within = |column: i64, windows: &[Rect]| {
            for run in shape.runs(column, thickness) {
                for &window in windows {
                    fill_run(pen, run.within(window), ink);
                }
            }
        };
        match self {
            Self::Empty => {}
            Self::Narrow(sides) => {
                for window in convex_runs(&sides, visible) {
                    paint_within(window.x, &[window]);
                }
            }
            Self::Wide(sides) => {
                for gap in convex_runs(&sides, visible) {
                    let column = Rect::new(gap.x, visible.y, 1, visible.height);
                    paint_within(gap.x, &around(column, gap));
                }
            }
            Self::Full => shape.paint(pen, thickness, ink),
        }
    }
}
