//! One glyph, as dots.

use crate::raster::{Bitmap, Rect};

/// A glyph's dots, and where they lie from the pen.
#[derive(Clone, Debug, Default)]
pub struct Glyph {
    /// They may have blank rows and columns around the ink.
    pub dots: Bitmap,
    /// From the pen to the left of `dots`.
    pub left: i64,
    /// From the baseline up to the top of `dots`.
    pub top: i64,
    /// How far the pen moves on. Never negative.
    pub advance: i64,
    /// The rows above the baseline that the glyph's font needs.
    pub ascent: i64,
    /// The rows below the baseline that the glyph's font needs.
    pub descent: i64,
}

impl Glyph {
    /// Where `dots` lie if the pen is at 0, 0, with y downwards.
    pub fn area(&self) -> Rect {
        self.dots.bounds().moved(self.left, -self.top)
    }

    /// As [`Glyph::area`], for the dots that are on. `None` if there are none.
    pub(crate) fn inked_area(&self) -> Option<Rect> {
        let all = self.dots.bounds();
        let column_has_ink = |&x: &i64| self.dots.any_in(Rect { x, width: 1, ..all });
        let row_has_ink = |&y: &i64| {
            self.dots.any_in(Rect {
                y,
                height: 1,
                ..all
            })
        };
        let left = all.columns().find(column_has_ink)?;
        let right = all.columns().rfind(column_has_ink)?;
        let top = all.rows().find(row_has_ink)?;
        let bottom = all.rows().rfind(row_has_ink)?;
        let inked = Rect::new(left, top, right - left + 1, bottom - top + 1);
        Some(inked.moved(self.left, -self.top))
    }
}
