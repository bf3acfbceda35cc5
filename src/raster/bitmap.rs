//! A picture of dots that are on or off.

use std::fmt;

use super::{Rect, STRIP, span};

/// Dots stored as the panel stores them: by column, so that 64 of them change in one operation.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Bitmap {
    width: i64,
    height: i64,
    /// Column after column. Bits below the last row are always zero.
    words: Vec<u64>,
}

impl Bitmap {
    /// All dots off. The caller keeps the size within its limits.
    pub fn new(width: i64, height: i64) -> Self {
        let mut bitmap = Self {
            width: width.max(0),
            height: height.max(0),
            words: Vec::new(),
        };
        bitmap.words = vec![0; (bitmap.width * bitmap.words_per_column()) as usize];
        bitmap
    }

    /// Asks `is_on` once for each `x` and `y`, row by row from the top left.
    pub fn from_fn(width: i64, height: i64, mut is_on: impl FnMut(i64, i64) -> bool) -> Self {
        let mut bitmap = Self::new(width, height);
        let stride = bitmap.words_per_column();
        for y in 0..height {
            for x in 0..width {
                let word = &mut bitmap.words[(x * stride + y / STRIP) as usize];
                *word |= u64::from(is_on(x, y)) << (y % STRIP);
            }
        }
        bitmap
    }

    /// In dots, and never negative.
    pub fn width(&self) -> i64 {
        self.width
    }

    /// In dots, and never negative.
    pub fn height(&self) -> i64 {
        self.height
    }

    /// The whole bitmap, with its top left at 0, 0.
    pub fn bounds(&self) -> Rect {
        Rect::new(0, 0, self.width, self.height)
    }

    /// Everything outside the bitmap is off.
    pub fn get(&self, x: i64, y: i64) -> bool {
        self.word(x, y.div_euclid(STRIP)) >> y.rem_euclid(STRIP) & 1 != 0
    }

    /// The 64 dots from `x`, `y` downwards.
    pub fn strip(&self, x: i64, y: i64) -> u64 {
        let word = y.div_euclid(STRIP);
        let shift = y.rem_euclid(STRIP) as u32;
        self.word(x, word) >> shift | self.word(x, word + 1).unbounded_shl(64 - shift)
    }

    /// Whether a dot of `area` is on. The area may reach outside the bitmap.
    pub fn any_in(&self, area: Rect) -> bool {
        let area = area.within(self.bounds());
        let any_below = |y: i64| {
            area.columns()
                .any(|x| self.strip(x, y) & span(0, area.bottom() - y) != 0)
        };
        area.rows().step_by(STRIP as usize).any(any_below)
    }

    /// A copy of `area`, which may reach outside the bitmap.
    pub fn crop(&self, area: Rect) -> Self {
        let mut part = Self::new(area.width, area.height);
        part.pen().copy(self, -area.x, -area.y);
        part
    }

    /// A pen that is clipped to the bitmap, and keeps no record of what it touches.
    pub fn pen(&mut self) -> super::Pen<'_> {
        super::Pen::new(self, None)
    }

    /// Changes the dots in `area`. `change` is given the top of a strip and its dots, and returns
    /// them anew.
    pub(super) fn change(&mut self, area: Rect, change: impl Fn(i64, i64, u64) -> u64) {
        let area = area.within(self.bounds());
        let stride = self.words_per_column();
        for y in (area.y / STRIP * STRIP..area.bottom()).step_by(STRIP as usize) {
            let inside = span(area.y - y, area.bottom() - y);
            for x in area.columns() {
                let word = &mut self.words[(x * stride + y / STRIP) as usize];
                *word = *word & !inside | change(x, y, *word) & inside;
            }
        }
    }

    fn words_per_column(&self) -> i64 {
        (self.height + STRIP - 1) / STRIP
    }

    fn word(&self, x: i64, word: i64) -> u64 {
        let stride = self.words_per_column();
        if (0..self.width).contains(&x) && (0..stride).contains(&word) {
            self.words[(x * stride + word) as usize]
        } else {
            0
        }
    }
}

/// ASCII art, so that a failed test shows the picture.
impl fmt::Debug for Bitmap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for y in 0..self.height {
            let dot = |x| if self.get(x, y) { '#' } else { '.' };
            let row: String = (0..self.width).map(dot).collect();
            write!(f, "\n{row}")?;
        }
        Ok(())
    }
}
