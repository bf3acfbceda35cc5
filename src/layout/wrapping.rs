//! How much room a text takes once it is wrapped, and the largest font in which it fits.

use super::Size;
use super::sizes::Ruler;

/// Built-in fonts with a scale, from large to small.
const FONTS: [(&str, i64); 15] = [
    ("10x20", 6),
    ("10x20", 4),
    ("10x20", 3),
    ("9x15-bold", 3),
    ("10x20", 2),
    ("9x15-bold", 2),
    ("7x13-bold", 2),
    ("10x20", 1),
    ("9x15", 1),
    ("7x13", 1),
    ("6x13", 1),
    ("6x10", 1),
    ("6x8", 1),
    ("5x7", 1),
    ("4x6", 1),
];
/// From here on a line may break after any character, as it may in Chinese.
const FIRST_WIDE_CHARACTER: char = '\u{2e80}';

/// A text after wrapping.
pub struct WrappedSize {
    pub height: i64,
    /// Whether a word is wider than the line.
    pub breaks_a_word: bool,
}

/// `text` in lines of `width`. For Latin text, that is exactly what the daemon makes of it.
pub fn wrapped(text: &str, font: &str, width: i64, ruler: &mut Ruler<'_>) -> WrappedSize {
    let (space, _) = ruler.measure(" ", font);
    let mut whole = WrappedSize {
        height: 0,
        breaks_a_word: false,
    };
    for paragraph in text.lines() {
        let (mut used, mut tallest) = (0, ruler.line_height(font));
        for piece in pieces(paragraph) {
            let word = piece.trim_end_matches(' ');
            let size = ruler.measure(word, font);
            let mut parts = vec![size];
            if size.0 > width {
                whole.breaks_a_word = true;
                let measure = |letter: char| ruler.measure(letter.encode_utf8(&mut [0; 4]), font);
                parts = word.chars().map(measure).collect();
            }
            for (index, (wide, tall)) in parts.into_iter().enumerate() {
                let needed = if index == 0 { size.0 } else { wide };
                if used > 0 && needed > 0 && used + needed > width {
                    whole.height += tallest;
                    (used, tallest) = (0, 0);
                }
                (used, tallest) = (used + wide, tallest.max(tall));
            }
            used += space * (piece.len() - word.len()) as i64;
        }
        whole.height += tallest;
    }
    whole
}

/// The parts between which a line may break.
fn pieces(paragraph: &str) -> impl Iterator<Item = &str> {
    let mut following = paragraph.chars().skip(1);
    paragraph.split_inclusive(move |last: char| {
        let is_before_a_letter = following.next().is_some_and(char::is_alphabetic);
        last == ' ' || last >= FIRST_WIDE_CHARACTER || (last == '-' && is_before_a_letter)
    })
}

/// The font and scale in which `text` is largest in `room`. Words are kept whole if any font can.
pub fn largest_font(
    text: &str,
    room: Size,
    may_wrap: bool,
    ruler: &mut Ruler<'_>,
) -> (&'static str, i64) {
    // All at once, so that a longer text later on needs no new measurement.
    for (font, _) in FONTS {
        ruler.line_height(font);
    }
    let mut with_broken_words = None;
    for (font, scale) in FONTS {
        let (width, height) = (room.0 / scale, room.1 / scale);
        if ruler.line_height(font) > height {
            continue;
        }
        let (wide, tall) = ruler.measure(text, font);
        if wide <= width && tall <= height {
            return (font, scale);
        }
        if may_wrap {
            let lines = wrapped(text, font, width, ruler);
            if lines.height <= height && !lines.breaks_a_word {
                return (font, scale);
            } else if lines.height <= height {
                with_broken_words.get_or_insert((font, scale));
            }
        }
    }
    with_broken_words.unwrap_or(FONTS[FONTS.len() - 1])
}
