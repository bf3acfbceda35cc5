//! What must stay the same while readings change.

use std::time::Duration;

use serde_json::{Value, json};

use super::{TestScreen, boxes};
use crate::layout::TextSizes;
use crate::raster::Rect;

#[test]
fn a_gauge_stays_put_while_the_number_beside_it_changes_width() {
    let bar = |screen: &mut TestScreen, reading: &str| {
        let rows = json!([[reading, {"op": "bar", "value": 1}, reading]]);
        boxes(&screen.show_json(&rows), "bar")
    };
    for readings in [
        ["--%", "7%", "42%", "100%"],
        ["9.5", "-12.0", "100.0", "0.1"],
        ["0:59", "9:59", "10:00", "59:59"],
        ["1.2G", "345M", "12K", "9.9G"],
    ] {
        let mut screen = TestScreen::new(128, 64);
        let bars = readings.map(|reading| bar(&mut screen, reading));
        assert!(
            bars.iter().all(|bar| *bar == bars[0]),
            "{readings:?}: {bars:?}"
        );
    }
}

#[test]
fn a_marquee_goes_on_when_its_neighbour_changes_width_or_a_row_appears_above_it() {
    let title = json!({"text": "A title that is much too long for its row", "marquee": true});
    let start_after = |later: Value, y: i64| {
        let mut screen = TestScreen::new(128, 16);
        screen.show_json(&json!([[title, "9:59"]]));
        screen.now = Duration::from_secs(3);
        screen.show_json(&later);
        screen.canvas.dots().crop(Rect::new(0, y, 80, 8))
    };
    let undisturbed = start_after(json!([[title, "9:59"]]), 0);
    assert_eq!(start_after(json!([[title, "10:00"]]), 0), undisturbed);
    assert_eq!(start_after(json!(["new", [title, "9:59"]]), 8), undisturbed);
}

#[test]
fn a_clock_and_changing_numbers_are_not_measured_again() {
    let mut screen = TestScreen::new(128, 64);
    let mut measured_after = |number: i32, day: &str| {
        screen.show_json(&json!([
            [day, format!("{number}:00")],
            [format!("温度 {number}°C"), {"op": "bar", "value": number}],
            {"text": format!("{number} W"), "font": "largest"},
        ]));
        screen.measured
    };
    let at_first = measured_after(0, "Mon");
    assert!(
        (1..1500)
            .step_by(37)
            .all(|number| measured_after(number, "Tuesday") == at_first)
    );
}

#[test]
fn the_sizes_that_are_kept_are_bounded() {
    let mut screen = TestScreen::new(128, 64);
    let rows = json!(["a"]);
    screen.show_json(&rows);
    let at_first = screen.measured;
    let mut measured_after = |change: fn(&mut TextSizes)| {
        change(&mut screen.sizes);
        screen.sizes.trim();
        screen.show_json(&rows);
        screen.measured
    };
    assert_eq!(measured_after(|_| {}), at_first);
    let flood =
        |sizes: &mut TextSizes| (0..10_000).for_each(|n| sizes.learn("4x6", n.to_string(), (1, 1)));
    assert_eq!(measured_after(flood), 2 * at_first);
}

#[test]
fn a_frame_with_no_reading_draws_as_itself() {
    let frame = |value| TestScreen::new(64, 8).show_json(&json!([{"op": "bar", "value": value}]));
    assert_eq!(frame(None).entries, frame(None).entries);
    assert_ne!(frame(None).entries, frame(Some(1)).entries);
}
