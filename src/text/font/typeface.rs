//! One font with the others behind it, so that every character has a glyph.

use std::rc::Rc;

use unicode_bidi::{BidiClass, bidi_class};

use super::hex::BUILT_IN;
use super::outline::Outline;
use super::unifont::Unifont;
use super::{Font, Fonts, Glyph, accents};
use crate::raster::Bitmap;

/// The cache is emptied when it reaches this size, which keeps it under about a megabyte.
const MOST_CACHED_GLYPHS: usize = 1024;

/// What a glyph is cached under.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct GlyphCacheKey {
    font: usize,
    has_room_for_unifont: bool,
    glyph_kind: GlyphKind,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum GlyphKind {
    Letter(char),
    Mark { mark: char, base: char },
    Indexed(u32),
    Box,
}

/// A font that is open for drawing.
pub struct Typeface<'a> {
    fonts: &'a mut Fonts,
    font: Rc<dyn Font>,
    /// Among the open fonts.
    index: usize,
    has_room_for_unifont: bool,
}

impl<'a> Typeface<'a> {
    pub(super) fn new(fonts: &'a mut Fonts, index: usize, room: Option<i64>) -> Self {
        Self {
            font: fonts.open[index].1.clone(),
            fonts,
            index,
            has_room_for_unifont: room.is_none_or(|room| room >= Unifont::HEIGHT),
        }
    }

    /// The name that it was asked for by.
    pub fn name(&self) -> &str {
        &self.fonts.open[self.index].0
    }

    /// The rows of a line above its baseline, unless a fallback needs more.
    pub(crate) fn ascent(&self) -> i64 {
        self.font.ascent()
    }

    /// The rows of a line below its baseline, unless a fallback needs more.
    pub(crate) fn descent(&self) -> i64 {
        self.font.descent()
    }

    /// The ascent and the descent together.
    pub fn height(&self) -> i64 {
        self.ascent() + self.descent()
    }

    /// From the font, or else from a fallback, or else an empty box.
    pub(crate) fn glyph(&mut self, character: char) -> Rc<Glyph> {
        let found = self.real_glyph(character);
        let found = found.or_else(|| self.cached(GlyphKind::Box, |face| Some(face.empty_box())));
        found.unwrap_or_default()
    }

    /// As [`Typeface::glyph`], with `None` for the box.
    pub(in crate::text) fn real_glyph(&mut self, character: char) -> Option<Rc<Glyph>> {
        self.cached(GlyphKind::Letter(character), |face| face.letter(character))
    }

    /// A combining mark, from the font that draws `base`. Its advance is 0 if it goes over that.
    ///
    /// It is placed for a pen that has passed `base`. `None` if that font lacks it.
    pub(in crate::text) fn mark(&mut self, mark: char, base: char) -> Option<Rc<Glyph>> {
        self.cached(GlyphKind::Mark { mark, base }, |face| {
            face.mark_for(mark, base)
        })
    }

    /// The font itself, if it is one that can shape.
    pub(in crate::text) fn outline(&self) -> Option<&Outline> {
        self.font.as_outline()
    }

    /// A glyph that shaping chose.
    pub(in crate::text) fn indexed(&mut self, index: u32) -> Option<Rc<Glyph>> {
        self.cached(GlyphKind::Indexed(index), |face| {
            face.outline()?.indexed(index)
        })
    }

    fn cached(
        &mut self,
        glyph_kind: GlyphKind,
        make: impl FnOnce(&mut Self) -> Option<Glyph>,
    ) -> Option<Rc<Glyph>> {
        let key = GlyphCacheKey {
            font: self.index,
            has_room_for_unifont: self.has_room_for_unifont,
            glyph_kind,
        };
        if let Some(glyph) = self.fonts.glyphs.get(&key) {
            return glyph.clone();
        }
        let glyph = make(self).map(Rc::new);
        if self.fonts.glyphs.len() >= MOST_CACHED_GLYPHS {
            self.fonts.glyphs.clear();
        }
        self.fonts.glyphs.insert(key, glyph.clone());
        glyph
    }

    /// A taller line is the last resort.
    fn letter(&mut self, character: char) -> Option<Glyph> {
        if let Some(glyph) = self.own_or_built_in(character) {
            return Some(glyph);
        }
        let composed = accents::composed(character, |part| self.own_or_built_in(part));
        if composed.is_some() && self.height() < Unifont::HEIGHT {
            return composed;
        }
        let borrowed = self.unifont().and_then(|unifont| unifont.glyph(character));
        borrowed.map(|glyph| self.fitted(glyph)).or(composed)
    }

    /// From the font, or from the largest built-in font that fits the line.
    fn own_or_built_in(&self, character: char) -> Option<Glyph> {
        if let Some(glyph) = self.font.glyph(character) {
            return Some(glyph);
        }
        // Dates and numbers come with all sorts of spaces in them.
        if let Some(space) = character
            .is_whitespace()
            .then(|| self.font.glyph(' '))
            .flatten()
        {
            return Some(space);
        }
        let largest_first = BUILT_IN.iter().rev();
        let mut fitting =
            largest_first.filter(|font| font.ascent() + font.descent() <= self.height());
        let glyph = fitting.find_map(|font| font.glyph(character))?;
        Some(self.fitted(glyph))
    }

    fn unifont(&mut self) -> Option<Rc<Unifont>> {
        self.has_room_for_unifont
            .then(|| self.fonts.unifont().ok())?
    }

    /// A borrowed glyph that the line has room for is moved into it.
    fn fitted(&self, glyph: Glyph) -> Glyph {
        let ascent = self.ascent();
        let descent = self.descent();
        if glyph.ascent + glyph.descent > ascent + descent {
            return glyph;
        }
        let lift = (glyph.descent - descent).max(0) - (glyph.ascent - ascent).max(0);
        Glyph {
            top: glyph.top + lift,
            ascent,
            descent,
            ..glyph
        }
    }

    fn mark_for(&mut self, mark: char, base: char) -> Option<Glyph> {
        let is_near = |letter: char| self.own_or_built_in(letter);
        let is_own = is_near(base).is_some() || accents::composed(base, is_near).is_some();
        let font = if is_own {
            self.font.clone()
        } else {
            self.unifont()?
        };
        let glyph = self.fitted(font.glyph(mark)?);
        let takes_room = bidi_class(mark) != BidiClass::NSM && !font.overlays_every_mark();
        if takes_room {
            return Some(glyph);
        }
        Some(Glyph {
            left: glyph.left - glyph.advance,
            advance: 0,
            ..glyph
        })
    }

    fn empty_box(&self) -> Glyph {
        let ascent = self.ascent();
        let zero = self.font.glyph('0');
        let advance = zero.map_or(ascent * 2 / 3, |zero| zero.advance).max(4);
        let width = advance - 1;
        let height = (ascent - ascent / 8).max(3);
        let is_edge = |x: i64, y: i64| x == 0 || y == 0 || x == width - 1 || y == height - 1;
        Glyph {
            dots: Bitmap::from_fn(width, height, is_edge),
            left: 0,
            top: height,
            advance,
            ascent,
            descent: self.descent(),
        }
    }
}
