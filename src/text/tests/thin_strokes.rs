//! Outline fonts keep their thin strokes and their overhangs.

use std::collections::BTreeSet;

use super::formats::{by_freetype, by_us};
use super::installed;
use crate::support::dots_on;
use crate::support::entries::{paint_with, text};

const OPEN_SANS: &str = "/usr/share/fonts/truetype/open-sans";
const LETTERS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";

/// How many groups of dots there are that do not touch, not even at a corner.
fn pieces(dots: &[(i64, i64)]) -> usize {
    let mut unseen: BTreeSet<(i64, i64)> = dots.iter().copied().collect();
    let mut count = 0;
    while let Some(first) = unseen.pop_first() {
        count += 1;
        let mut reached = vec![first];
        while let Some((x, y)) = reached.pop() {
            let around = (x - 1..=x + 1).flat_map(|x| (y - 1..=y + 1).map(move |y| (x, y)));
            reached.extend(around.filter(|dot| unseen.remove(dot)));
        }
    }
    count
}

#[test]
fn letters_are_as_whole_as_freetype_renders_them() {
    let mut broken = Vec::new();
    for (folder, name) in [
        (OPEN_SANS, "OpenSans-Regular"),
        (OPEN_SANS, "OpenSans-Light"),
        (OPEN_SANS, "OpenSans-Italic"),
        ("/usr/share/fonts/truetype/dejavu", "DejaVuSans"),
        ("/usr/share/fonts/truetype/dejavu", "DejaVuSerif"),
        ("/usr/share/fonts/truetype/noto", "NotoSerif-Regular"),
    ] {
        let path = format!("{folder}/{name}.ttf");
        let (mut fonts, _folder) = installed(&[&path]);
        for size in [8, 9, 10, 12, 16] {
            let ours = by_us(&mut fonts, &format!("{name}:{size}"), LETTERS);
            let theirs = by_freetype(&path, size, "unicode", LETTERS);
            for (letter, ((_, ours), (_, theirs))) in LETTERS.chars().zip(ours.iter().zip(&theirs))
            {
                // FreeType may join the dot of an i to its stem.
                let most = pieces(theirs).max(1 + usize::from("ij".contains(letter)));
                if pieces(ours) > most || 3 * ours.len() < 2 * theirs.len() {
                    broken.push(format!("{name}:{size} {letter}"));
                }
            }
        }
    }
    assert_eq!(broken, [""; 0]);
}

#[test]
fn a_letter_that_leans_out_of_its_cell_stays_whole_in_a_box_with_room() {
    let (mut fonts, _folder) = installed(&[&format!("{OPEN_SANS}/OpenSans-BoldItalic.ttf")]);
    for letter in ["7", "f", "j"] {
        let free = || text(20, 0, letter).with("font", "OpenSans-BoldItalic:40");
        let mut dots = |entry| dots_on(&paint_with(&mut fonts, 128, 128, &[entry]).unwrap());
        let whole = dots(free());
        assert_eq!(dots(free().with("height", 60)), whole, "{letter}");
        for align in ["left", "center", "right"] {
            let boxed = || free().with("align", align);
            assert_eq!(dots(boxed().with("width", 60)), whole, "{letter} {align}");
            let turned = boxed().with("height", 60).with("rotate", 90);
            assert_eq!(dots(turned), whole, "{letter} {align}");
        }
    }
}
