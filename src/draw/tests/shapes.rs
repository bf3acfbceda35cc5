//! Thick lines, round corners, arcs and polygons.

use crate::raster::{Bitmap, Ink, Rect};
use crate::request::Entry;
use fastrand::Rng;

use crate::support::entries::{assert_picture, at, boxed, fonts, paint, paint_with, refusal};
use crate::support::{assert_says, blank, dots_on};

type Point = (i32, i32);

const ROUNDS: usize = 300;

fn line(from: Point, to: Point, thickness: i32) -> Entry {
    let start = Entry::new("line").with("x0", from.0).with("y0", from.1);
    let whole = start.with("x1", to.0).with("y1", to.1);
    whole.with("thickness", thickness)
}

fn round(op: &str, centre: Point, radius: i32) -> Entry {
    at(op, centre.0, centre.1).with("radius", radius)
}

fn arc(centre: Point, radius: i32, start: f64, sweep: f64) -> Entry {
    let circle = round("arc", centre, radius);
    circle.with("start", start).with("sweep", sweep)
}

fn polygon(points: &[Point]) -> Entry {
    let numbers = points.iter().flat_map(|&(x, y)| [x, y]).map(f64::from);
    Entry::new("polygon").with("points", numbers.collect::<Vec<_>>())
}

fn filled(shape: Entry) -> Entry {
    shape.with("fill", true)
}

/// On the panel, or a little outside it.
fn any_point(random: &mut Rng) -> Point {
    (random.i32(-20..148), random.i32(-20..84))
}

fn any_points(random: &mut Rng) -> Vec<Point> {
    (0..random.usize(3..9)).map(|_| any_point(random)).collect()
}

/// The fields of a filled shape, or of an outline.
fn any_style(random: &mut Rng) -> impl Fn(Entry) -> Entry + use<> {
    let is_filled = random.u8(..3) == 0;
    let thickness = random.i32(1..9);
    move |shape| shape.with("fill", is_filled).with("thickness", thickness)
}

/// One shape of each kind. The same seed gives the same shapes, moved right and down by `shift`.
fn each_shape(seed: u64, shift: i32) -> [Entry; 6] {
    let random = &mut Rng::with_seed(seed);
    let style = any_style(random);
    let moved = |&(x, y): &Point| (x + shift, y + shift);
    let points: Vec<Point> = any_points(random).iter().map(moved).collect();
    let (x, y) = points[0];
    let [width, height, radius] = [(); 3].map(|()| random.i32(0..90));
    let [start, sweep] = [(); 2].map(|()| random.f64() * 800.0 - 400.0);
    [
        line(points[0], points[1], random.i32(1..20)),
        style(boxed("rect", x, y, width, height).with("radius", radius / 3)),
        style(round("circle", points[0], radius)),
        style(arc(points[0], radius, start, sweep)),
        style(polygon(&points)),
        boxed("dial", x, y, width, height).with("value", radius),
    ]
}

fn every_dot() -> impl Iterator<Item = Point> {
    (0..128).flat_map(|x| (0..64).map(move |y| (x, y)))
}

fn is_on(picture: &Bitmap, (x, y): Point) -> bool {
    picture.get(x.into(), y.into())
}

fn offset(from: Point, to: Point) -> (f64, f64) {
    (f64::from(to.0 - from.0), f64::from(to.1 - from.1))
}

/// How far `dot` is beyond the nearer end of a line (negative between the ends), and beside it.
fn beyond_and_beside(dot: Point, from: Point, to: Point) -> (f64, f64) {
    let (dx, dy) = offset(from, to);
    let (x, y) = offset(from, dot);
    let length = dx.hypot(dy);
    if length == 0.0 {
        return (x.abs(), y.abs());
    }
    let along = (x * dx + y * dy) / length;
    let beside = (x * dy - y * dx).abs() / length;
    (f64::max(-along, along - length), beside)
}

fn distance_to_outline(dot: Point, corners: &[Point]) -> f64 {
    let to_side = |index: usize| {
        let next = corners[(index + 1) % corners.len()];
        let (beyond, beside) = beyond_and_beside(dot, corners[index], next);
        beyond.max(0.0).hypot(beside)
    };
    (0..corners.len()).map(to_side).fold(f64::MAX, f64::min)
}

#[test]
#[rustfmt::skip]
fn a_thick_line_ends_at_its_points_and_puts_an_odd_dot_below_or_right() {
    assert_picture(&[line((0, 1), (4, 1), 3), line((6, 1), (8, 1), 2), line((11, 3), (11, 0), 4)], &[
        "#####.....####.",
        "#####.###.####.",
        "#####.###.####.",
        "..........####.",
    ]);
    assert_picture(&[line((1, 1), (5, 5), 2)], &[
        ".......",
        ".##....",
        ".###...",
        "..###..",
        "...###.",
        "....##.",
        ".......",
    ]);
}

#[test]
#[rustfmt::skip]
fn closed_shapes_grow_inwards() {
    let shapes = [boxed("rect", 0, 0, 7, 9), round("circle", (12, 4), 4)];
    assert_picture(&shapes.map(|shape| shape.with("thickness", 2)), &[
        "#######...#####..",
        "#######..#######.",
        "##...##.###...###",
        "##...##.##.....##",
        "##...##.##.....##",
        "##...##.##.....##",
        "##...##.###...###",
        "#######..#######.",
        "#######...#####..",
    ]);
}

#[test]
#[rustfmt::skip]
fn corners_are_rounded_as_far_as_there_is_room() {
    let outline = boxed("rect", 0, 0, 10, 8).with("radius", 3);
    let pill = filled(boxed("rect", 11, 1, 9, 5)).with("radius", 99);
    assert_picture(&[outline, pill], &[
        "..######............",
        ".#......#...#######.",
        "#........#.#########",
        "#........#.#########",
        "#........#.#########",
        "#........#..#######.",
        ".#......#...........",
        "..######............",
    ]);
}

#[test]
#[rustfmt::skip]
fn arcs_run_clockwise_from_twelve_and_fill_to_sectors() {
    let arcs = [
        arc((3, 3), 3, 0.0, 90.0),
        arc((11, 3), 3, 0.0, -180.0),
        filled(arc((17, 3), 3, 90.0, 270.0)),
        filled(arc((3, 3), 3, 200.0, 0.0)),
    ];
    assert_picture(&arcs, &[
        "...##.....##....##...",
        ".....#...#.....###...",
        "......#.#.....####...",
        "......#.#.....#######",
        "........#.....#######",
        ".........#.....#####.",
        "..........##....###..",
    ]);
}

#[test]
#[rustfmt::skip]
fn polygons_are_closed_and_may_be_hollow_or_cross_themselves() {
    let shapes = [
        polygon(&[(0, 4), (4, 0), (8, 4)]),
        filled(polygon(&[(10, 0), (12, 2), (14, 0), (14, 4), (10, 4)])),
        filled(polygon(&[(16, 0), (20, 4), (20, 0), (16, 4)])),
    ];
    assert_picture(&shapes, &[
        "....#.....#...#.#...#",
        "...#.#....##.##.##.##",
        "..#...#...#####.#####",
        ".#.....#..#####.##.##",
        "#########.#####.#...#",
    ]);
}

#[test]
fn a_thin_line_has_the_nearest_dot_at_each_step() {
    let random = &mut Rng::with_seed(0);
    for _ in 0..ROUNDS {
        // Level enough, and short, so that ties are common.
        let run = random.i32(1..30);
        let rise = random.i32(-run..=run);
        let mut level = blank();
        let mut steep = blank();
        for step in 0..=run {
            let across = (f64::from(rise * step) / f64::from(run) + 0.5).floor() as i64;
            level.pen().dot(step.into(), 30 + across, Ink::On);
            steep.pen().dot(30 + across, step.into(), Ink::On);
        }
        assert_eq!(paint(&[line((run, 30 + rise), (0, 30), 1)]), level);
        assert_eq!(paint(&[line((30, 0), (30 + rise, run), 1)]), steep);
    }
}

#[test]
fn a_thick_line_is_as_wide_at_any_slant_and_the_same_both_ways() {
    let random = &mut Rng::with_seed(1);
    for _ in 0..ROUNDS {
        let (from, to) = (any_point(random), any_point(random));
        let thickness = random.i32(1..30);
        let picture = paint(&[line(from, to, thickness)]);
        assert_eq!(picture, paint(&[line(to, from, thickness)]));
        for dot in every_dot() {
            let (beyond, beside) = beyond_and_beside(dot, from, to);
            let outside = f64::max(beyond, beside - f64::from(thickness) / 2.0);
            if outside.abs() > 0.76 {
                assert_eq!(is_on(&picture, dot), outside < 0.0, "{dot:?}{picture:?}");
            }
        }
    }
}

#[test]
fn shapes_that_coincide_have_the_same_dots() {
    let random = &mut Rng::with_seed(2);
    for _ in 0..ROUNDS {
        let style = any_style(random);
        let dots = |shape: Entry| paint(&[style(shape)]);
        let (x, y) = any_point(random);
        let (width, height) = (random.i32(1..60), random.i32(1..40));
        let (right, bottom) = (x + width - 1, y + height - 1);
        let mut corners = [(x, y), (right, y), (right, bottom), (x, bottom)];
        corners.rotate_left(random.usize(..4));
        if random.bool() {
            corners.reverse();
        }
        let rect = dots(boxed("rect", x, y, width, height));
        assert_eq!(dots(polygon(&corners)), rect);

        let radius = random.i32(0..40);
        let circle = dots(round("circle", (x, y), radius));
        let side = 2 * radius + 1;
        let square = boxed("rect", x - radius, y - radius, side, side);
        assert_eq!(dots(square.with("radius", radius)), circle);

        let start = random.f64() * 360.0;
        let sweep = random.f64() * 360.0;
        assert_eq!(dots(arc((x, y), radius, start, 360.0)), circle);
        let parts = [sweep, sweep - 360.0].map(|sweep| arc((x, y), radius, start, sweep));
        assert_eq!(paint(&parts.map(&style)), circle);
    }
}

#[test]
fn a_thick_rounded_outline_is_the_filled_shape_less_a_smaller_one() {
    let random = &mut Rng::with_seed(3);
    for _ in 0..ROUNDS {
        let (width, height) = (random.i32(30..128), random.i32(30..64));
        let radius = random.i32(1..15);
        let thickness = random.i32(1..12);
        let inset = |margin: i32| {
            let area = boxed(
                "rect",
                margin,
                margin,
                width - 2 * margin,
                height - 2 * margin,
            );
            area.with("radius", (radius - margin).max(0))
        };
        let expected = paint(&[
            filled(inset(0)),
            filled(inset(thickness - 1)).with("ink", "off"),
            inset(thickness - 1),
        ]);
        assert_eq!(paint(&[inset(0).with("thickness", thickness)]), expected);
    }
}

#[test]
fn an_arc_is_the_part_of_its_circle_between_its_angles() {
    let random = &mut Rng::with_seed(4);
    for _ in 0..ROUNDS {
        let style = any_style(random);
        let centre = any_point(random);
        let radius = random.i32(0..70);
        let start = random.f64() * 2000.0 - 1000.0;
        let sweep = random.f64() * 360.0;
        let picture = paint(&[style(arc(centre, radius, start, sweep))]);
        let circle = paint(&[style(round("circle", centre, radius))]);
        for dot in every_dot() {
            let (x, y) = offset(centre, dot);
            let turned = (x.atan2(-y).to_degrees() - start).rem_euclid(360.0);
            let degrees_outside = f64::min(turned - sweep, 360.0 - turned);
            let dots_outside = degrees_outside.min(90.0).to_radians().sin() * x.hypot(y);
            if degrees_outside <= 0.0 {
                assert_eq!(is_on(&picture, dot), is_on(&circle, dot), "{picture:?}");
            } else if dots_outside > 0.75 {
                assert!(!is_on(&picture, dot), "{dot:?}{picture:?}");
            }
        }
    }
}

/// Whether each dot is inside, row by row, as the rasteriser of the outline fonts has it.
fn inside_by_zeno(corners: &[Point]) -> Vec<bool> {
    use zeno::PathBuilder;

    let middle = |(x, y): Point| [x as f32 + 0.5, y as f32 + 0.5];
    let mut path: Vec<zeno::Command> = Vec::new();
    path.move_to(middle(corners[0]));
    for &corner in &corners[1..] {
        path.line_to(middle(corner));
    }
    path.close();
    let mut mask = zeno::Mask::new(&path);
    let (coverage, _) = mask.style(zeno::Fill::EvenOdd).size(128, 64).render();
    coverage.iter().map(|&level| level > 127).collect()
}

#[test]
fn a_polygon_is_its_lines_and_as_much_of_its_inside_as_its_thickness_reaches() {
    let random = &mut Rng::with_seed(5);
    for _ in 0..ROUNDS / 2 {
        let corners = any_points(random);
        let next = corners.iter().cycle().skip(1);
        let sides = corners
            .iter()
            .zip(next)
            .map(|(&from, &to)| line(from, to, 1));
        let outline = paint(&sides.collect::<Vec<_>>());
        assert_eq!(paint(&[polygon(&corners)]), outline);

        let thickness = random.i32(2..9);
        let thick = paint(&[polygon(&corners).with("thickness", thickness)]);
        let solid = paint(&[filled(polygon(&corners))]);
        let inside = inside_by_zeno(&corners);
        for dot in every_dot() {
            let depth = distance_to_outline(dot, &corners);
            if depth > 0.75 {
                let is_inside = inside[(dot.1 * 128 + dot.0) as usize];
                assert_eq!(is_on(&solid, dot), is_inside, "{dot:?}{solid:?}");
            }
            let past_the_edge = depth - (f64::from(thickness) - 0.5);
            if past_the_edge.abs() > 0.75 {
                let is_expected = is_on(&solid, dot) && past_the_edge < 0.0;
                assert_eq!(is_on(&thick, dot), is_expected, "{dot:?}{thick:?}");
            }
            assert!(is_on(&solid, dot) || !is_on(&outline, dot), "{solid:?}");
        }
    }
}

#[test]
fn every_ink_paints_the_same_dots_and_none_twice() {
    let ground = filled(boxed("rect", 0, 0, 128, 64));
    for shape in (0..ROUNDS as u64).flat_map(|seed| each_shape(seed, 0)) {
        let inked = |ink: &str| shape.clone().with("ink", ink);
        assert_eq!(paint(&[inked("invert")]), paint(&[inked("on")]));
        assert_eq!(
            paint(&[ground.clone(), inked("off")]),
            paint(&[ground.clone(), inked("invert")])
        );
    }
}

#[test]
fn clipping_changes_no_visible_dot() {
    let mut fonts = fonts();
    for seed in 0..ROUNDS as u64 {
        for (clipped, whole) in each_shape(seed, 0).into_iter().zip(each_shape(seed, 120)) {
            let large = paint_with(&mut fonts, 380, 320, &[whole]).unwrap();
            assert_eq!(paint(&[clipped]), large.crop(Rect::new(120, 120, 128, 64)));
        }
    }
}

#[test]
fn shapes_two_billion_dots_across_are_exact() {
    const MIN: i32 = i32::MIN;
    const MAX: i32 = i32::MAX;
    let check = |shape: Entry, is_expected: fn(i64, i64) -> bool| {
        assert_eq!(paint(&[shape]), Bitmap::from_fn(128, 64, is_expected));
    };
    check(line((MIN, MIN), (MAX, MAX), 2), |x, y| (x - y).abs() <= 1);
    check(line((9, MIN), (9, MAX), MAX), |_, _| true);
    let triangle = polygon(&[(MIN, MIN), (MAX, MAX), (MIN, MAX)]);
    check(filled(triangle.clone()), |x, y| y >= x);
    check(triangle.clone().with("thickness", MAX), |x, y| y >= x);
    check(triangle.with("thickness", 2), |x, y| {
        (x..x + 3).contains(&y)
    });
    let quarter = arc((64, MAX), MAX - 7, 0.0, 90.0).with("thickness", 2);
    check(quarter, |x, y| x >= 64 && (7..9).contains(&y));
    check(
        filled(arc((-MAX / 2, -MAX / 2), MAX, 135.0, 10.0)),
        |x, y| y >= x,
    );
    let slab = boxed("rect", -MAX / 2, 5, MAX, MAX).with("radius", MAX);
    check(slab, |_, y| y == 5);
    let spun = arc((30, 30), 20, 360.0 * 2_f64.powi(900), 90.0);
    assert_eq!(paint(&[spun]), paint(&[arc((30, 30), 20, 0.0, 90.0)]));
}

#[test]
fn a_sector_of_next_to_no_angle_is_a_radius() {
    let picture = paint(&[filled(arc((30, 30), 20, 90.0, 0.001))]);
    assert_eq!(picture, paint(&[line((30, 30), (50, 30), 1)]));
    assert_eq!(dots_on(&picture), 21);
}

#[test]
fn a_wrong_shape_is_refused_with_the_cause_and_the_cure() {
    let points = |numbers: &[f64]| Entry::new("polygon").with("points", numbers.to_vec());
    let cases: [(Entry, &[&str]); 8] = [
        (line((0, 0), (1, 1), 0), &["\"thickness\" is 0", "from 1"]),
        (arc((0, 0), 1, 0.0, f64::NAN), &["\"sweep\" is NaN"]),
        (points(&[0.0; 4]), &["points is 2", "at least 3"]),
        (points(&[0.0; 7]), &["odd", "an x and a y"]),
        (points(&[1.5; 6]), &["holds 1.5", "whole number"]),
        (points(&[3e9; 6]), &["holds 3000000000", "2147483647"]),
        (points(&[0.0; 2050]), &["LimitExceeded", "1025", "1024"]),
        (
            boxed("rect", 0, 0, 9, 9).with("radius", -1),
            &["\"radius\" is -1"],
        ),
    ];
    for (entry, phrases) in cases {
        assert_says(refusal(entry), phrases);
    }
}

#[test]
fn a_batch_limits_its_polygons_points_and_its_dials() {
    let dial = boxed("dial", 0, 0, 9, 9).with("value", 0);
    for (entry, most) in [(polygon(&[(0, 0); 512]), 2), (dial, 128)] {
        let batch_of = |count| paint_with(&mut fonts(), 128, 64, &vec![entry.clone(); count]);
        assert!(batch_of(most).is_ok());
        assert_says(
            batch_of(most + 1).unwrap_err().message,
            &["Split the batch"],
        );
    }
}
