//! A cursor, and text that wraps and scrolls, as on a terminal.

use unicode_normalization::UnicodeNormalization;

use crate::raster::{Ink, Pen, Rect};
use crate::text::font::Typeface;
use crate::text::{Escapes, TAB_STOP, TextBox, TextCell, TextLine, is_latin, paragraph};

/// A row whose text passes this many bytes is left as it is, which bounds the work of a call.
const LONGEST_OPEN_ROW: usize = 512;
const LEFT_TO_RIGHT_MARK: char = '\u{200e}';
const RIGHT_TO_LEFT_MARK: char = '\u{200f}';

/// Where a line that is too long is broken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wrap {
    /// At the edge, as on a terminal.
    Characters,
    /// Between words, unless a word is wider than the row.
    Words,
}

/// Line ends take effect only when text follows, so that the last row is not left empty.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Console {
    /// The first column that is free. A right-to-left row leaves none.
    pub x: i64,
    /// The top of the cursor's line.
    pub y: i64,
    /// Of the line at `y`; 0 until something is on it.
    pub line_height: i64,
    /// Whether the next text starts a new line.
    pub newline_pending: bool,
    /// Whether the next text wipes the line first.
    pub return_pending: bool,
    /// Of a sequence that the last call left unfinished.
    pub escapes: Escapes,
    /// `None` if what is on the line stays as it is.
    pub open_row: Option<OpenRow>,
}

/// The text on the cursor's line. What follows it may reorder it, join it or put a mark on it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct OpenRow {
    font: String,
    /// Where its first cell may go.
    left: i64,
    /// Stands for the earlier rows of the paragraph: their direction, and their last cell.
    context: String,
    text: String,
}

impl OpenRow {
    /// The row that follows when this one is full.
    fn next(&self, is_rtl: bool, last: Option<&TextCell>) -> Self {
        let direction = if is_rtl {
            RIGHT_TO_LEFT_MARK
        } else {
            LEFT_TO_RIGHT_MARK
        };
        let last = last.map_or("", |cell| &cell.text);
        Self {
            font: self.font.clone(),
            context: format!("{direction}{last}"),
            ..Self::default()
        }
    }
}

impl Console {
    /// For a canvas that is now `height` dots tall.
    ///
    /// If the cursor's line is cut off, new lines follow the last one that shows whole.
    pub fn fit(&mut self, height: i64) {
        let overhang = self.y + self.line_height - height;
        if overhang > 0 && self.line_height > 0 {
            let lost_lines = (overhang + self.line_height - 1) / self.line_height;
            self.y = (self.y - lost_lines * self.line_height).max(0);
            self.newline_pending = true;
            self.return_pending = false;
        }
    }

    /// Carries on from the cursor. The whole of `pen`'s canvas scrolls.
    pub fn print(&mut self, pen: &mut Pen<'_>, text: &str, face: &mut Typeface<'_>, wrap: Wrap) {
        const CONTROLS: [char; 3] = ['\n', '\r', '\u{c}'];
        let mut escapes = self.escapes;
        let text: String = escapes.filter(text).collect();
        for piece in text.split_inclusive(CONTROLS) {
            self.write(pen, piece.trim_end_matches(CONTROLS), face, wrap);
            match piece.chars().next_back() {
                Some('\n') => {
                    self.return_pending = false;
                    self.open_line(pen, face.height());
                    self.newline_pending = true;
                }
                Some('\r') => self.return_pending = true,
                Some('\u{c}') => {
                    pen.fill(pen.clip(), Ink::Off);
                    *self = Self::default();
                }
                _ => {}
            }
        }
        self.escapes = escapes;
    }

    fn is_line_ended(&self) -> bool {
        self.newline_pending || self.return_pending
    }

    /// `text` has no line ends.
    fn write(&mut self, pen: &mut Pen<'_>, text: &str, face: &mut Typeface<'_>, wrap: Wrap) {
        if text.is_empty() {
            return;
        }
        let carries_on = |row: &OpenRow| row.font == face.name();
        let open = self
            .open_row
            .take()
            .filter(carries_on)
            .filter(|_| !self.is_line_ended());
        let row = open.unwrap_or_else(|| OpenRow {
            font: face.name().into(),
            left: if self.is_line_ended() { 0 } else { self.x },
            ..OpenRow::default()
        });
        // A word that grows may have to move to the next row.
        let row = if wrap == Wrap::Characters
            && [&row.context, &row.text, text].into_iter().all(is_latin)
        {
            self.append(pen, row, text, face)
        } else {
            self.rewrite(pen, row, text, face, wrap)
        };
        let is_short = row.context.len() + row.text.len() <= LONGEST_OPEN_ROW;
        self.open_row = is_short.then_some(row);
    }

    /// Latin text changes nothing before it, so only its own ink is painted.
    fn append(
        &mut self,
        pen: &mut Pen<'_>,
        mut row: OpenRow,
        text: &str,
        face: &mut Typeface<'_>,
    ) -> OpenRow {
        let mut whole = paragraph(text, face);
        for mut cell in std::mem::take(&mut whole.cells) {
            let x = if self.is_line_ended() { 0 } else { self.x };
            if !fit_into_row(&mut cell, x, pen.clip().width) {
                self.newline_pending = true;
                row = row.next(false, None);
            }
            row.text.push_str(&cell.text);
            let line = whole.with_cells(vec![cell]);
            self.open_line(pen, line.height());
            line.paint(pen, TextBox::upright(1), self.x, self.y, Ink::On);
            self.x += line.width();
        }
        row
    }

    /// Wipes the open row, and lays it out again with `text` after it.
    fn rewrite(
        &mut self,
        pen: &mut Pen<'_>,
        mut row: OpenRow,
        text: &str,
        face: &mut Typeface<'_>,
        wrap: Wrap,
    ) -> OpenRow {
        if !row.text.is_empty() {
            pen.fill(self.row_from(row.left, pen.clip()), Ink::Off);
        }
        let shown: String = row.text.chars().chain(text.chars()).nfc().collect();
        // Latin text needs no context, and would drop its mark of direction.
        let needs_context = !is_latin(&row.context) || !is_latin(&shown);
        let context = if needs_context { &row.context[..] } else { "" };
        let mut whole = paragraph(&format!("{context}{shown}"), face);
        let mut offset = 0;
        let cells = std::mem::take(&mut whole.cells)
            .into_iter()
            .skip_while(|cell| {
                offset += cell.text.len();
                offset <= context.len()
            });

        let mut line = whole.clone();
        let mut x = row.left;
        for mut cell in cells.collect::<Vec<TextCell>>() {
            // Between words, spaces hang over the edge so that the next row starts with a word.
            let may_hang = wrap == Wrap::Words && cell.is_blank();
            while !fit_into_row(&mut cell, x, pen.clip().width) && !may_hang {
                let word = match wrap {
                    Wrap::Words if !cell.may_start_line => take_last_word(&mut line),
                    _ => Vec::new(),
                };
                self.paint_row(pen, &line, row.left);
                self.newline_pending = true;
                row = row.next(line.is_rtl(), line.cells.last());
                line.cells = word;
                x = line.width();
            }
            x += cell.advance;
            line.cells.push(cell);
        }
        self.paint_row(pen, &line, row.left);
        row.text = line.cells.iter().map(|cell| cell.text.as_str()).collect();
        row
    }

    fn paint_row(&mut self, pen: &mut Pen<'_>, line: &TextLine, left: i64) {
        self.open_line(pen, line.height());
        let x = if line.is_rtl() {
            pen.clip().width - line.width()
        } else {
            left
        };
        // Ink outside the row would stay behind when the row is wiped.
        let row = self.row_from(left, pen.clip());
        line.paint(
            &mut pen.within(row),
            TextBox::upright(1),
            x,
            self.y,
            Ink::On,
        );
        self.x = x + line.width();
    }

    /// The cursor's line, from `left` to the edge.
    fn row_from(&self, left: i64, canvas: Rect) -> Rect {
        Rect::new(left, self.y, canvas.width - left, self.line_height)
    }

    /// Carries out pending line ends, and makes the current line at least `height` tall and clear.
    fn open_line(&mut self, pen: &mut Pen<'_>, height: i64) {
        let canvas = pen.clip();
        let rows = |y: i64, height: i64| Rect {
            y,
            height,
            ..canvas
        };
        if self.newline_pending {
            self.y += self.line_height;
        } else if self.return_pending {
            // After a lone CR the line starts afresh, which suits progress counters.
            pen.fill(rows(self.y, self.line_height), Ink::Off);
        }
        if self.is_line_ended() {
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
                rows(self.y + self.line_height, height - self.line_height),
                Ink::Off,
            );
            self.line_height = height;
        }
    }
}

/// Takes the last word off `line`, unless that is all that it has.
fn take_last_word(line: &mut TextLine) -> Vec<TextCell> {
    match line.cells.iter().rposition(|cell| cell.may_start_line) {
        None | Some(0) => Vec::new(),
        Some(start) => line.cells.split_off(start),
    }
}

/// Whether `cell` may go at `x` in a row of `width`. A tab always may, and is widened to its stop.
fn fit_into_row(cell: &mut TextCell, x: i64, width: i64) -> bool {
    if cell.base() == '\t' {
        let stop = (cell.advance * TAB_STOP).max(1);
        cell.advance = stop - x % stop;
        return true;
    }
    x == 0 || cell.advance == 0 || x + cell.advance <= width
}
