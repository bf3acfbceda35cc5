//! Seeded random screens, on any size of canvas.

use std::collections::BTreeSet;

use fastrand::Rng;
use serde_json::{Value, json};

use super::{TestScreen, boxes, list};
use crate::layout::fields::word;
use crate::layout::{Row, rows_from_json};
use crate::raster::{Bitmap, Rect};
use crate::text::{Fonts, measure};

const PIECES: [&str; 16] = [
    "CPU",
    " ",
    " ",
    "7",
    "100%",
    "21.5 °C",
    "Ärger",
    "Привет",
    "温度",
    "שלום",
    "e\u{301}",
    "\t",
    "\n",
    "\u{1b}[31m",
    "ﬁ→…",
    "a much longer piece of text",
];

fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

fn words(random: &mut Rng) -> String {
    (0..random.usize(..5))
        .map(|_| pick(random, &PIECES))
        .collect()
}

fn widget(random: &mut Rng) -> Value {
    let font = pick(random, &["4x6", "6x8", "10x20", "largest"]);
    let mut widget = match random.u8(..14) {
        0 => json!({"op": "bar", "value": 100}),
        1 => json!({"op": "bar", "value": null, "vertical": true}),
        2 => json!({"op": "dial", "value": 50}),
        3 => json!({"op": "graph", "values": [3, 1, 2], "style": "columns"}),
        4 => json!({"op": "qr", "text": "hello"}),
        5 => json!({"op": "circle", "fill": true}),
        6 => json!({"op": "line", "thickness": 2}),
        7 => return json!({"op": "bitmap", "width": 8, "height": 2, "rows": "ffff"}),
        8 => json!({"text": words(random), "marquee": true}),
        9 => json!({"text": words(random), "wrap": true, "align": "center"}),
        10 => json!({"text": words(random), "rotate": 90}),
        _ => json!({"text": words(random), "font": font}),
    };
    for side in ["width", "height"] {
        if random.u8(..8) == 0 {
            widget[side] = pick(random, &[0, 1, 9, 30, 70, 4000]).into();
        }
    }
    widget
}

fn row(random: &mut Rng) -> Row {
    let is_list = random.u8(..5) == 0;
    let count = if is_list { random.usize(..9) } else { 1 };
    let mut widgets = || Value::from_iter((0..random.usize(..5)).map(|_| widget(random)));
    let items = Value::from_iter((0..count).map(|_| widgets()));
    if is_list {
        list(&items)
    } else {
        rows_from_json(&items).unwrap().remove(0)
    }
}

/// The smallest rectangle around the dots that are on.
fn extent(dots: &Bitmap) -> Rect {
    let all = dots.bounds();
    let span = |on: Vec<i64>| {
        on.first()
            .map_or((0, 0), |first| (*first, on[on.len() - 1] + 1 - first))
    };
    let (x, width) = span(
        all.columns()
            .filter(|&x| dots.any_in(Rect { x, width: 1, ..all }))
            .collect(),
    );
    let (y, height) = span(
        all.rows()
            .filter(|&y| {
                dots.any_in(Rect {
                    y,
                    height: 1,
                    ..all
                })
            })
            .collect(),
    );
    Rect::new(x, y, width, height)
}

#[test]
fn draw_takes_every_page_and_nothing_covers_its_neighbour() {
    let mut screen = TestScreen::new(1, 1);
    for seed in 0..400 {
        let random = &mut Rng::with_seed(seed);
        let any = (random.i64(1..250), random.i64(1..130));
        screen.size = pick(random, &[(128, 64), (64, 128), (64, 64), any, any]);
        let rows: Vec<Row> = (0..random.usize(..7)).map(|_| row(random)).collect();
        let frame = screen.show(&rows, random.usize(..));

        let canvas = Rect::new(0, 0, screen.size.0, screen.size.1);
        for op in ["text", "bar", "dial", "graph", "rect", "bitmap"] {
            let is_inside = |area: &Rect| area.is_empty() || area.within(canvas) == *area;
            assert!(boxes(&frame, op).iter().all(is_inside), "seed {seed}");
        }
        let mut taken: Vec<Rect> = Vec::new();
        for entry in &frame.entries {
            let own = extent(&screen.painted(std::slice::from_ref(entry)));
            assert!(
                taken.iter().all(|other| other.within(own).is_empty()),
                "seed {seed}"
            );
            taken.push(own);
        }
    }
}

#[test]
fn every_row_and_every_item_shows_on_some_page() {
    for seed in 0..100 {
        let random = &mut Rng::with_seed(seed);
        let mut screen = TestScreen::new(64, random.i64(8..130));
        let mut names = 0..;
        let row = |_| {
            let count = pick(random, &[1, 1, 5, 17]);
            list(&names.by_ref().take(count).collect::<Vec<usize>>().into())
        };
        let rows: Vec<Row> = (0..seed % 7).map(row).collect();
        let mut shown = BTreeSet::new();
        for page in 0..screen.show(&rows, 0).pages {
            let entries = screen.show(&rows, page).entries;
            shown.extend(
                entries[1..]
                    .iter()
                    .map(|entry| word(entry, "text").to_owned()),
            );
        }
        assert_eq!(shown.len(), names.start, "seed {seed}");
    }
}

#[test]
fn a_text_is_given_the_size_that_the_daemon_measures() {
    let mut screen = TestScreen::new(1024, 256);
    let folder = "/usr/share/fonts/truetype/dejavu".into();
    screen.fonts = Fonts::new(&[folder], "/usr/share/unifont/unifont.hex".into());
    let random = &mut Rng::with_seed(1);
    for _ in 0..500 {
        let (text, font) = (
            words(random) + ".",
            pick(random, &["4x6", "9x15", "DejaVuSans:11"]),
        );
        let frame = screen.show_json(&json!([[{"text": text, "font": font}, {"op": "pixel"}]]));
        let (width, height) = measure(&mut screen.fonts, &text, font).unwrap();
        assert_eq!(
            boxes(&frame, "text"),
            [Rect::new(0, 0, width, height)],
            "{text:?} in {font}"
        );
    }
}

#[test]
fn a_text_in_the_largest_font_is_not_cut() {
    let mut screen = TestScreen::new(128, 64);
    let random = &mut Rng::with_seed(2);
    for _ in 0..300 {
        let word = |_| "m".repeat(random.usize(1..14)) + pick(random, &[" ", " ", "-", ""]);
        let text: String = (0..8).map(word).collect();
        let text = &text[..random.usize(1..=text.len())];
        let entry = screen
            .show_json(&json!([{"text": text, "font": "largest"}]))
            .entries
            .remove(1);
        let unmarked = screen.painted(&[entry.with("ellipsis", false)]);
        assert_eq!(*screen.canvas.dots(), unmarked, "{text}");
    }
}
