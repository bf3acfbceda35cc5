//! Keeps the strokes of an outline that are too thin to cover half of any dot.
//!
//! A *scan line* runs through the centres of a row or a column of dots. Where one crosses the
//! outline and finds no dot on, a stroke has dropped out, and the nearest dot is turned on.

use std::collections::BTreeMap;

use zeno::{Command, Point};

use crate::raster::{Bitmap, Ink};

/// A curve is taken as this many straight edges, which is finer than a dot at any size that matters.
const CURVE_STEPS: u8 = 8;
/// In dots. A glyph with thicker strokes loses none of them as a whole.
const FAINT_THICKNESS: f32 = 0.85;
/// The dots around one, clockwise from the one above it.
const AROUND: [(i64, i64); 8] = [
    (0, -1),
    (1, -1),
    (1, 0),
    (1, 1),
    (0, 1),
    (-1, 1),
    (-1, 0),
    (-1, -1),
];

type OutlineEdge = (Point, Point);

/// Adds what `dots` lack of `outline`. Their top left is at `corner`. A glyph that has all of its
/// strokes stays as it is. `cover` is how much of each dot the outline covers, of 255.
pub fn restore(dots: &mut Bitmap, outline: &[Command], corner: Point, cover: &[u8]) {
    let edges = edges_of(outline, corner);
    let is_faint = !cover.contains(&u8::MAX) && mean_thickness(&edges, cover) < FAINT_THICKNESS;
    let flipped = |point: Point| Point::new(point.y, point.x);
    let flipped_edges: Vec<OutlineEdge> = edges
        .iter()
        .map(|&(a, b)| (flipped(a), flipped(b)))
        .collect();
    let (width, height) = (dots.width(), dots.height());
    let in_rows = dropouts(&edges, width, height, |x, y| dots.get(x, y));
    let in_columns = dropouts(&flipped_edges, height, width, |y, x| dots.get(x, y));
    // Each has the step that leads along its scan line.
    let in_rows = in_rows.into_iter().map(|dot| (dot, (1, 0)));
    let in_columns = in_columns.into_iter().map(|(y, x)| ((x, y), (0, 1)));
    let added: BTreeMap<(i64, i64), (i64, i64)> = in_rows.chain(in_columns).collect();

    let before = dots.clone();
    for &(x, y) in added.keys() {
        dots.pen().dot(x, y, Ink::On);
    }
    for (&(x, y), &(dx, dy)) in &added {
        let neighbours_in = |dots: &Bitmap| {
            AROUND
                .iter()
                .filter(|(dx, dy)| dots.get(x + dx, y + dy))
                .count()
        };
        // Both scans find a slanting stroke, and would make it twice as thick.
        let doubles =
            (dots.get(x + dx, y + dy) || dots.get(x - dx, y - dy)) && neighbours_in(dots) > 1;
        // On a solid glyph, a single dot is a corner that the scan line grazed. On a faint one it
        // may be the whole bar of an f.
        let is_a_bump = !is_faint && neighbours_in(&before) > 0;
        if (doubles || is_a_bump) && !is_a_link(dots, x, y) {
            dots.pen().dot(x, y, Ink::Off);
        }
    }
}

/// Of the strokes, in dots. Each has an edge on both sides.
fn mean_thickness(edges: &[OutlineEdge], cover: &[u8]) -> f32 {
    let area: f32 = cover.iter().map(|&cover| f32::from(cover) / 255.0).sum();
    let length: f32 = edges.iter().map(|&(from, to)| (to - from).length()).sum();
    2.0 * area / length
}

/// Whether the dots around this one would fall into separate groups without it.
fn is_a_link(dots: &Bitmap, x: i64, y: i64) -> bool {
    let around = AROUND.map(|(dx, dy)| dots.get(x + dx, y + dy));
    let is_on = |index: usize| around[index % around.len()];
    // Only a side that is off parts two groups, since dots that meet at a corner are joined.
    let starts_a_group = |&side: &usize| !is_on(side) && (is_on(side + 1) || is_on(side + 2));
    (0..around.len()).step_by(2).filter(starts_a_group).count() > 1
}

/// A dot for each stroke that crosses a row without one.
fn dropouts(
    edges: &[OutlineEdge],
    width: i64,
    height: i64,
    is_on: impl Fn(i64, i64) -> bool,
) -> Vec<(i64, i64)> {
    // The index of the first dot whose centre is at or after a place.
    let centre_from = |place: f32| (place - 0.5).ceil() as i64;
    let row_from = |y: f32| centre_from(y).clamp(0, height);
    let mut rows = vec![Vec::new(); height as usize];
    for &(from, to) in edges {
        let winding = if to.y > from.y { 1 } else { -1 };
        for y in row_from(from.y.min(to.y))..row_from(from.y.max(to.y)) {
            let share = (y as f32 + 0.5 - from.y) / (to.y - from.y);
            rows[y as usize].push((from.x + share * (to.x - from.x), winding));
        }
    }
    let mut found = Vec::new();
    for (y, crossings) in (0..).zip(rows) {
        for (start, end) in strokes(crossings) {
            let mut nearest = centre_from(start) - 1..=centre_from(end);
            if !nearest.any(|x| is_on(x, y)) {
                let middle = start.midpoint(end).floor() as i64;
                found.push((middle.min(width - 1).max(0), y));
            }
        }
    }
    found
}

/// Where a scan line is inside the outline, given where it crosses it and in which direction.
fn strokes(mut crossings: Vec<(f32, i32)>) -> Vec<(f32, f32)> {
    crossings.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut strokes = Vec::new();
    let (mut start, mut depth) = (0.0, 0);
    for (place, winding) in crossings {
        if depth == 0 {
            start = place;
        }
        depth += winding;
        if depth == 0 {
            strokes.push((start, place));
        }
    }
    strokes
}

/// `outline` as straight edges, measured from `corner`.
fn edges_of(outline: &[Command], corner: Point) -> Vec<OutlineEdge> {
    let mut edges = Vec::new();
    let (mut start, mut pen) = (corner, corner);
    for &command in outline {
        let points = match command {
            Command::MoveTo(to) => {
                (start, pen) = (to, to);
                continue;
            }
            Command::LineTo(to) => vec![to],
            Command::QuadTo(control, to) => along_curve([pen, control, to]),
            Command::CurveTo(first, second, to) => along_curve([pen, first, second, to]),
            Command::Close => vec![start],
        };
        for point in points {
            edges.push((pen - corner, point - corner));
            pen = point;
        }
    }
    edges
}

/// Points of the Bézier curve with these controls, after its start and up to its end.
fn along_curve<const N: usize>(controls: [Point; N]) -> Vec<Point> {
    let point_at = |step: u8| {
        let share = f32::from(step) / f32::from(CURVE_STEPS);
        let mut points = controls;
        for count in (1..N).rev() {
            for index in 0..count {
                points[index] = points[index] * (1.0 - share) + points[index + 1] * share;
            }
        }
        points[0]
    };
    (1..=CURVE_STEPS).map(point_at).collect()
}
