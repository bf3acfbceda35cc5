//! The needle gauge.

use crate::raster::{Bitmap, Ink, Rect};
use crate::request::Entry;
use fastrand::Rng;

use crate::support::entries::{assert_picture, at, boxed, paint, refusal};
use crate::support::{assert_says, dots_on};

fn dial(width: i32, height: i32, value: f64) -> Entry {
    boxed("dial", 0, 0, width, height).with("value", value)
}

#[test]
#[rustfmt::skip]
fn a_small_dial_has_a_rim_five_ticks_a_hub_and_a_needle() {
    assert_picture(&[dial(32, 24, 70.0)], &[
        "............#######.............",
        ".........###...#...###..........",
        ".......##......#......##........",
        "......#........#........#.......",
        ".....#...................#......",
        "....#.....................#.....",
        "...#.......................#....",
        "..#.........................#...",
        "..##.......................##...",
        ".#..##...............##..##..#..",
        ".#..................##.......#..",
        ".#.................##........#..",
        "#................###..........#.",
        "#.............#####...........#.",
        "#............#####............#.",
        "#............#####............#.",
        "#............#####............#.",
        "#.............###.............#.",
        "#.............................#.",
        ".#...........................#..",
        ".#...........................#..",
        ".#..##...................##..#..",
        "..##.......................##...",
        "..#.........................#...",
    ]);
}

#[test]
fn a_dial_replaces_what_was_in_its_box_and_touches_nothing_else() {
    let random = &mut Rng::with_seed(0);
    let ground = boxed("rect", 0, 0, 128, 64).with("fill", true);
    for _ in 0..500 {
        let (x, y) = (random.i32(0..20), random.i32(0..10));
        let (width, height) = (random.i32(0..108), random.i32(0..54));
        let dial = boxed("dial", x, y, width, height).with("value", random.i32(0..=100));
        let area = Rect::new(x.into(), y.into(), width.into(), height.into());
        let alone = paint(std::slice::from_ref(&dial));
        let inside = alone.crop(area);
        assert_eq!(dots_on(&inside), dots_on(&alone));

        let mut expected = paint(std::slice::from_ref(&ground));
        expected.pen().copy(&inside, area.x, area.y);
        assert_eq!(paint(&[ground.clone(), dial]), expected);
    }
}

#[test]
fn a_dial_fills_its_box_one_way_and_its_mirror_image_shows_the_opposite_value() {
    let random = &mut Rng::with_seed(1);
    for _ in 0..300 {
        let width = 2 * random.i32(8..64) + 1;
        let height = random.i32(12..=64);
        let value = f64::from(random.i32(0..=100));
        let picture = paint(&[dial(width, height, value)]);
        let last = i64::from(width) - 1;
        let mirrored = Bitmap::from_fn(128, 64, |x, y| picture.get(last - x, y));
        assert_eq!(mirrored, paint(&[dial(width, height, 100.0 - value)]));

        let reaches_the_side = picture.any_in(Rect::new(0, 0, 1, 64));
        let reaches_the_top = picture.any_in(Rect::new(0, 0, 128, 1));
        assert!(reaches_the_side || reaches_the_top, "{picture:?}");
    }
}

#[test]
fn the_needle_points_at_its_share_of_the_scale() {
    // The size, the hub and the sweep.
    let faces = [
        ((128, 64), (63, 57), 180.0),
        ((64, 48), (31, 31), 240.0),
        ((64, 64), (31, 36), 270.0),
    ];
    for ((width, height), (hub_x, hub_y), sweep) in faces {
        for value in 0..=100 {
            let mut picture = paint(&[dial(width, height, value.into())]);
            let angle = (f64::from(value) / 100.0 - 0.5) * sweep;
            let (sine, cosine) = f64::sin_cos(angle.to_radians());
            let x = hub_x + (14.0 * sine).round() as i64;
            let y = hub_y - (14.0 * cosine).round() as i64;
            assert!(picture.get(x, y), "{value}{picture:?}");

            // Nothing else lies at that distance.
            picture.pen().fill(Rect::new(x - 3, y - 3, 7, 7), Ink::Off);
            let circle = at("circle", hub_x as i32, hub_y as i32).with("radius", 14);
            let before = picture.clone();
            picture.pen().stamp(&paint(&[circle]), 0, 0, Ink::Off);
            assert_eq!(picture, before);
        }
    }
}

#[test]
fn the_range_scales_the_value_and_the_needle_stops_at_its_ends() {
    let showing = |value: f64| paint(&[dial(64, 48, value)]);
    let ranged = dial(64, 48, -5.0).with("min", -10).with("max", 10);
    assert_eq!(paint(&[ranged]), showing(25.0));
    assert_eq!(showing(f64::MAX), showing(100.0));
    assert_eq!(showing(-1.0), showing(0.0));
    assert_says(refusal(dial(9, 9, 0.0).with("max", 0)), &["less than"]);
    assert_says(refusal(dial(4097, 9, 0.0)), &["LimitExceeded", "4096"]);
}
