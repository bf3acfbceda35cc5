use crate::raster::{Bitmap, Rect};
use crate::request::Entry;
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::{Circle, PrimitiveStyle};
use fastrand::Rng;

use crate::support::entries::{assert_picture, at, boxed, fonts, paint, paint_with, refusal, text};
use crate::support::{assert_says, blank, dots_on, random};

fn line(x0: i32, y0: i32, x1: i32, y1: i32) -> Entry {
    Entry::new("line")
        .with("x0", x0)
        .with("y0", y0)
        .with("x1", x1)
        .with("y1", y1)
}

fn circle(x: i32, y: i32, radius: i32) -> Entry {
    at("circle", x, y).with("radius", radius)
}

#[test]
fn pixels_take_each_ink() {
    let entries = [
        boxed("rect", 0, 0, 2, 1),
        at("pixel", 0, 0).with("ink", "off"),
        at("pixel", 2, 0).with("ink", "invert"),
        at("pixel", 4, 0),
        at("pixel", -1, 0),
    ];
    assert_picture(&entries, &[".##.#"]);
}

#[test]
#[rustfmt::skip]
fn a_line_includes_both_ends_and_is_the_same_both_ways() {
    for entry in [line(0, 0, 6, 2), line(6, 2, 0, 0)] {
        assert_picture(&[entry], &[
            "##.....",
            "..###..",
            ".....##",
        ]);
    }
}

#[test]
#[rustfmt::skip]
fn rect_is_clipped_at_the_left_edge_and_inverts_its_corners_once() {
    assert_picture(&[boxed("rect", -1, 0, 4, 3).with("ink", "invert")], &[
        "###.",
        "..#.",
        "###.",
    ]);
}

#[test]
#[rustfmt::skip]
fn circles_are_about_their_centre() {
    assert_picture(&[circle(3, 3, 3).with("ink", "invert"), circle(10, 3, 2).with("fill", true), circle(15, 3, 1), circle(18, 3, 0)], &[
        "..###..............",
        ".#...#...###.......",
        "#.....#.#####..#...",
        "#.....#.#####.#.#.#",
        "#.....#.#####..#...",
        ".#...#...###.......",
        "..###..............",
    ]);
}

#[test]
fn discs_match_those_of_embedded_graphics() {
    for radius in 0..80 {
        let mut expected = blank();
        Circle::with_center(Point::new(50, 30), 2 * radius + 1)
            .into_styled(PrimitiveStyle::with_fill(BinaryColor::On))
            .draw(&mut expected.pen())
            .unwrap();
        assert_eq!(
            paint(&[circle(50, 30, radius as i32).with("fill", true)]),
            expected
        );
    }
}

#[test]
fn clipping_changes_no_visible_dot() {
    let mut random = Rng::with_seed(0);
    let mut fonts = fonts();
    for _ in 0..500 {
        let [a, b, c, d] = [(); 4].map(|()| random.i32(-150..250));
        let shapes = |by: i32| {
            [
                line(a + by, b + by, c + by, d + by),
                circle(a + by, b + by, c.abs()),
                boxed("rect", c + by, d + by, a.abs(), b.abs()).with("ink", "invert"),
            ]
        };
        assert_eq!(
            paint(&shapes(0)),
            paint_with(&mut fonts, 600, 600, &shapes(200))
                .unwrap()
                .crop(Rect::new(200, 200, 128, 64))
        );
    }
}

#[test]
fn shapes_two_billion_dots_across_are_exact() {
    assert_eq!(
        paint(&[line(i32::MIN, i32::MIN, i32::MAX, i32::MAX)]),
        Bitmap::from_fn(128, 64, |x, y| x == y)
    );
    assert_eq!(
        paint(&[line(i32::MAX, 5, i32::MIN, 5)]),
        Bitmap::from_fn(128, 64, |_, y| y == 5)
    );
    assert_eq!(
        paint(&[circle(64, i32::MAX, i32::MAX - 7)]),
        Bitmap::from_fn(128, 64, |_, y| y == 7)
    );
    assert_eq!(
        dots_on(&paint(&[circle(0, 0, i32::MAX).with("fill", true)])),
        8192
    );
    assert_eq!(
        paint(&[
            boxed("rect", i32::MAX, i32::MAX, i32::MAX, i32::MAX),
            text(i32::MIN, i32::MAX, "x")
        ]),
        blank()
    );
}

#[test]
#[rustfmt::skip]
fn a_bitmap_is_padded_rows_and_replaces_what_is_under_it() {
let under = boxed("rect", 0, 1, 12, 1);
let bitmap = boxed("bitmap", 1, 0, 9, 2).with("rows", vec![0xc1_u8, 0xff, 0x20, 0x7f]);
    assert_picture(&[under.clone(), bitmap.clone()], &[
        ".##.....##..",
        "#..#......##",
    ]);
    assert_picture(&[under, bitmap.with("ink", "invert")], &[
        ".##.....##..",
        "###.########",
    ]);
}

#[test]
#[rustfmt::skip]
fn scroll_moves_right_and_down_and_clear_clears() {
    let (square, scroll) = (boxed("rect", 0, 0, 3, 3), |dx: i32, dy: i32| Entry::new("scroll").with("dx", dx).with("dy", dy));
    assert_picture(&[square.clone(), scroll(2, 1)], &[
        "....",
        "..##",
        "..#.",
    ]);
    assert_eq!(paint(&[square.clone(), scroll(i32::MIN, 0)]), blank());
    assert_eq!(paint(&[square, Entry::new("clear")]), blank());
}

#[test]
#[rustfmt::skip]
fn bars_fill_rightwards_or_upwards_and_clear_themselves() {
    let bar = |value: f64| boxed("bar", 0, 0, 12, 6).with("value", value);
    assert_picture(&[bar(900.0), bar(37.5), boxed("bar", 13, 0, 3, 6).with("value", 0.5).with("max", 1)], &[
        "############.###",
        "#..........#.#.#",
        "#.###......#.#.#",
        "#.###......#.###",
        "#..........#.###",
        "############.###",
    ]);
}

#[test]
#[rustfmt::skip]
fn graphs_are_lines_or_columns() {
    let graph = |values: &[f64]| boxed("graph", 0, 0, 8, 4).with("values", values.to_vec());
    assert_picture(&[graph(&[9.0]), graph(&[10.0, 10.0, 13.0, 12.0, 11.0, 10.0, 10.0, 11.2])], &[
        "..#.....",
        "..##....",
        "..#.#..#",
        "##...##.",
    ]);
    assert_picture(&[graph(&[1.0, 4.0, 2.0]).with("style", "columns")], &[
        "...##...",
        "...##...",
        "...##.##",
        "##.##.##",
    ]);
    assert_picture(&[graph(&[0.0, 99.0]).with("min", 0).with("max", 3)], &[
        "......##",
        "....##..",
        "..##....",
        "##......",
    ]);
    assert_picture(&[graph(&[7.0, 7.0])], &["........", "########", "........", "........"]);
}

#[test]
fn a_qr_code_takes_the_largest_scale_and_what_quiet_zone_is_left() {
    // "Hi" is 21 modules a side, and starts with a finder pattern 7 wide.
    for (size, scale, margin) in [(64, 3, 0), (62, 2, 8), (45, 2, 1), (21, 1, 0)] {
        let picture = paint(&[
            boxed("rect", 0, 0, 128, 64).with("fill", true),
            at("qr", 0, 0).with("text", "Hi").with("size", size),
        ]);
        assert_eq!(
            picture.strip(margin, 0) as u32 & ((2 << (margin + 7 * scale)) - 1),
            ((1 << (7 * scale)) - 1) << margin,
            "{picture:?}"
        );
    }
}

#[test]
fn a_wrong_entry_is_refused_with_the_cause_and_the_cure() {
    let cases: Vec<(Entry, &[&str])> = vec![
        (
            Entry::new("circel"),
            &[
                "InvalidArgument",
                "Entry 0",
                "\"circel\"",
                "Did you mean \"circle\"?",
            ],
        ),
        (Entry::default(), &["\"op\" is missing"]),
        (
            at("rect", 0, 0).with("widht", 1),
            &["no field \"widht\"", "Did you mean \"width\"?"],
        ),
        (at("circle", 0, 0), &["\"radius\" is missing"]),
        (circle(0, 0, -1), &["\"radius\" is -1", "from 0"]),
        (
            Entry::new("pixel").with("x", "1").with("y", 1),
            &["\"x\" is the string \"1\"", "whole number"],
        ),
        (
            Entry::new("pixel").with("x", 1.5).with("y", 1),
            &["\"x\" is 1.5"],
        ),
        (
            Entry::new("pixel").with("x", 1_i64 << 40).with("y", 1),
            &["2147483647"],
        ),
        (
            at("pixel", 0, 0).with("ink", "red"),
            &["\"on\", \"off\" or \"invert\""],
        ),
        (
            boxed("bitmap", 0, 0, 9, 2).with("rows", vec![0_u8; 3]),
            &["has 3 bytes", "take 4"],
        ),
        (
            boxed("bitmap", 0, 0, i32::MAX, i32::MAX).with("rows", vec![0_u8]),
            &["LimitExceeded", "2048"],
        ),
        (text(0, 0, &"x".repeat(4097)), &["LimitExceeded", "4096"]),
        (
            text(0, 0, "x").with("font", "6x11"),
            &["NotFound", "Did you mean \"6x10\"?"],
        ),
        (
            text(0, 0, "x").with("font", "../../etc/passwd"),
            &["NotFound"],
        ),
        (
            boxed("bar", 0, 0, 9, 9).with("value", f64::NAN),
            &["\"value\" is NaN"],
        ),
        (
            boxed("bar", 0, 0, 9, 9).with("value", 1).with("min", 100),
            &["less than \"max\""],
        ),
        (
            boxed("graph", 0, 0, 9, 9).with("values", vec![1.0, f64::NAN]),
            &["NaN"],
        ),
        (
            at("qr", 0, 50).with("text", "Hi"),
            &["needs 21x21", "room for 14x14"],
        ),
    ];
    for (entry, phrases) in cases {
        assert_says(refusal(entry), phrases);
    }
}

#[test]
fn a_batch_has_limits_of_its_own() {
    let repeated = |entry: &Entry, count: usize| {
        paint_with(&mut fonts(), 128, 64, &vec![entry.clone(); count])
            .err()
            .map(|refusal| refusal.message)
    };
    for (entry, most) in [
        (at("pixel", 0, 0), 4096),
        (text(0, 0, &"x".repeat(4096)), 4),
        (at("qr", 0, 0).with("text", "x"), 8),
    ] {
        assert_eq!(repeated(&entry, most), None);
        assert_says(repeated(&entry, most + 1).unwrap(), &["Split the batch"]);
    }
}

#[test]
fn random_entries_paint_or_are_refused_and_never_panic() {
    let mut random = Rng::with_seed(0);
    let mut fonts = fonts();
    let mut painted = 0;
    for _ in 0..40_000 {
        let mut entry = random::entry(&mut random);
        if entry.get("text").is_some() && random.u8(..6) == 0 {
            entry = entry.with("speed", random.i32(1..300));
        }
        let (width, height) = random
            .choice([(128, 64), (64, 192), (1, 1), (7, 65)])
            .unwrap();
        painted += usize::from(
            paint_with(
                &mut fonts,
                width,
                height,
                &[entry, random::entry(&mut random)],
            )
            .is_ok(),
        );
    }
    assert!((10_000..39_000).contains(&painted), "{painted}");
}
