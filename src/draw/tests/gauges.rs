//! Gauges without a reading, and graphs that fit their values.

use crate::raster::Rect;
use crate::request::Entry;
use fastrand::Rng;

use crate::support::entries::{assert_picture, boxed, paint, refusal};
use crate::support::{assert_says, dots_on};

fn without_reading(gauge: Entry) -> Entry {
    gauge.with("value", f64::NAN).with("gaps", true)
}

fn fitted(width: i32, height: i32, values: &[f64]) -> Entry {
    let graph = boxed("graph", 0, 0, width, height).with("values", values.to_vec());
    graph.with("fit", true).allowing_gaps()
}

#[test]
#[rustfmt::skip]
fn a_bar_without_a_reading_is_striped() {
    assert_picture(&[without_reading(boxed("bar", 0, 0, 16, 7))], &[
        "################",
        "#..............#",
        "#.#...#...#....#",
        "#....#...#...#.#",
        "#...#...#...#..#",
        "#..............#",
        "################",
    ]);
}

#[test]
fn no_value_gives_the_look_of_no_reading_on_a_bar_of_any_thickness() {
    for (width, height) in (1..9).flat_map(|thickness| [(20, thickness), (thickness, 20)]) {
        let bar = || boxed("bar", 0, 0, width, height);
        let striped = paint(&[without_reading(bar())]);
        assert!((0..=100).all(|value| paint(&[bar().with("value", value)]) != striped));
    }
}

#[test]
fn a_dial_without_a_reading_keeps_all_but_its_needle() {
    let dial = || boxed("dial", 0, 0, 64, 48);
    let bare = paint(&[without_reading(dial())]);
    let (low, high) = (
        paint(&[dial().with("value", 10)]),
        paint(&[dial().with("value", 90)]),
    );
    for (x, y) in (0..64).flat_map(|x| (0..48).map(move |y| (x, y))) {
        assert_eq!(bare.get(x, y), low.get(x, y) && high.get(x, y), "{x},{y}");
    }
}

#[test]
fn a_nan_must_be_asked_for_and_infinity_is_never_a_reading() {
    for op in ["bar", "dial"] {
        let gauge = |value: f64| boxed(op, 0, 0, 9, 9).with("value", value);
        assert_says(refusal(gauge(f64::NAN)), &["NaN", "\"gaps\""]);
        assert_says(refusal(gauge(f64::INFINITY).with("gaps", true)), &["inf"]);
    }
}

#[test]
fn a_bar_of_no_length_is_empty() {
    let bar = |value: i32| boxed("bar", 0, 0, 40, 8).with("value", value);
    assert_eq!(paint(&[bar(83).with("max", 0)]), paint(&[bar(0)]));
    assert_says(
        refusal(bar(5).with("min", 5).with("max", 5)),
        &["less than"],
    );
}

#[test]
#[rustfmt::skip]
fn a_fitted_graph_keeps_peaks_dips_and_gaps() {
    let nan = f64::NAN;
    let values = [2.0, 4.0, 2.0, 2.0, 2.0, nan, nan, nan, 2.0, 2.0, 1.0, 2.0];
    let graph = || fitted(6, 5, &values).with("min", 0);
    assert_picture(&[graph()], &[
        "#.....",
        "##....",
        "###.##",
        ".....#",
        "......",
    ]);
    assert_picture(&[graph().with("style", "columns").with("max", 5)], &[
        "......",
        "#.....",
        "#.....",
        "###.#.",
        "###.##",
    ]);
}

#[test]
fn a_spike_shows_wherever_it_is_among_any_number_of_values() {
    let mut random = Rng::with_seed(0);
    for count in [129, 145, 1000, 86_400] {
        for place in [0, random.usize(..count), count - 1] {
            let mut values = vec![1.0; count];
            values[place] = 9.0;
            for style in ["line", "columns"] {
                let picture = paint(&[fitted(128, 20, &values).with("style", style)]);
                let near = (place * 128 / count) as i64;
                assert!(picture.any_in(Rect::new(near, 0, 2, 1)), "{place}/{count}");
                assert_eq!(dots_on(&picture.crop(Rect::new(0, 0, 128, 1))), 1);
            }
        }
    }
}

#[test]
fn fitting_changes_nothing_while_each_value_has_a_dot() {
    let values = [3.0, 5.0, 4.0, 9.0];
    let plain = boxed("graph", 0, 0, 60, 30).with("values", values.to_vec());
    assert_eq!(paint(&[fitted(60, 30, &values)]), paint(&[plain]));
    assert_eq!(dots_on(&paint(&[fitted(0, 30, &values)])), 0);
}
