//! Text boxes and the console. Most tests say which plain text the result must equal.

use crate::request::Entry;
use crate::text::measure;

use super::print;
use crate::support::blank;
use crate::support::entries::{assert_picture, boxed, fonts, paint, text};

#[track_caller]
fn assert_reads(entries: &[Entry], plain: &str) {
    assert_eq!(paint(entries), paint(&[text(0, 0, plain)]));
}

#[test]
#[rustfmt::skip]
fn the_default_font_is_6x8_and_paints_its_own_background() {
    assert_picture(&[boxed("rect", 0, 0, 19, 9).with("fill", true), text(0, 0, "Hg.")], &[
        "#...#.............#",
        "#...#.............#",
        "#...#..####.......#",
        "#####.#...#.......#",
        "#...#.#...#.......#",
        "#...#..####..##...#",
        "#...#.....#..##...#",
        ".......###........#",
        "###################",
    ]);
}

#[test]
#[rustfmt::skip]
fn text_takes_ink_background_and_scale() {
    let tee = |x: i32| text(x, 0, "T").with("font", "4x6");
    let entries = [boxed("rect", 0, 2, 20, 1), tee(0).with("ink", "off"), tee(4).with("background", "none"), tee(8).with("ink", "invert"), tee(12).with("scale", 2)];
    assert_picture(&entries, &[
        "...####.###.######..",
        "#.##.#...#..######..",
        "#.#######.##..##....",
        "#.##.#...#....##....",
        "#.##.#...#....##....",
        "####..........##....",
    ]);
}

#[test]
fn a_box_clears_itself_and_aligns() {
    let reading = |value: &str| text(0, 0, value).with("width", 30).with("align", "right");
    assert_reads(&[reading("100%"), reading("9%")], "   9%");
    assert_eq!(
        paint(&[text(0, 0, "ab")
            .with("align", "center")
            .with("valign", "middle")]),
        paint(&[text(58, 28, "ab")])
    );
    assert_eq!(
        paint(&[text(10, 0, "ab")
            .with("height", 20)
            .with("valign", "bottom")]),
        paint(&[text(10, 12, "ab")])
    );
    assert_eq!(
        paint(&[text(0, 0, "abc"), text(0, 0, "").with("width", 18)]),
        blank()
    );
}

#[test]
fn words_wrap_and_a_cut_is_marked() {
    let narrow = |words: &str| text(0, 0, words).with("width", 48);
    assert_reads(&[narrow("one two three  four")], "one two\nthree\nfour");
    assert_reads(
        &[narrow("exactly8 a\n\nwell-known")],
        "exactly8\na\n\nwell-\nknown",
    );
    assert_reads(&[narrow("unpronounceable")], "unpronou\nnceable");
    assert_reads(
        &[narrow("one two three four").with("height", 23)],
        "one two\nthree…",
    );
    assert_reads(&[narrow("unpronounceable").with("wrap", false)], "unprono…");
    assert_reads(
        &[narrow("unpronounceable")
            .with("wrap", false)
            .with("ellipsis", false)],
        "unpronou",
    );
    assert_reads(&[narrow("fits\n").with("height", 8)], "fits");
    assert_eq!(
        paint(&[narrow("一二三。四").with("font", "unifont")]),
        paint(&[text(0, 0, "一二\n三。四").with("font", "unifont")])
    );
}

#[test]
fn composed_and_decomposed_accents_look_the_same() {
    assert_reads(&[text(0, 0, "e\u{301}A\u{30a}и\u{306}")], "éÅй");
    assert_ne!(paint(&[text(0, 0, "é")]), paint(&[text(0, 0, "e")]));
    assert_reads(
        &[text(0, 0, "\u{feff}q\u{301}\u{200d}\u{7}x\r\n\ty\u{202f}z")],
        "qx\n    y z",
    );
}

#[test]
fn measuring_agrees_with_painting() {
    assert_eq!(measure(&mut fonts(), "Hello\nyou", "").unwrap(), (30, 16));
    assert_eq!(measure(&mut fonts(), "A中", "unifont").unwrap(), (24, 16));
    assert_eq!(measure(&mut fonts(), "", "10x20").unwrap(), (0, 20));
}

#[test]
fn the_console_wraps_scrolls_and_uses_its_last_row() {
    assert_reads(&[print("abc"), print("def\n"), print("g")], "abcdef\ng");
    assert_reads(
        &[print(&"x".repeat(21)), print("\n123456789012345678901234")],
        &format!("{}\n123456789012345678901\n234", "x".repeat(21)),
    );
    assert_reads(
        &[print("1\n2\n3\n4\n5\n6\n7\n8\n9\n\n11\n")],
        "4\n5\n6\n7\n8\n9\n\n11",
    );
    assert_reads(&[print("a\nb\n"), Entry::new("clear"), print("c")], "c");
}

#[test]
fn terminal_codes_do_no_harm_even_when_split() {
    assert_reads(
        &[
            print("\u{feff}a\tb\r"),
            print("\nc\u{1b}[1;3"),
            print("1md\u{1b}[0m\u{1b}(B\n"),
        ],
        "a   b\ncd",
    );
    assert_reads(&[print("100%\r9%\r")], "9%");
    assert_reads(
        &[print(
            "\u{1b}]8;;http://x\u{1b}\\link\u{1b}]0;title\u{7}!\u{1b}]never ends\nnext",
        )],
        "link!\nnext",
    );
}

#[test]
fn a_console_line_grows_for_a_taller_glyph() {
    assert_eq!(
        paint(&[print("中\nb")]),
        paint(&[text(0, 0, "中").with("font", "unifont"), text(0, 16, "b")])
    );
}
