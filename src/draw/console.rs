//! A cursor, and text that wraps and scrolls, as on a terminal.

use crate::raster::{Ink, Pen, Rect};
use crate::text::Escapes;
use crate::text::font::{Glyph, TAB_STOP, Typeface};

/// Line ends take effect only when text follows, so that the last row is not left empty.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Console {
    pub x: i64,
    pub y: i64,
    /// Of the line at `y`; 0 until something is on it.
    pub line_height: i64,
    pub newline_pending: bool,
    pub return_pending: bool,
    pub escapes: Escapes,
}

impl Console {
    /// For a canvas that is now `height` dots tall. If the cursor's line is cut off, new lines follow the last one that shows whole.
    pub fn fit(&mut self, height: i64) {
        let overhang = self.y + self.line_height - height;
        if overhang > 0 && self.line_height > 0 {
            let lost_lines = (overhang + self.line_height - 1) / self.line_height;
            self.y = (self.y - lost_lines * self.line_height).max(0);
            self.newline_pending = true;
            self.return_pending = false;
        }
    }

    pub fn print(&mut self, pen: &mut Pen<'_>, text: &str, face: &mut Typeface<'_>) {
        let mut escapes = self.escapes;
        for character in escapes.filter(text) {
            match character {
                '\n' => {
                    self.return_pending = false;
                    self.open_line(pen, face.height());
                    self.newline_pending = true;
                }
                '\r' => self.return_pending = true,
                '\u{c}' => {
                    pen.fill(pen.clip(), Ink::Off);
                    *self = Self::default();
                }
                '\t' => {
                    self.open_line(pen, face.height());
                    let stop = (face.glyph(' ').advance * TAB_STOP as i64).max(1);
                    self.x = (self.x / stop + 1) * stop;
                }
                _ => self.put(pen, &face.glyph(character), face),
            }
        }
        self.escapes = escapes;
    }

    fn put(&mut self, pen: &mut Pen<'_>, glyph: &Glyph, face: &Typeface<'_>) {
        if !self.return_pending
            && self.x > 0
            && glyph.advance > 0
            && self.x + glyph.advance > pen.clip().width
        {
            self.newline_pending = true;
        }
        let ascent = glyph.ascent.max(face.ascent());
        self.open_line(pen, ascent + glyph.descent.max(face.descent()));
        glyph.paint(pen, self.x, self.y + ascent, 1, Ink::On);
        self.x += glyph.advance;
    }

    /// Carries out pending line ends, and makes the current line at least `height` tall and clear.
    fn open_line(&mut self, pen: &mut Pen<'_>, height: i64) {
        let canvas = pen.clip();
        if self.newline_pending {
            self.y += self.line_height;
        } else if self.return_pending {
            // After a lone CR the line starts afresh, which suits progress counters.
            pen.fill(
                Rect {
                    y: self.y,
                    height: self.line_height,
                    ..canvas
                },
                Ink::Off,
            );
        }
        if self.newline_pending || self.return_pending {
            *self = Self {
                y: self.y,
                ..Self::default()
            };
        }
        if height > self.line_height {
            let overhang = (self.y + height - canvas.height).clamp(0, self.y);
            pen.scroll(0, -overhang);
            self.y -= overhang;
            pen.fill(
                Rect {
                    y: self.y + self.line_height,
                    height: height - self.line_height,
                    ..canvas
                },
                Ink::Off,
            );
            self.line_height = height;
        }
    }
}
