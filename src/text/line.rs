//! One line of cells: its size, breaking it, cutting it, and painting it in the order of the eye.

use unicode_bidi::{BidiInfo, Level};

use super::cell::TextCell;
use super::font::{Glyph, Typeface};
use super::text_box::TextBox;
use crate::raster::{Bitmap, Ink, Pen, Rect};

/// Cells on one baseline, in unscaled dots. It is as tall as the tallest font in it.
#[derive(Clone, Debug)]
pub struct TextLine {
    /// In reading order.
    pub cells: Vec<TextCell>,
    /// Of the paragraph that the line is part of.
    pub(super) level: Level,
    pub(super) is_latin: bool,
    pub(super) ascent: i64,
    pub(super) descent: i64,
}

impl TextLine {
    /// Another line of the same paragraph.
    pub fn with_cells(&self, cells: Vec<TextCell>) -> Self {
        Self { cells, ..*self }
    }

    /// Whether its paragraph starts at the right.
    pub fn is_rtl(&self) -> bool {
        self.level.is_rtl()
    }

    /// Whether it has no cells, not even spaces.
    pub fn is_empty(&self) -> bool {
        self.cells.is_empty()
    }

    /// The sum of the advances. Ink may lean out of it.
    pub fn width(&self) -> i64 {
        self.cells.iter().map(|cell| cell.advance).sum()
    }

    /// How far ink leans out of that width, to the left and to the right.
    pub fn overhangs(&self) -> (i64, i64) {
        let width = self.width();
        let (mut left, mut right, mut x) = (0, width, 0);
        for cell in self.in_visual_order() {
            for placed in &cell.glyphs {
                let area = placed.glyph.area().moved(x + placed.right, 0);
                // Finding the ink is slow, and only glyphs at the ends can matter.
                if (area.x < left || area.right() > right)
                    && let Some(ink) = placed.glyph.inked_area()
                {
                    left = left.min(x + placed.right + ink.x);
                    right = right.max(x + placed.right + ink.right());
                }
            }
            x += cell.advance;
        }
        (-left, right - width)
    }

    /// At least that of the font, even if the line is empty.
    pub fn height(&self) -> i64 {
        let descents = self.glyphs().map(|glyph| glyph.descent);
        self.ascent() + descents.fold(self.descent, i64::max)
    }

    fn ascent(&self) -> i64 {
        self.glyphs()
            .map(|glyph| glyph.ascent)
            .fold(self.ascent, i64::max)
    }

    fn glyphs(&self) -> impl Iterator<Item = &Glyph> {
        let placed = self.cells.iter().flat_map(|cell| &cell.glyphs);
        placed.map(|placed| &*placed.glyph)
    }

    /// The cells from left to right.
    pub fn in_visual_order(&self) -> Vec<&TextCell> {
        if self.is_latin {
            return self.cells.iter().collect();
        }
        let levels: Vec<Level> = self.cells.iter().map(|cell| cell.level).collect();
        let order = BidiInfo::reorder_visual(&levels);
        order.into_iter().map(|index| &self.cells[index]).collect()
    }

    /// At least one line. A word is broken only if it is wider than `width`, and a cell never.
    pub fn wrapped(self, width: i64) -> Vec<Self> {
        let mut lines = Vec::new();
        let mut rest = &self.cells[..];
        loop {
            let fitting = count_fitting(rest, width);
            if fitting == rest.len() {
                lines.push(self.with_cells(rest.into()));
                return lines;
            }
            // Spaces may hang over the edge, since they are dropped.
            let furthest = fitting + count_blank(&rest[fitting..]);
            let may_end = |&end: &usize| rest.get(end).is_none_or(|next| next.may_start_line);
            let end = (1..=furthest).rfind(may_end).unwrap_or(fitting);
            let mut line = self.with_cells(rest[..end].into());
            line.trim();
            lines.push(line);
            rest = &rest[end..];
            rest = &rest[count_blank(rest)..];
            if rest.is_empty() {
                return lines;
            }
        }
    }

    fn trim(&mut self) {
        while self.cells.pop_if(|cell| cell.is_blank()).is_some() {}
    }

    /// Drops what is read last until an ellipsis fits in `width`, and adds it at that end.
    pub fn end_in_ellipsis(&mut self, face: &mut Typeface<'_>, width: i64) {
        let mut ellipsis = TextCell::new('…', self.level);
        ellipsis.push(face.glyph('…'));
        let mut used = self.width() + ellipsis.advance;
        while let Some(cell) = self.cells.pop_if(|_| used > width) {
            used -= cell.advance;
        }
        self.trim();
        self.cells.push(ellipsis);
    }

    /// Paints the ink only. `x` and `y` are the line's top left within `frame`, in scaled dots.
    pub fn paint(&self, pen: &mut Pen<'_>, text_box: TextBox, x: i64, y: i64, ink: Ink) {
        if ink != Ink::Invert || self.is_latin {
            return self.stamp(pen, text_box, x, y, ink);
        }
        // Joined letters overlap, and a dot that is inverted twice would be a hole.
        let height = self.height() * text_box.scale;
        let line = text_box.place(Rect::new(x, y, self.width() * text_box.scale, height));
        let reach = line.inset(-height).within(pen.clip());
        let mut dots = Bitmap::new(reach.width, reach.height);
        let area = text_box.area.moved(-reach.x, -reach.y);
        self.stamp(&mut dots.pen(), TextBox { area, ..text_box }, x, y, Ink::On);
        pen.stamp(&dots, reach.x, reach.y, ink);
    }

    fn stamp(&self, pen: &mut Pen<'_>, text_box: TextBox, mut x: i64, y: i64, ink: Ink) {
        let scale = text_box.scale;
        let baseline = y + self.ascent() * scale;
        for cell in self.in_visual_order() {
            for placed in &cell.glyphs {
                let own = placed.glyph.area().moved(placed.right, -placed.up);
                let scaled = Rect::new(
                    own.x * scale,
                    own.y * scale,
                    own.width * scale,
                    own.height * scale,
                );
                let area = text_box.place(scaled.moved(x, baseline));
                if !area.within(pen.clip()).is_empty() {
                    let dots = text_box.rotation.turned(&placed.glyph.dots);
                    pen.stamp_scaled(&dots, area.x, area.y, scale, ink);
                }
            }
            x += cell.advance * scale;
        }
    }
}

/// The first cell always counts, so that wrapping gets on.
fn count_fitting(cells: &[TextCell], width: i64) -> usize {
    let mut used = 0;
    let fitting = cells.iter().enumerate().take_while(|(index, cell)| {
        used += cell.advance;
        used <= width || *index == 0 || cell.advance == 0
    });
    fitting.count()
}

fn count_blank(cells: &[TextCell]) -> usize {
    cells.iter().take_while(|cell| cell.is_blank()).count()
}
