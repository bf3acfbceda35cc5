//! OpenType fonts that hold bitmaps (OTB). Each size is called a strike.

use std::sync::Arc;

use skrifa::bitmap::{BitmapData, BitmapFormat, BitmapStrikes};
use skrifa::raw::TableProvider;
use skrifa::{FontRef, MetadataProvider};

use super::{Font, Glyph};
use crate::raster::{Bitmap, row_bytes};

/// A size is one byte, so further strikes could only repeat one.
const MOST_STRIKES: usize = 256;

/// One size of a font. Its glyphs are read from the file's bytes when they are wanted.
#[derive(Clone)]
pub struct Strike {
    data: Arc<Vec<u8>>,
    index: usize,
    ascent: i64,
    descent: i64,
    /// In dots to the em.
    pub size: i64,
}

impl Strike {
    /// The strikes in `data` that have one bit to a dot. There may be none.
    pub fn all_in(data: &Arc<Vec<u8>>) -> Vec<Self> {
        let Ok(locations) = FontRef::from_index(data, 0).and_then(|font| font.eblc()) else {
            return Vec::new();
        };
        let records = locations
            .bitmap_sizes()
            .iter()
            .take(MOST_STRIKES)
            .enumerate();
        let usable = records.filter(|(_, record)| record.bit_depth() == 1 && record.ppem_y() > 0);
        let strikes = usable.map(|(index, record)| {
            let size = i64::from(record.ppem_y());
            // Tools disagree on the descender's sign, and some leave both measures at zero.
            let descent = i64::from(record.hori().descender()).abs();
            let stated_ascent = i64::from(record.hori().ascender());
            let ascent = if stated_ascent > 0 {
                stated_ascent
            } else {
                size
            };
            Self {
                data: data.clone(),
                index,
                ascent,
                descent,
                size,
            }
        });
        strikes.collect()
    }
}

impl Font for Strike {
    fn ascent(&self) -> i64 {
        self.ascent
    }

    fn descent(&self) -> i64 {
        self.descent
    }

    fn glyph(&self, character: char) -> Option<Glyph> {
        let font = FontRef::from_index(&self.data, 0).ok()?;
        let id = font
            .charmap()
            .map(character)
            .filter(|id| id.to_u32() != 0)?;
        let strikes = BitmapStrikes::with_format(&font, BitmapFormat::Ebdt)?;
        let glyph = strikes.get(self.index)?.get(id)?;
        let BitmapData::Mask(mask) = glyph.data else {
            return None;
        };
        let width = i64::from(glyph.width);
        let bits_a_row = if mask.is_packed {
            width
        } else {
            8 * row_bytes(width)
        };
        let is_on = |x: i64, y: i64| {
            let bit = (y * bits_a_row + x) as usize;
            let byte = mask.data.get(bit / 8).copied().unwrap_or(0);
            byte & (0x80 >> (bit % 8)) != 0
        };
        Some(Glyph {
            dots: Bitmap::from_fn(width, glyph.height.into(), is_on),
            left: glyph.inner_bearing_x as i64,
            top: glyph.inner_bearing_y as i64,
            advance: glyph.advance? as i64,
            ascent: self.ascent,
            descent: self.descent,
        })
    }
}
