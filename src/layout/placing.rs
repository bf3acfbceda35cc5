//! The entry of `Draw` that shows a cell in its box.

use super::cell::{Cell, CellKind, is_sideways};
use super::fields::{EditEntry, flag, length, word};
use super::heights::LINE;
use super::sizes::Ruler;
use super::wrapping::largest_font;
use super::{DecodedPicture, Size};
use crate::raster::{Bitmap, Rect};
use crate::request::{CallerError, Entry, Field, Reason, limits};

/// Where a cell goes across its column, unless it has an `align` of its own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ColumnSide {
    Left,
    Right,
    /// It is alone in its row: a text starts where it is read from, and the rest is centred.
    Alone,
}

/// The box of `cell` in `slot`, which is where its row and its column meet.
///
/// A gauge leaves a dot free below it, as a letter does, unless the row `is_lowest` on the canvas.
pub fn area_in(cell: &Cell, slot: Rect, side: ColumnSide, is_lowest: bool) -> Rect {
    let width = cell.width.unwrap_or(slot.width).min(slot.width);
    let (height, margin) = match (cell.height, &cell.kind) {
        (Some(height), _) => (height.min(slot.height), 0),
        (None, CellKind::Bar) => (slot.height.min(LINE), 1),
        (None, CellKind::Chart) if !is_lowest => (slot.height, 1),
        _ => (slot.height, 0),
    };
    let spare = slot.width - width;
    let indent = match (word(&cell.entry, "align"), side) {
        ("right", _) | ("", ColumnSide::Right) => spare,
        ("center" | "centre", _) => spare / 2,
        ("", ColumnSide::Alone) if !cell.is_text() && !cell.is_gauge() => spare / 2,
        _ => 0,
    };
    let y = slot.y + (slot.height - height) / 2;
    Rect::new(slot.x + indent, y, width, height - margin)
}

/// What draws `cell` within `area`, which is not empty.
pub fn entry_in(
    cell: &Cell,
    area: Rect,
    side: ColumnSide,
    ruler: &mut Ruler<'_>,
) -> Result<Entry, CallerError> {
    let entry = cell.entry.clone();
    let sizeless = |entry: Entry| entry.without(&["width", "height"]);
    Ok(match &cell.kind {
        CellKind::Text(size) => text(cell, *size, area, side, ruler),
        CellKind::Largest => largest(entry, area, ruler),
        // Left to itself, a narrow bar would stand upright.
        CellKind::Bar if word(&entry, "op") == "bar" && cell.width.is_none() => {
            entry.or("vertical", false).within(area)
        }
        CellKind::Chart if cell.is_history => one_dot_each(entry.within(area)),
        CellKind::Bar | CellKind::Chart => entry.within(area),
        CellKind::Rule => {
            let thickness = length(&entry, "thickness").unwrap_or(1).min(area.height);
            let y = area.y + (area.height - thickness) / 2;
            let rule = Rect::new(area.x, y, area.width, thickness);
            let entry = entry.without(&["thickness"]).set("op", "rect");
            entry.with("fill", true).within(rule)
        }
        CellKind::Code(modules) => {
            let square = centred(area, [area.width.min(area.height); 2].into());
            check_room_for_code(*modules, square.width)?;
            let entry = sizeless(entry).set("size", square.width);
            entry.with("x", square.x).with("y", square.y)
        }
        CellKind::Round(diameter) => {
            let radius = (area.width.min(area.height).min(*diameter) - 1) / 2;
            let square = centred(area, [2 * radius + 1; 2].into());
            let entry = sizeless(entry)
                .with("x", square.x + radius)
                .with("y", square.y + radius);
            match word(&entry, "op") {
                "pixel" => entry,
                _ => entry.set("radius", radius),
            }
        }
        CellKind::Picture(picture, _) => bitmap(&entry, picture, area),
    })
}

/// Whether a text of this entry is light on dark.
pub fn is_inverted(entry: &Entry) -> bool {
    word(entry, "ink") == "off" && entry.get("background").is_none()
}

/// `Draw` would refuse a QR code with less than a dot for each module.
pub fn check_room_for_code(modules: i64, side: i64) -> Result<(), CallerError> {
    if side < modules {
        return Err(Reason::InvalidArgument.because(format!(
            "The QR code needs {modules}x{modules} dots, and has {side}x{side}. Shorten its text, \
             or give it more room."
        )));
    }
    Ok(())
}

/// Pads a graph's values with gaps on the left, or drops the oldest, until there is one a dot.
pub fn one_dot_each(graph: Entry) -> Entry {
    let (Some(Field::Numbers(values)), Some(width)) =
        (graph.get("values"), length(&graph, "width"))
    else {
        return graph;
    };
    let width = width as usize;
    let mut dots = vec![f64::NAN; width.saturating_sub(values.len())];
    dots.extend(&values[values.len().saturating_sub(width)..]);
    graph.set("values", dots).set("gaps", true)
}

fn centred(area: Rect, (width, height): Size) -> Rect {
    let (x, y) = ((area.width - width) / 2, (area.height - height) / 2);
    Rect::new(area.x + x, area.y + y, width, height)
}

fn text(
    cell: &Cell,
    (wide, tall): Size,
    area: Rect,
    side: ColumnSide,
    ruler: &mut Ruler<'_>,
) -> Entry {
    let mut entry = cell.entry.clone();
    if side == ColumnSide::Right && !is_sideways(&entry) {
        entry = entry.or("align", "right");
    }
    let line = cell.scale() * ruler.line_height(cell.font());
    let has_second_line = cell.height.is_some_and(|height| height >= 2 * line);
    entry = entry.or("wrap", has_second_line);

    let scrolls = cell.is_marquee() && wide > area.width;
    if scrolls && tall.min(area.height) <= limits::MARQUEE_HEIGHT {
        entry = within_longest_marquee(cell, entry, wide, ruler);
    } else if cell.is_marquee() {
        // A text that fits does not count against the limit of marquees.
        let one_line = word(&entry, "text").replace('\n', " ");
        entry = entry.without(&["marquee", "speed"]).set("text", one_line);
    } else if wide > 4 * area.width && tall == line && flag(&entry, "wrap") == Some(false) {
        // What cannot be seen would use up the text that a batch may have.
        let text = word(&entry, "text");
        let kept = text.chars().count() as i64 * 4 * area.width / wide;
        let start: String = text.chars().take(kept.max(area.width) as usize).collect();
        entry = entry.set("text", start);
    }
    boxed(entry, area)
}

fn within_longest_marquee(
    cell: &Cell,
    entry: Entry,
    mut wide: i64,
    ruler: &mut Ruler<'_>,
) -> Entry {
    if wide <= limits::MARQUEE_WIDTH {
        return entry;
    }
    let mut text = word(&entry, "text").replace('\n', " ");
    while wide > limits::MARQUEE_WIDTH {
        let kept = text.chars().count() as i64 * limits::MARQUEE_WIDTH / wide;
        text = text.chars().take(kept as usize).collect();
        wide = cell.scale() * ruler.measure(&text, cell.font()).0;
    }
    entry.set("text", text)
}

fn largest(entry: Entry, area: Rect, ruler: &mut Ruler<'_>) -> Entry {
    let room = if is_sideways(&entry) {
        (area.height, area.width)
    } else {
        (area.width, area.height)
    };
    let may_wrap = flag(&entry, "wrap").unwrap_or(true);
    let (font, scale) = largest_font(word(&entry, "text"), room, may_wrap, ruler);
    let entry = entry.without(&["marquee", "speed"]).or("align", "center");
    boxed(entry.set("font", font).set("scale", scale), area)
}

/// The canvas is blank already, and a background would wipe out a frame that was placed by hand.
fn boxed(text: Entry, area: Rect) -> Entry {
    let text = text.or("valign", "middle").within(area);
    match text.get("ink") {
        None => text.or("background", "none"),
        Some(_) => text,
    }
}

fn bitmap(entry: &Entry, picture: &DecodedPicture, area: Rect) -> Entry {
    let dots = &*picture.dots;
    let (wide, tall) = (dots.width().max(1), dots.height().max(1));
    let is_scaled = word(&picture.fields, "fit") != "none";
    let is_made_for_box = tall == area.height && wide <= area.width;
    let (width, height) = if !is_scaled || is_made_for_box {
        (wide.min(area.width), tall.min(area.height))
    } else if wide * area.height > tall * area.width {
        (area.width, (tall * area.width / wide).max(1))
    } else {
        ((wide * area.height / tall).max(1), area.height)
    };
    let shown = if !is_scaled || (width, height) == (wide, tall) {
        dots.crop(Rect::new(0, 0, width, height))
    } else {
        let from = |at: i64, own: i64, shown: i64| (2 * at + 1) * own / (2 * shown);
        Bitmap::from_fn(width, height, |x, y| {
            dots.get(from(x, wide, width), from(y, tall, height))
        })
    };
    let middle = centred(area, (width, height));
    let x = match word(entry, "align") {
        "left" => area.x,
        "right" => area.right() - width,
        _ => middle.x,
    };
    with_inks(Entry::bitmap(x, middle.y, &shown), entry)
}

/// `bitmap` with the inks that `widget` asks for.
pub fn with_inks(bitmap: Entry, widget: &Entry) -> Entry {
    let inks = ["ink", "background"].into_iter();
    inks.fold(bitmap, |bitmap, name| {
        bitmap.maybe(name, widget.get(name).cloned())
    })
}
