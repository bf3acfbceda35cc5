//! How a menu looks: a title, rows with the chosen one dark, and a scroll bar.

use super::list::List;
use crate::ctl::client::{Failure, Link};
use crate::dbus::interfaces::display::MeasureText;
use crate::raster::Rect;
use crate::request::{Entry, limits};

/// Of an item or the title. The rest is not shown, which keeps a page within the limits of a batch.
const MOST_BYTES: usize = 360;
/// The bar, and the gap beside it.
const SCROLL_BAR: i64 = 4;
const MARGIN: i64 = 2;

/// The parts of a menu that do not change.
pub struct Page {
    title: Option<String>,
    font: String,
    items: Vec<String>,
    /// Of the tallest line, so that no item loses a glyph for want of room.
    line_height: i64,
}

impl Page {
    /// Measures the lines, and so refuses a wrong font.
    pub async fn new(
        link: &Link,
        title: Option<&str>,
        font: Option<&str>,
        items: &[String],
    ) -> Result<Self, Failure> {
        let font = font.unwrap_or_default();
        let lines: Vec<&str> = items.iter().map(String::as_str).chain(title).collect();
        let (_, mut line_height) = link
            .ask(MeasureText {
                text: String::new(),
                font: font.into(),
            })
            .await?;
        // Plain ASCII is never taller than the font.
        let others: Vec<String> = lines
            .iter()
            .filter(|line| !line.is_ascii())
            .map(|line| one_line(line, usize::MAX))
            .collect();
        for several in others.chunks(limits::TEXT as usize / (MOST_BYTES + 1)) {
            let (_, height) = link
                .ask(MeasureText {
                    text: several.join(" "),
                    font: font.into(),
                })
                .await?;
            line_height = line_height.max(height);
        }
        Ok(Self {
            title: title.map(Into::into),
            font: font.into(),
            items: items.to_vec(),
            line_height: line_height.into(),
        })
    }

    /// How many items have room on a display of this height: at least 1.
    pub fn rows(&self, height: i64) -> usize {
        let rows = (height - self.title_height(height)) / self.row_height();
        rows.clamp(1, 32) as usize
    }

    /// The whole page, as one batch.
    pub fn entries(&self, list: &List, width: i64, height: i64) -> Vec<Entry> {
        let mut entries = vec![Entry::new("clear")];
        let top = self.title_height(height);
        if let Some(title) = self.title.as_deref().filter(|_| top > 0) {
            entries.push(
                self.line(Rect::new(0, 0, width, self.line_height), title)
                    .with("align", "center"),
            );
            entries.push(filled(Rect::new(0, top - 2, width, 1)));
        }
        let view = list.view();
        let scrolls = view.len() < list.length();
        let row_width = if scrolls { width - SCROLL_BAR } else { width };
        for (row, index) in (0..).zip(view) {
            let band = Rect::new(
                0,
                top + row * self.row_height(),
                row_width,
                self.row_height(),
            );
            let area = Rect::new(
                MARGIN,
                band.y + 1,
                band.width - 2 * MARGIN,
                self.line_height,
            );
            let line = self.line(area, &self.items[index]);
            if index == list.chosen() {
                entries.extend([filled(band), line.with("ink", "off").with("marquee", true)]);
            } else {
                entries.push(line);
            }
        }
        if scrolls {
            entries.extend(scroll_bar(list, Rect::new(width - 3, top, 3, height - top)));
        }
        entries
    }

    fn line(&self, area: Rect, text: &str) -> Entry {
        // Hardly a glyph is wider than twice its line is tall, so this fits a marquee.
        let most_characters = (limits::MARQUEE_WIDTH / (2 * self.line_height.max(1))) as usize;
        Entry::covering("text", area)
            .with("text", one_line(text, most_characters))
            .with("font", self.font.as_str())
            .with("wrap", false)
            .with("valign", "middle")
    }

    fn row_height(&self) -> i64 {
        self.line_height + 2
    }

    /// With its rule. A title that would leave no room for an item is left out.
    fn title_height(&self, height: i64) -> i64 {
        let needed = self.line_height + 3;
        let fits = self.title.is_some() && needed + self.row_height() <= height;
        if fits { needed } else { 0 }
    }
}

fn scroll_bar(list: &List, track: Rect) -> [Entry; 2] {
    let view = list.view();
    let length = list.length() as i64;
    let in_view = view.len() as i64;
    let height = (track.height * in_view / length).max(3);
    let y = track.y + (track.height - height) * view.start as i64 / (length - in_view);
    [
        filled(Rect {
            x: track.x + 1,
            width: 1,
            ..track
        }),
        filled(Rect { y, height, ..track }),
    ]
}

fn filled(area: Rect) -> Entry {
    Entry::covering("rect", area).with("fill", true)
}

/// The start of `text`, with blanks for what would break the line or the call.
fn one_line(text: &str, most_characters: usize) -> String {
    let characters = text.char_indices().take(most_characters);
    let fitting =
        characters.take_while(|(index, character)| index + character.len_utf8() <= MOST_BYTES);
    fitting
        .map(|(_, character)| {
            if matches!(character, '\n' | '\0') {
                ' '
            } else {
                character
            }
        })
        .collect()
}
