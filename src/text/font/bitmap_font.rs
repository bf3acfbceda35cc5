//! A bitmap font of one size in memory, whichever format it came in.

use super::{Font, Glyph};
use crate::raster::{Bitmap, Rect};

/// No measure of a glyph or a line may be larger, whatever the file says.
pub const LARGEST: i16 = 128;
/// Twice the Basic Multilingual Plane.
pub const MOST_CHARACTERS: usize = 1 << 17;

/// A glyph as the file has it, which is far smaller than a [`Glyph`].
#[derive(Clone, Copy)]
pub struct PackedGlyph {
    /// How far the pen moves on.
    pub advance: i16,
    /// Of the dots.
    pub width: i16,
    /// Of the dots.
    pub height: i16,
    /// From the pen to the left of the dots.
    pub left: i16,
    /// From the baseline up to the bottom of the dots.
    pub bottom: i16,
    /// The bytes from one row to the next.
    pub stride: u16,
    /// Of the first row, in the sheet's `rows`. Characters may share their rows.
    pub offset: u32,
}

/// All the glyphs of a font.
pub struct BitmapFont {
    ascent: i16,
    descent: i16,
    /// In the order of the characters.
    glyphs: Vec<(char, PackedGlyph)>,
    /// Each has its leftmost dot in the high bit of its first byte.
    rows: Vec<u8>,
    /// The names that it answers to besides its file's.
    pub aliases: Vec<String>,
}

impl PackedGlyph {
    fn is_within_limits(&self, available_bytes: usize) -> bool {
        let is_small = |measure: i16| (-LARGEST..=LARGEST).contains(&measure);
        let are_small = [
            self.advance,
            self.width,
            self.height,
            self.left,
            self.bottom,
        ]
        .map(is_small);
        let length = i64::from(self.stride) * i64::from(self.height);
        !are_small.contains(&false)
            && self.width >= 0
            && self.height >= 0
            && i64::from(self.offset) + length <= available_bytes as i64
    }
}

impl BitmapFont {
    /// Of two glyphs for one character, the later counts. The error says what is out of bounds.
    pub fn new(
        ascent: i16,
        descent: i16,
        mut glyphs: Vec<(char, PackedGlyph)>,
        mut rows: Vec<u8>,
    ) -> Result<Self, String> {
        if ascent <= 0 || glyphs.is_empty() {
            return Err("it has no glyphs, or no height".into());
        }
        if ascent.max(descent) > 2 * LARGEST {
            return Err(format!("its lines are taller than {} dots", 2 * LARGEST));
        }
        if let Some((character, _)) = glyphs
            .iter()
            .find(|(_, glyph)| !glyph.is_within_limits(rows.len()))
        {
            let code = u32::from(*character);
            return Err(format!(
                "its glyph for U+{code:04X} is damaged, or larger than {LARGEST} dots"
            ));
        }
        glyphs.reverse();
        glyphs.sort_by_key(|(character, _)| *character);
        glyphs.dedup_by_key(|(character, _)| *character);
        glyphs.shrink_to_fit();
        rows.shrink_to_fit();
        Ok(Self {
            ascent,
            descent: descent.max(0),
            glyphs,
            rows,
            aliases: Vec::new(),
        })
    }

    /// The height of a line.
    pub fn size(&self) -> i64 {
        self.ascent() + self.descent()
    }

    /// How many characters it has.
    pub fn coverage(&self) -> usize {
        self.glyphs.len()
    }

    /// The bytes that it holds, which a file that shares glyphs can make more than its own.
    pub fn bytes_in_memory(&self) -> usize {
        size_of_val(&self.glyphs[..]) + self.rows.len()
    }
}

/// Refuses a font that has come to `count` characters, if those are too many.
pub fn check_count(count: usize) -> Result<(), String> {
    if count > MOST_CHARACTERS {
        return Err(format!("it has more than {MOST_CHARACTERS} characters"));
    }
    Ok(())
}

impl Font for BitmapFont {
    fn ascent(&self) -> i64 {
        self.ascent.into()
    }

    fn descent(&self) -> i64 {
        self.descent.into()
    }

    fn glyph(&self, character: char) -> Option<Glyph> {
        let found = self
            .glyphs
            .binary_search_by_key(&character, |(known, _)| *known);
        let (_, packed) = self.glyphs[found.ok()?];
        let rows = self.rows.get(packed.offset as usize..)?;
        let padded_width = 8 * i64::from(packed.stride);
        let area = Rect::new(0, 0, packed.width.into(), packed.height.into());
        Some(Glyph {
            dots: Bitmap::from_part_of_rows(area, padded_width, rows),
            left: packed.left.into(),
            top: (packed.bottom + packed.height).into(),
            advance: packed.advance.max(0).into(),
            ascent: self.ascent(),
            descent: self.descent(),
        })
    }
}
