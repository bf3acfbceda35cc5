//! From a string to lines of glyphs: tabs, wrapping and the ellipsis.

use std::rc::Rc;

use super::escapes::Escapes;
use super::font::{Fonts, Glyph, TAB_STOP, Typeface};
use crate::raster::{Ink, Pen};
use crate::request::{CallerError, check_length};

/// The width and height that `text` takes without a box.
pub fn measure(fonts: &mut Fonts, text: &str, font: &str) -> Result<(i64, i64), CallerError> {
    check_length(text)?;
    Ok(extent(&paragraphs(text, &mut fonts.typeface(font, None)?)))
}

pub fn extent(lines: &[Line]) -> (i64, i64) {
    (
        lines.iter().map(Line::width).max().unwrap_or(0),
        lines.iter().map(Line::height).sum(),
    )
}

pub fn paragraphs(text: &str, face: &mut Typeface<'_>) -> Vec<Line> {
    let blank = Line {
        cells: Vec::new(),
        ascent: face.ascent(),
        descent: face.descent(),
    };
    let mut lines = Vec::new();
    let mut line = blank.clone();
    for character in Escapes::default().filter(text) {
        match character {
            '\n' => lines.push(std::mem::replace(&mut line, blank.clone())),
            '\r' | '\u{c}' => {}
            '\t' => (line.cells.len() % TAB_STOP..TAB_STOP).for_each(|_| line.push(' ', face)),
            _ => line.push(character, face),
        }
    }
    // A newline at the very end closes the last line; it does not open another.
    if !line.cells.is_empty() || lines.is_empty() {
        lines.push(line);
    }
    lines
}

/// Glyphs on one baseline, in unscaled dots. It is as tall as the tallest font in it.
#[derive(Clone)]
pub struct Line {
    cells: Vec<(char, Rc<Glyph>)>,
    ascent: i64,
    descent: i64,
}

impl Line {
    fn push(&mut self, character: char, face: &mut Typeface<'_>) {
        self.cells.push((character, face.glyph(character)));
    }

    pub fn is_empty(&self) -> bool {
        self.cells.is_empty()
    }

    pub fn width(&self) -> i64 {
        self.cells.iter().map(|(_, glyph)| glyph.advance).sum()
    }

    fn ascent(&self) -> i64 {
        self.cells
            .iter()
            .map(|(_, glyph)| glyph.ascent)
            .fold(self.ascent, i64::max)
    }

    pub fn height(&self) -> i64 {
        self.ascent()
            + self
                .cells
                .iter()
                .map(|(_, glyph)| glyph.descent)
                .fold(self.descent, i64::max)
    }

    /// Breaks at spaces, after hyphens and between ideographs; inside a word only if it must.
    pub fn wrapped(self, width: i64) -> Vec<Self> {
        let is_ideograph = |character: char| matches!(character, '\u{2e80}'..='\u{9fff}' | '\u{ff00}'..='\u{ff60}');
        let may_break = |before: char, after: char| {
            before == ' '
                || after == ' '
                || (before == '-' && after.is_alphabetic())
                || ((is_ideograph(before) || is_ideograph(after))
                    && !"，。、！？：；）」』,.!?)".contains(after))
        };
        let mut lines = Vec::new();
        let mut rest = &self.cells[..];
        while lines.is_empty() || !rest.is_empty() {
            let mut used = 0;
            let fitting = rest.iter().enumerate().take_while(|(index, (_, glyph))| {
                used += glyph.advance;
                used <= width || *index == 0 || glyph.advance == 0
            });
            let mut end = fitting.count();
            if end < rest.len() {
                end = (1..=end)
                    .rfind(|&index| may_break(rest[index - 1].0, rest[index].0))
                    .unwrap_or(end);
            }
            let mut line = Self {
                cells: rest[..end].into(),
                ..self
            };
            if end < rest.len() {
                line.trim();
            }
            lines.push(line);
            rest = &rest[end..];
            rest = &rest[rest
                .iter()
                .take_while(|(character, _)| *character == ' ')
                .count()..];
        }
        lines
    }

    fn trim(&mut self) {
        while self
            .cells
            .pop_if(|(character, _)| *character == ' ')
            .is_some()
        {}
    }

    pub fn end_in_ellipsis(&mut self, face: &mut Typeface<'_>, width: i64) {
        let mut used = self.width() + face.glyph('…').advance;
        while let Some((_, glyph)) = self.cells.pop_if(|_| used > width) {
            used -= glyph.advance;
        }
        self.trim();
        self.push('…', face);
    }

    pub fn paint(&self, pen: &mut Pen<'_>, mut x: i64, y: i64, scale: i64, ink: Ink) {
        let baseline = y + self.ascent() * scale;
        for (_, glyph) in &self.cells {
            glyph.paint(pen, x, baseline, scale, ink);
            x += glyph.advance * scale;
        }
    }
}
