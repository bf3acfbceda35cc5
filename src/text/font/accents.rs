//! Accented letters that a font lacks, put together from what it has.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::{compose, is_combining_mark};

use super::Glyph;
use crate::raster::{Bitmap, Ink, Rect};

/// Latin, Greek and Cyrillic lie before this. Elsewhere a letter less its mark is another letter.
const END_OF_ALPHABETS: char = '\u{530}';

#[derive(Clone, Copy, PartialEq)]
enum AccentSide {
    Above,
    Below,
}

/// The small fonts have no combining marks of their own.
fn small_accent(mark: char) -> Option<(AccentSide, &'static [&'static str])> {
    Some(match mark {
        '\u{300}' => (AccentSide::Above, &["#.", ".#"]),
        '\u{301}' => (AccentSide::Above, &[".#", "#."]),
        '\u{302}' => (AccentSide::Above, &[".#.", "#.#"]),
        '\u{303}' => (AccentSide::Above, &[".#.#", "#.#."]),
        '\u{304}' => (AccentSide::Above, &["###"]),
        '\u{307}' => (AccentSide::Above, &["#"]),
        '\u{308}' => (AccentSide::Above, &["#.#"]),
        '\u{309}' => (AccentSide::Above, &["##", ".#"]),
        '\u{30c}' => (AccentSide::Above, &["#.#", ".#."]),
        '\u{323}' => (AccentSide::Below, &["#"]),
        '\u{331}' => (AccentSide::Below, &["###"]),
        _ => return None,
    })
}

/// The nearest letter that `find` has, with each further mark that fits within its line.
pub fn composed(letter: char, find: impl Fn(char) -> Option<Glyph>) -> Option<Glyph> {
    let mut parts = letter.nfd();
    let mut base = parts.next()?;
    let marks: Vec<char> = parts.collect();
    let is_accented = !marks.is_empty() && marks.iter().copied().all(is_combining_mark);
    if !is_accented || !base.is_alphabetic() || base >= END_OF_ALPHABETS {
        return None;
    }

    // A dot below is the easiest to add, so the font's own drawing is spent on the other marks.
    let (below, above): (Vec<char>, Vec<char>) = marks
        .into_iter()
        .partition(|&mark| small_accent(mark).is_some_and(|(side, _)| side == AccentSide::Below));
    let mut missing = Vec::new();
    for mark in above.into_iter().chain(below) {
        match compose(base, mark).filter(|&richer| find(richer).is_some()) {
            Some(richer) => base = richer,
            None => missing.extend(small_accent(mark)),
        }
    }

    let loses_its_dot = base == 'i' && missing.iter().any(|(side, _)| *side == AccentSide::Above);
    let dotless = loses_its_dot.then(|| find('ı')).flatten();
    let mut glyph = dotless.or_else(|| find(base))?;
    for (side, rows) in missing {
        glyph = with_mark(&glyph, side, rows).unwrap_or(glyph);
    }
    Some(glyph)
}

/// `None` if the line has no room for the mark.
fn with_mark(letter: &Glyph, side: AccentSide, rows: &[&str]) -> Option<Glyph> {
    let is_on = |x: i64, y: i64| rows[y as usize].as_bytes()[x as usize] == b'#';
    let mark = Bitmap::from_fn(rows[0].len() as i64, rows.len() as i64, is_on);
    let ink = letter.inked_area()?;
    let line_height = letter.ascent + letter.descent;
    let line = Rect::new(0, -letter.ascent, letter.advance, line_height);

    let x = ink.x + (ink.width - mark.width() + 1) / 2;
    let place = |gap: i64| match side {
        AccentSide::Above => mark.bounds().moved(x, ink.y - gap - mark.height()),
        AccentSide::Below => mark.bounds().moved(x, ink.bottom() + gap),
    };
    let mut places = [1, 0].into_iter().map(place);
    let place = places.find(|place| place.within(line) == *place)?;

    let mut dots = Bitmap::new(line.width, line.height);
    let pen = &mut dots.pen();
    pen.stamp(
        &letter.dots,
        letter.left,
        letter.ascent - letter.top,
        Ink::On,
    );
    pen.stamp(&mark, place.x, place.y - line.y, Ink::On);
    Some(Glyph {
        dots,
        left: 0,
        top: letter.ascent,
        ..*letter
    })
}
