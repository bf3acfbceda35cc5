//! The unit of layout: a letter with its marks, or a ligature.

use std::rc::Rc;

use unicode_bidi::Level;

use super::characters::is_invisible;
use super::font::Glyph;

/// Characters that are never parted, and the glyphs that show them.
#[derive(Clone, Debug)]
pub struct TextCell {
    /// Never empty. The cells of a paragraph together hold its text.
    pub text: String,
    /// There are none for what is invisible.
    pub glyphs: Vec<PlacedGlyph>,
    /// How far the pen moves on. Never negative.
    pub advance: i64,
    /// Whether a line may start with it.
    pub may_start_line: bool,
    /// Its depth in the bidirectional algorithm: odd from right to left.
    pub(super) level: Level,
}

/// A glyph within a cell.
#[derive(Clone, Debug)]
pub struct PlacedGlyph {
    /// Shared with the font's cache.
    pub glyph: Rc<Glyph>,
    /// From the cell's left edge to the glyph's pen.
    pub right: i64,
    /// From the baseline up to the glyph's pen.
    pub up: i64,
    /// Its index in the font, if shaping chose it.
    #[cfg_attr(
        not(test),
        expect(dead_code, reason = "the tests compare it with hb-shape's")
    )]
    pub index: Option<u32>,
}

impl TextCell {
    /// A cell that has no glyphs yet.
    pub(super) fn new(character: char, level: Level) -> Self {
        Self {
            text: character.into(),
            glyphs: Vec::new(),
            advance: 0,
            may_start_line: false,
            level,
        }
    }

    /// The first character.
    pub fn base(&self) -> char {
        self.text.chars().next().unwrap_or(' ')
    }

    /// Whether it is dropped where a line is broken or cut.
    pub fn is_blank(&self) -> bool {
        self.text
            .chars()
            .all(|character| matches!(character, ' ' | '\t') || is_invisible(character))
    }

    /// Adds a glyph at the pen, and moves the pen on.
    pub(super) fn push(&mut self, glyph: Rc<Glyph>) {
        let right = self.advance;
        self.advance += glyph.advance;
        self.glyphs.push(PlacedGlyph {
            glyph,
            right,
            up: 0,
            index: None,
        });
    }
}
