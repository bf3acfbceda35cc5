//! Cutting a notification that is too long for its frame into pages.

use super::built_in_pictures::{BORDER, notification_frame};
use super::operations::text::TextOperation;
use crate::raster::Bitmap;
use crate::request::{CallerError, check_length, limits};
use crate::text::{Fonts, font};

/// More than any page holds. It bounds the search for a page's end.
const MOST_CHARACTERS: usize = 1024;

/// A notification, ready to show.
pub struct NotificationPages {
    /// At least one.
    pub pages: Vec<Bitmap>,
    /// Whether the text is too long for the limit of pages.
    pub is_cut: bool,
}

/// `text` in frames no larger than `width` by `height`: one if it fits, and else numbered pages.
/// Past the limit of pages, the last ends in an ellipsis.
pub fn notification_pages(
    fonts: &mut Fonts,
    text: &str,
    width: i64,
    height: i64,
) -> Result<NotificationPages, CallerError> {
    check_length(text)?;
    let mut fits = |part: &str| {
        let size =
            TextOperation::new(0, 0, part, font::DEFAULT).wrapped_size(fonts, width - 2 * BORDER);
        size.is_ok_and(|(_, tall)| tall <= height - 2 * BORDER)
    };
    let mut parts = Vec::new();
    let mut rest = text;
    while parts.len() as i64 + 1 < limits::NOTICE_PAGES {
        let (page, after) = rest.split_at(page_end(rest, &mut fits));
        if after.trim().is_empty() {
            break;
        }
        parts.push(page);
        rest = after.trim_start();
    }
    parts.push(rest);
    let is_cut = parts.len() as i64 == limits::NOTICE_PAGES && !fits(rest.trim_end());

    let mut pages = Vec::new();
    for (index, part) in parts.iter().enumerate() {
        let mut page = notification_frame(fonts, part, width, height)?;
        if parts.len() > 1 {
            let number = format!(" {}/{} ", index + 1, parts.len());
            let x = width - BORDER - 4 * number.len() as i64;
            TextOperation::new(x, page.height() - 6, &number, "4x6")
                .render(&mut page.pen(), fonts)?;
        }
        pages.push(page);
    }
    Ok(NotificationPages { pages, is_cut })
}

/// The length in bytes of the longest start of `text` that fits, ending between words if it can.
fn page_end(text: &str, mut fits: impl FnMut(&str) -> bool) -> usize {
    let ends = text
        .char_indices()
        .map(|(start, character)| start + character.len_utf8());
    let ends: Vec<usize> = ends.take(MOST_CHARACTERS).collect();
    let fitting = ends.partition_point(|&end| fits(&text[..end]));
    // At least one character, so that the pages come to an end.
    let Some(&end) = ends.get(fitting.max(1) - 1) else {
        return 0;
    };
    if end == text.len() || text[end..].starts_with(char::is_whitespace) {
        return end;
    }
    // A script without blanks, or one long word, is cut where the page is full.
    let blank = text[..end].rfind(char::is_whitespace);
    blank.filter(|&blank| blank > end / 2).unwrap_or(end)
}
