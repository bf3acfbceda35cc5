//! Where things go.

use serde_json::{Value, json};

use super::{TestScreen, boxes, list};
use crate::layout::{DecodedPicture, Row, Widget, rows_from_json};
use crate::raster::{Bitmap, Rect};
use crate::request::{Entry, Reason};

fn text(x: i32, y: i32, text: &str) -> Entry {
    Entry::new("text")
        .with("x", x)
        .with("y", y)
        .with("text", text)
}

fn bar(value: f64, area: Rect) -> Entry {
    Entry::covering("bar", area)
        .with("value", value)
        .with("gaps", true)
}

#[track_caller]
fn assert_looks_as(screen: &mut TestScreen, entries: &[Entry]) {
    let expected = screen.painted(entries);
    assert_eq!(*screen.canvas.dots(), expected);
}

#[track_caller]
fn assert_picture(rows: &[Row], art: &[&str]) {
    let (width, height) = (art[0].len() as i64, art.len() as i64);
    let is_on = |x: i64, y: i64| art[y as usize].as_bytes()[x as usize] == b'#';
    let mut screen = TestScreen::new(width, height);
    screen.show(rows, 0);
    assert_eq!(*screen.canvas.dots(), Bitmap::from_fn(width, height, is_on));
}

#[test]
fn a_rows_first_text_is_at_the_left_and_its_last_at_the_right() {
    let mut screen = TestScreen::new(128, 64);
    screen.show_json(&json!([["pi", "12:30"], [], "alone", ["a", "b", "c"]]));
    let top = [text(0, 0, "pi"), text(98, 0, "12:30"), text(0, 8, "alone")];
    let three = [text(0, 16, "a"), text(61, 16, "b"), text(122, 16, "c")];
    assert_looks_as(&mut screen, &[top, three].concat());
}

#[test]
fn shapes_find_their_own_place_in_a_row() {
    let rows = json!([
        [{"op": "circle", "radius": 2, "fill": true}, {"op": "bar", "value": 50, "height": 3}],
        {"op": "line"},
        {"op": "graph", "values": [1, 2, 4], "style": "columns"},
    ]);
    assert_picture(
        &rows_from_json(&rows).unwrap(),
        &[
            ".###................",
            "#####..#############",
            "#####..#######.....#",
            "#####..#############",
            ".###................",
            "....................",
            "####################",
            "....................",
            "..............######",
            "..............######",
            "..............######",
            "..............######",
            ".......######.######",
            ".......######.######",
            "######.######.######",
            "######.######.######",
        ],
    );
}

#[test]
fn gauges_of_neighbouring_rows_line_up_and_charts_share_the_height() {
    let gauge = |op| json!({"op": op, "value": 5});
    let frame = TestScreen::new(128, 64).show_json(&json!([
        ["CPU", gauge("bar"), "5%"],
        ["Memory", gauge("bar")],
        {"op": "graph", "values": [1]},
        [gauge("dial"), gauge("dial")],
    ]));
    assert_eq!(
        boxes(&frame, "bar"),
        [Rect::new(40, 0, 60, 7), Rect::new(40, 8, 60, 7)]
    );
    assert_eq!(boxes(&frame, "graph"), [Rect::new(0, 16, 128, 23)]);
    assert_eq!(
        boxes(&frame, "dial"),
        [Rect::new(0, 40, 62, 24), Rect::new(66, 40, 62, 24)]
    );
}

#[test]
fn a_given_size_overrules_the_sharing() {
    let frame = TestScreen::new(128, 64).show_json(&json!([
        [{"op": "dial", "value": 1, "width": 30, "height": 20}, {"op": "dial", "value": 1, "height": 20}],
        {"op": "graph", "values": [1]},
    ]));
    assert_eq!(
        boxes(&frame, "dial"),
        [Rect::new(0, 0, 30, 20), Rect::new(34, 0, 94, 20)]
    );
    assert_eq!(boxes(&frame, "graph"), [Rect::new(0, 20, 128, 44)]);
}

#[test]
fn only_the_longest_text_of_a_row_is_cut() {
    let mut screen = TestScreen::new(128, 8);
    screen.show_json(&json!([["S1", "Frankfurt Airport Terminal", "12"]]));
    let expected = [
        text(0, 0, "S1"),
        text(16, 0, "Frankfurt Airpo…"),
        text(116, 0, "12"),
    ];
    assert_looks_as(&mut screen, &expected);
}

#[test]
fn a_text_that_wraps_moves_the_next_row_down() {
    let mut screen = TestScreen::new(60, 64);
    screen.show_json(&json!([{"text": "one two three four", "wrap": true}, "next"]));
    assert_looks_as(&mut screen, &[text(0, 0, "one two\nthree four\nnext")]);
}

#[test]
fn a_list_has_columns_and_turns_its_pages_between_rows_that_stay() {
    let trains = list(&json!([
        ["S1", "Ulm", 3],
        ["RE12", "Aachen", 14],
        ["U", "Zoo", 120]
    ]));
    let fixed = |words| Row::Widgets(vec![Widget::text(words)]);
    let rows = [fixed("top"), trains, fixed("end")];
    let mut screen = TestScreen::new(128, 36);
    let frame = [text(0, 0, "top"), text(0, 24, "end")];
    let first = [
        text(0, 8, "S1\nRE12"),
        text(28, 8, "Ulm\nAachen"),
        text(116, 8, " 3\n14"),
    ];
    let second = [text(0, 8, "U"), text(28, 8, "Zoo"), text(110, 8, "120")];
    for (page, items) in [(0, &first), (1, &second), (2, &first)] {
        assert_eq!(screen.show(&rows, page).pages, 2);
        assert_looks_as(&mut screen, &[&frame[..], items].concat());
    }
}

#[test]
fn rows_that_do_not_fit_go_to_another_page() {
    let rows = rows_from_json(&json!(["a", "b", "c"])).unwrap();
    let mut screen = TestScreen::new(20, 20);
    assert_eq!(screen.show(&rows, 1).pages, 2);
    assert_looks_as(&mut screen, &[text(0, 0, "c")]);
}

#[test]
fn a_widget_that_is_placed_by_hand_is_passed_on_as_it_is_and_takes_no_room() {
    let mut screen = TestScreen::new(64, 16);
    let frame = screen.show_json(&json!([{"text": "far", "x": 30, "y": 3}, "a"]));
    assert_eq!(frame.entries[1].0.len(), 4);
    assert_looks_as(&mut screen, &[text(30, 3, "far"), text(0, 0, "a")]);
}

#[test]
fn a_widget_that_draw_would_refuse_shows_no_reading_and_the_rest_goes_on() {
    let mut screen = TestScreen::new(128, 64);
    let frame = screen.show_json(&json!([
        {"op": "bar", "value": 5, "min": 10, "max": 1},
        {"text": "lost", "font": "no-such-font"},
        {"op": "qr", "text": "too small", "x": 100, "y": 40, "size": 9},
        {"op": "polygon", "points": [1, 2]},
        "fine",
    ]));
    let mut rows: Vec<usize> = frame.refusals.iter().map(|refusal| refusal.row).collect();
    rows.sort_unstable();
    assert_eq!(rows, [0, 1, 2, 3]);
    let blank_bar = bar(f64::NAN, Rect::new(0, 0, 128, 7));
    assert_looks_as(
        &mut screen,
        &[blank_bar, text(0, 8, "--\nfine"), text(100, 40, "--")],
    );
}

#[test]
fn a_screen_past_the_limits_of_a_batch_is_still_drawn() {
    let many = |widget: Value, count| json!([vec![widget; count], "fine"]);
    for rows in [
        many(
            json!({"op": "dial", "value": 1, "x": 0, "y": 9, "width": 9, "height": 9}),
            130,
        ),
        many(json!({"op": "qr", "text": "a", "x": 0, "y": 9}), 9),
        many(json!({"text": "a".repeat(4000), "x": 0, "y": 9}), 5),
    ] {
        let mut screen = TestScreen::new(128, 64);
        let frame = screen.show_json(&rows);
        assert_eq!(frame.refusals[0].error.reason, Reason::LimitExceeded);
        assert!(screen.canvas.dots().any_in(Rect::new(18, 0, 6, 8)));
    }
    let long = json!({"text": "word ".repeat(2000), "marquee": true, "font": "4x6"});
    let mut screen = TestScreen::new(128, 64);
    let short = json!({"text": "word ".repeat(20), "marquee": true, "font": "4x6"});
    let rows: Vec<Value> = [vec![long], vec![short; 9]].concat();
    assert_eq!(screen.show_json(&rows.into()).refusals, []);
    assert_eq!(screen.canvas.motion(screen.now).len(), 8);
}

#[test]
fn a_history_has_one_dot_for_each_reading() {
    let graph = Entry::new("graph").with("values", vec![1.0, f64::NAN, 2.0]);
    let rows = [Row::Widgets(vec![Widget::History(
        graph.with("style", "columns"),
    )])];
    assert_picture(&rows, &[".....#", "...#.#"]);
}

#[test]
fn a_picture_fills_its_own_row_but_keeps_its_size_beside_a_text() {
    let picture = Widget::Picture(DecodedPicture {
        fields: Entry::default(),
        size: (16, 16),
        dots: Bitmap::from_fn(16, 16, |_, _| true).into(),
    });
    let beside = Row::Widgets(vec![picture.clone(), Widget::text("Sunny")]);
    let frame = TestScreen::new(128, 64).show(&[beside, Row::Widgets(vec![picture])], 0);
    assert_eq!(frame.pictures, [Some((16, 16)), Some((128, 48))]);
    assert_eq!(
        boxes(&frame, "bitmap"),
        [Rect::new(0, 0, 16, 16), Rect::new(40, 16, 48, 48)]
    );
}

#[test]
fn the_largest_font_is_one_in_which_no_word_is_cut() {
    for (words, width, font, scale) in [
        ("7", 128, "10x20", 3),
        ("12:45", 128, "10x20", 2),
        ("12:45", 64, "10x20", 1),
        ("The washing is done", 128, "10x20", 1),
        ("Geschirrspülmaschine", 128, "6x13", 1),
    ] {
        let rows = [Row::Widgets(vec![Widget::largest_text(words)])];
        let entry = &TestScreen::new(width, 64).show(&rows, 0).entries[1];
        let chosen = (entry.get("font"), entry.get("scale"));
        assert_eq!(chosen, (Some(&font.into()), Some(&scale.into())), "{words}");
    }
}
