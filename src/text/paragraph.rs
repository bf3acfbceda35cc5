//! From the text of one paragraph to its cells, each with its direction and its leave to break.

use unicode_bidi::{Level, ParagraphBidiInfo};
use unicode_linebreak::{BreakClass, break_property};
use unicode_normalization::UnicodeNormalization;

use super::cell::TextCell;
use super::characters::{extends_previous, is_invisible, is_latin};
use super::font::Typeface;
use super::line::TextLine;
use super::shaping;

/// All of `text` as one line, however long. It must be free of line ends and other controls.
///
/// A tab is as wide as a space, until the caller has set its advance.
pub fn paragraph(text: &str, face: &mut Typeface<'_>) -> TextLine {
    let is_latin = is_latin(text);
    let (cells, level) = if is_latin {
        (latin_cells(text), Level::ltr())
    } else {
        unicode_cells(text)
    };
    TextLine {
        cells: shaping::with_glyphs(cells, face),
        level,
        is_latin,
        ascent: face.ascent(),
        descent: face.descent(),
    }
}

/// Lines break at spaces, and between a hyphen and a letter. So a date or a path stays whole.
fn latin_cells(text: &str) -> Vec<TextCell> {
    let is_space = |character: char| matches!(character, ' ' | '\t');
    let mut cells: Vec<TextCell> = Vec::with_capacity(text.len());
    let mut before = '\0';
    for character in text
        .chars()
        .filter(|&character| !is_invisible(character))
        .nfc()
    {
        let follows_hyphen = before == '-' && character.is_alphabetic();
        match cells.last_mut() {
            Some(cell) if extends_previous(character) && !is_space(before) => {
                cell.text.push(character)
            }
            _ => cells.push(TextCell {
                may_start_line: is_space(before) || is_space(character) || follows_hyphen,
                ..TextCell::new(character, Level::ltr())
            }),
        }
        before = character;
    }
    cells
}

/// By Unicode's annexes 9 and 14. Also gives the level of the paragraph itself.
fn unicode_cells(text: &str) -> (Vec<TextCell>, Level) {
    let bidi = ParagraphBidiInfo::new(text, None);
    let levels = bidi.reordered_levels(0..text.len());
    let mut breaks = unicode_linebreak::linebreaks(text)
        .map(|(offset, _)| offset)
        .peekable();
    let mut cells: Vec<TextCell> = Vec::new();
    for (offset, character) in text.char_indices() {
        let level = levels[offset];
        let is_listed = breaks.next_if_eq(&offset).is_some();
        let opens_after_word =
            |before: &TextCell| is_wide_opening(character) && ends_in_a_word(before);
        let may_start_line = is_listed || cells.last().is_some_and(opens_after_word);
        let is_attached = extends_previous(character) && !may_start_line;
        match cells.last_mut() {
            // The algorithm gives a joiner at the end of a line the level of the paragraph.
            Some(cell) if is_attached && (cell.level == level || is_invisible(character)) => {
                cell.text.push(character);
            }
            _ => cells.push(TextCell {
                may_start_line,
                ..TextCell::new(character, level)
            }),
        }
    }
    (cells, bidi.paragraph_level)
}

/// Rule 30 keeps a bracket with the word before it. The crate lacks its exception for these.
fn is_wide_opening(character: char) -> bool {
    let is_wide = matches!(character, '\u{3000}'..='\u{30ff}' | '\u{fe10}'..='\u{ffef}');
    is_wide && break_property(character.into()) == BreakClass::OpenPunctuation
}

fn ends_in_a_word(cell: &TextCell) -> bool {
    use BreakClass::*;
    let is_word = matches!(
        break_property(cell.base().into()),
        Alphabetic
            | HebrewLetter
            | Numeric
            | Ambiguous
            | ComplexContext
            | Unknown
            | CombiningMark
            | ZeroWidthJoiner
    );
    is_word && !cell.text.ends_with('\u{200d}')
}
