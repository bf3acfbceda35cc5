//! Lines, rectangles and circles.
//!
//! Each visible dot is computed directly, where `embedded-graphics` would walk the whole shape
//! and overflow on a large one. Every dot is painted once, so that inverting works.

use super::command::Inks;
use crate::raster::{Bitmap, Ink, Pen, Rect};

pub fn line(pen: &mut Pen<'_>, from: (i64, i64), to: (i64, i64), ink: Ink) {
    let steep = (to.1 - from.1).abs() > (to.0 - from.0).abs();
    let flip = |(x, y): (i64, i64)| if steep { (y, x) } else { (x, y) };
    // Always in the same direction, so that drawing back erases the same dots.
    let (start, end) = (flip(from).min(flip(to)), flip(from).max(flip(to)));
    let visible = if steep { pen.clip().rows() } else { pen.clip().columns() };
    let (run, rise) = (i128::from(end.0 - start.0).max(1), i128::from(end.1 - start.1));
    for along in start.0.max(visible.start)..(end.0 + 1).min(visible.end) {
        let across = start.1 + (2 * rise * i128::from(along - start.0) + run).div_euclid(2 * run) as i64;
        let (x, y) = flip((along, across));
        pen.dot(x, y, ink);
    }
}

pub fn rect(pen: &mut Pen<'_>, area: Rect, fill: bool, ink: Ink) {
    let hole = area.inset(1);
    if fill || hole.is_empty() {
        return pen.fill(area, ink);
    }
    for y in [area.y, hole.bottom()] {
        pen.fill(Rect { y, height: 1, ..area }, ink);
    }
    for x in [area.x, hole.right()] {
        pen.fill(Rect { x, width: 1, ..hole }, ink);
    }
}

pub fn circle(pen: &mut Pen<'_>, x: i64, y: i64, radius: i64, fill: bool, ink: Ink) {
    let bounds = Rect::new(x - radius, y - radius, 2 * radius + 1, 2 * radius + 1);
    for column in bounds.within(pen.clip()).columns() {
        let dx = (column - x).abs();
        let outer = half_height(radius, dx);
        // A dot is inside the outline if its four neighbours are in the disc.
        let inner = if fill { -1 } else { half_height(radius, dx + 1).min(outer - 1) };
        if inner < 0 {
            pen.fill(Rect::new(column, y - outer, 1, 2 * outer + 1), ink);
        } else {
            pen.fill(Rect::new(column, y - outer, 1, outer - inner), ink);
            pen.fill(Rect::new(column, y + inner + 1, 1, outer - inner), ink);
        }
    }
}

/// How far a disc reaches above its centre in the column `dx` from it, or -1 if it has no dot there.
fn half_height(radius: i64, dx: i64) -> i64 {
    // Dots nearer than radius + 1/2 are in. The smallest disc looks rounder without its corners.
    let reach = if radius == 1 { 1 } else { radius * (radius + 1) };
    (reach - dx * dx).checked_isqrt().unwrap_or(-1)
}

pub fn bitmap(pen: &mut Pen<'_>, area: Rect, rows: &[u8], inks: Inks) {
    let visible = area.within(pen.clip());
    if !visible.is_empty() {
        let dots = Bitmap::from_part_of_rows(visible.moved(-area.x, -area.y), area.width, rows);
        inks.clear(pen, visible);
        pen.stamp(&dots, visible.x, visible.y, inks.ink);
    }
}

impl Inks {
    /// Paints the background, if there is one.
    pub(super) fn clear(self, pen: &mut Pen<'_>, area: Rect) {
        if let Some(background) = self.background {
            pen.fill(area, background);
        }
    }
}
