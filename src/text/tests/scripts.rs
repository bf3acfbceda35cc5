//! Scripts other than Latin, in the built-in fonts and Unifont.

use std::time::Duration;

use crate::draw::{Canvas, Command, SavedCanvas};
use crate::raster::{Bitmap, Ink, Rect};
use crate::request::Entry;
use crate::text::measure;
use fastrand::Rng;

use super::{print, show, without_unifont};
use crate::support::entries::{assert_picture, fonts, paint, paint_with, text};
use crate::support::{blank, dots_on};

fn unifont(words: &str) -> Entry {
    text(0, 0, words).with("font", "unifont")
}

/// Unifont's glyphs side by side from `x` on, with no layout at all.
fn glyphs(rows: &[(i64, &str)]) -> Bitmap {
    let mut fonts = fonts();
    let face = &mut fonts.typeface("unifont", None).unwrap();
    let mut picture = blank();
    for (y, &(mut x, row)) in (0..).step_by(16).zip(rows) {
        for glyph in row.chars().map(|character| face.glyph(character)) {
            picture.pen().stamp(&glyph.dots, x, y, Ink::On);
            x += glyph.advance;
        }
    }
    picture
}

/// Source text is shown in an order of its own, so the tests spell right-to-left rows backwards.
fn backwards(words: &str) -> String {
    words.chars().rev().collect()
}

#[test]
fn hebrew_runs_from_the_right_with_digits_from_the_left_and_mirrored_brackets() {
    let row = format!("(123) {}", backwards("שלום"));
    assert_eq!(paint(&[unifont("שלום (123)")]), glyphs(&[(0, &row)]));
    let row = format!("a {} b", backwards("שלום"));
    assert_eq!(
        paint(&[text(0, 0, "a שלום b").with("font", "unifont")]),
        glyphs(&[(0, &row)])
    );
}

#[test]
fn arabic_is_joined_through_the_presentation_forms() {
    for (words, row) in [
        ("سلام", "\u{645}\u{fefc}\u{feb3}"),
        ("لا", "\u{fefb}"),
        ("ببب", "\u{fe90}\u{fe92}\u{fe91}"),
        ("ب\u{200c}ب", "\u{628}\u{628}"),
        ("ب\u{200d}", "\u{fe91}"),
    ] {
        assert_eq!(paint(&[unifont(words)]), glyphs(&[(0, row)]), "{words}");
    }
    assert_eq!(paint(&[text(0, 0, "سلام")]), paint(&[unifont("سلام")]));
}

#[test]
fn marks_go_over_their_letter_and_add_no_width() {
    for (letter, marks) in [
        ("ส", "\u{e34}\u{e4a}"),
        ("ש", "\u{5b8}"),
        ("د", "\u{64e}"),
        ("क", "\u{93f}"),
    ] {
        let mut expected = glyphs(&[(0, letter)]);
        for mark in marks.chars() {
            expected
                .pen()
                .stamp(&glyphs(&[(0, &mark.to_string())]), 0, 0, Ink::On);
        }
        let marked = format!("{letter}{marks}");
        for font in ["unifont", "6x8"] {
            assert_eq!(
                paint(&[text(0, 0, &marked).with("font", font)]),
                expected,
                "{marked} in {font}"
            );
            assert_eq!(
                measure(&mut fonts(), &marked, font),
                measure(&mut fonts(), letter, font)
            );
        }
    }
}

#[test]
fn emoji_come_from_unifont_and_their_selectors_draw_nothing() {
    let fonts = &mut fonts();
    let rain = show(fonts, "🌧", "6x8");
    assert_eq!(rain.bounds(), Rect::new(0, 0, 16, 16));
    assert!(dots_on(&rain) > 20 && rain != show(fonts, "🌞", "6x8"));
    assert_eq!(show(fonts, "🌧\u{fe0f}", "unifont"), rain);
    assert_eq!(
        show(fonts, "👩🏽\u{200d}🚀\u{e0067}", "6x8"),
        show(fonts, "👩🚀", "6x8")
    );
    assert_eq!(measure(&mut without_unifont(), "🌧", "6x8").unwrap(), (6, 8));
}

#[test]
#[rustfmt::skip]
fn a_missing_accented_letter_is_composed_within_its_line() {
    assert_picture(&[text(0, 0, "ậẽẵ")], &[
        "..#.....#.#.#...#.",
        ".#.#...#.#...###..",
        ".###...###...###..",
        "....#.#...#.....#.",
        ".####.#####..####.",
        "#...#.#.....#...#.",
        ".####..###...####.",
        "..#...............",
    ]);
    let fonts = &mut fonts();
    let vietnamese: String = ('\u{1ea0}'..='\u{1ef9}').chain("ĐđƠơƯư".chars()).collect();
    assert_eq!(measure(fonts, &vietnamese, "6x8").unwrap(), (96 * 6, 8));
    for font in fonts.names().iter() {
        let (_, height) = measure(fonts, "a", font).unwrap();
        assert_eq!(measure(fonts, &vietnamese, font).unwrap().1, height, "{font}");
    }
}

#[test]
fn japanese_breaks_by_unicodes_rules_and_latin_by_its_own() {
    for (words, lines) in [
        ("あい「う」", "あい\n「う」"),
        ("あいスーパ", "あい\nスーパ"),
        ("あいう…", "あい\nう…"),
        ("a 12/ab/c", "a\n12/ab/\nc"),
    ] {
        assert_eq!(
            paint(&[unifont(words).with("width", 48)]),
            paint(&[unifont(lines)]),
            "{words}"
        );
    }
}

#[test]
fn a_right_to_left_box_starts_at_the_right_and_is_cut_at_the_left() {
    let boxed = || unifont("אבג דה וז").with("width", 40);
    let [first, second] = ["אבג", "דה וז"].map(backwards);
    assert_eq!(paint(&[boxed()]), glyphs(&[(16, &first), (0, &second)]));
    assert_eq!(
        paint(&[boxed().with("align", "left")]),
        glyphs(&[(0, &first), (0, &second)])
    );
    assert_eq!(
        paint(&[boxed().with("height", 16)]),
        glyphs(&[(8, &format!("…{first}"))])
    );
    let cut = boxed().with("wrap", false).with("ellipsis", false);
    assert_eq!(paint(&[cut]), glyphs(&[(0, &backwards("אבג ד"))]));
}

#[test]
fn a_right_to_left_marquee_moves_to_the_right_also_after_a_restart() {
    let entry = unifont("אבגדהוז").with("width", 24).with("speed", 24);
    let commands = Command::parse_batch(&[entry]).unwrap();
    let canvas = Canvas::new(128, 64)
        .after(&commands, &mut fonts(), Duration::ZERO)
        .unwrap();
    let saved = serde_json::to_string(&SavedCanvas::of(&canvas)).unwrap();
    let restored = serde_json::from_str::<SavedCanvas>(&saved)
        .unwrap()
        .restore(Duration::ZERO);
    for mut canvas in [canvas, restored.unwrap()] {
        for (milliseconds, visible) in [(0, "אבג"), (1400, "בגד"), (1700, "גדה"), (4400, " אב")]
        {
            canvas.animate(Duration::from_millis(milliseconds));
            assert_eq!(
                *canvas.dots(),
                glyphs(&[(0, &backwards(visible))]),
                "{milliseconds}"
            );
        }
    }
}

#[test]
fn the_console_fills_right_to_left_rows_from_the_right() {
    let entry = print("אבגדהוזחטיכלמנסעפצ 12\nab").with("font", "unifont");
    let second = format!("12 {}", backwards("פצ"));
    assert_eq!(
        paint(&[entry]),
        glyphs(&[
            (0, &backwards("אבגדהוזחטיכלמנסע")),
            (88, &second),
            (0, "ab")
        ])
    );
}

#[test]
fn the_console_gives_the_same_picture_however_its_text_is_split() {
    let words = ["שלום ", "ببببب", "سم ", "สิ๊ง", "ab ", "\n", "\t"];
    let fonts = &mut fonts();
    for seed in 0..100 {
        let mut random = Rng::with_seed(seed);
        let text: String = (0..12).map(|_| random.choice(words).unwrap()).collect();
        let entry = |part: &str| print(part).with("font", "unifont");
        let parts: Vec<Entry> = text.split_inclusive(|_| random.bool()).map(entry).collect();
        // Wide enough not to wrap: a row that is full can no longer be joined to what follows.
        let whole = paint_with(fonts, 1024, 64, &[entry(&text)]).unwrap();
        assert_eq!(
            paint_with(fonts, 1024, 64, &parts).unwrap(),
            whole,
            "seed {seed}: {text:?}"
        );
    }
}

#[test]
fn no_mixture_of_scripts_and_controls_panics() {
    let alphabet: Vec<char> = "aé \t\n\r(1אلابَـสิ๊ำक्ि中「🌧\u{301}\u{200b}\u{200c}\u{200d}\u{200f}\u{202b}\u{202c}\u{202e}\u{2067}\u{2069}\u{2029}\u{fe0f}".chars().collect();
    let (mut fonts, _folder) =
        super::installed(&["/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf"]);
    for seed in 0..1500 {
        let mut random = Rng::with_seed(seed);
        let words: String = (0..random.usize(..40))
            .map(|_| random.choice(&alphabet).unwrap())
            .collect();
        let font = random.choice(["6x8", "unifont", "DejaVuSans"]).unwrap();
        let boxed = text(0, 0, &words)
            .with("width", random.i32(0..60))
            .with("height", 40);
        let entries = [boxed, print(&words), print(&words)].map(|entry| entry.with("font", font));
        assert!(
            paint_with(&mut fonts, 64, 64, &entries).is_ok(),
            "seed {seed}"
        );
    }
}
