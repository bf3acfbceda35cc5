//! From a caller's string to a line for each paragraph.

use super::escapes::Escapes;
use super::font::{Fonts, Typeface};
use super::line::TextLine;
use super::paragraph::paragraph;
use crate::request::{CallerError, check_length};

/// In spaces.
pub const TAB_STOP: i64 = 4;

/// The width and height that `text` takes without a box.
pub fn measure(fonts: &mut Fonts, text: &str, font: &str) -> Result<(i64, i64), CallerError> {
    check_length(text)?;
    Ok(extent(&paragraphs(text, &mut fonts.typeface(font, None)?)))
}

/// The width and height of `lines`, one under another.
pub fn extent(lines: &[TextLine]) -> (i64, i64) {
    let width = lines.iter().map(TextLine::width).max().unwrap_or(0);
    (width, lines.iter().map(TextLine::height).sum())
}

/// A line for each paragraph, not yet wrapped. There is at least one.
pub fn paragraphs(text: &str, face: &mut Typeface<'_>) -> Vec<TextLine> {
    let mut escapes = Escapes::default();
    let visible: String = escapes
        .filter(text)
        .filter(|character| !matches!(character, '\r' | '\u{c}'))
        .collect();
    let mut lines: Vec<TextLine> = visible
        .split('\n')
        .map(|text| paragraph(text, face))
        .collect();
    // A newline at the very end closes the last line; it does not open another.
    if lines.len() > 1 {
        lines.pop_if(|last| last.is_empty());
    }
    lines.iter_mut().for_each(widen_tabs);
    lines
}

/// Stops are counted in characters, whatever their widths.
fn widen_tabs(line: &mut TextLine) {
    let mut column = 0;
    for cell in &mut line.cells {
        if cell.base() == '\t' {
            let spaces = TAB_STOP - column % TAB_STOP;
            cell.advance *= spaces;
            column += spaces;
        } else if line.is_latin {
            column += cell.text.chars().count() as i64;
        } else {
            column += i64::from(cell.advance > 0);
        }
    }
}
