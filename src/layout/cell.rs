//! A widget that has been checked and measured.

use super::fields::{EditEntry, flag, is_placed_by_hand, length, word};
use super::sizes::Ruler;
use super::{DecodedPicture, LARGEST_FONT, Size, Widget, placed_fields};
use crate::draw::Command;
use crate::raster::{Bitmap, Rect};
use crate::readings::NO_READING;
use crate::request::{CallerError, Entry, limits};
use crate::text::font;

/// Of a circle in a row, which is then as tall as a capital letter.
const USUAL_RADIUS: i64 = 3;

/// What decides the room that a cell needs.
#[derive(Clone, Debug)]
pub enum CellKind {
    /// With its size if nothing is cut.
    Text(Size),
    /// A text whose font depends on its room.
    Largest,
    /// A bar or a rectangle: as wide as it may be, and as tall as a line of text.
    Bar,
    /// A line across.
    Rule,
    /// A graph, a dial or an upright bar: as large as it may be.
    Chart,
    /// A QR code, with the fewest dots that a side needs.
    Code(i64),
    /// A circle, an arc or a pixel, with its diameter.
    Round(i64),
    /// With its number among the pictures of the screen, unless it is a `bitmap`.
    Picture(DecodedPicture, Option<usize>),
}

/// A widget that `Draw` will take, once it has a place.
#[derive(Clone, Debug)]
pub struct Cell {
    pub kind: CellKind,
    /// With `op`.
    pub entry: Entry,
    pub width: Option<i64>,
    pub height: Option<i64>,
    pub is_placed_by_hand: bool,
    /// Whether its values take one dot each.
    pub is_history: bool,
    /// Whether it only stands in for the widget.
    pub is_refused: bool,
}

impl Cell {
    /// A widget that `Draw` would refuse gives a cell with no reading, and the reason.
    /// `pictures` counts those met so far.
    pub fn new(
        widget: &Widget,
        pictures: &mut usize,
        ruler: &mut Ruler<'_>,
    ) -> (Self, Option<CallerError>) {
        let entry = match widget {
            Widget::Draw(entry) => completed(entry.clone().or("op", "text")),
            Widget::History(entry) => completed(entry.clone().or("op", "graph")),
            Widget::Image(image) => without_reading(&image.fields.clone().set("op", "bitmap")),
            Widget::Picture(picture) => picture.fields.clone().set("op", "bitmap"),
        };
        let checked = match widget {
            Widget::Picture(picture) => {
                *pictures += 1;
                check_picture(&entry)
                    .map(|()| CellKind::Picture(picture.clone(), Some(*pictures - 1)))
            }
            _ => check(&entry, ruler).map(|()| kind_of(&entry, ruler)),
        };
        let is_placed_by_hand = is_placed_by_hand(&entry);
        let (kind, entry, refusal) = match checked {
            Ok(kind) => (kind, entry, None),
            Err(error) => {
                let entry = without_reading(&entry);
                (kind_of(&entry, ruler), entry, Some(error))
            }
        };
        let side = length(&entry, "size");
        let cell = Self {
            kind,
            width: length(&entry, "width").or(side),
            height: length(&entry, "height").or(side),
            is_placed_by_hand,
            is_refused: refusal.is_some(),
            is_history: matches!(widget, Widget::History(_)) && word(&entry, "op") == "graph",
            entry,
        };
        (cell, refusal)
    }

    pub fn is_text(&self) -> bool {
        matches!(self.kind, CellKind::Text(_) | CellKind::Largest)
    }

    pub fn is_gauge(&self) -> bool {
        matches!(self.kind, CellKind::Bar | CellKind::Chart)
    }

    pub fn font(&self) -> &str {
        font_of(&self.entry)
    }

    pub fn scale(&self) -> i64 {
        length(&self.entry, "scale").unwrap_or(1)
    }

    pub fn is_marquee(&self) -> bool {
        is_marquee(&self.entry)
    }

    /// Whether it is an upright text that has asked for more lines.
    pub fn wraps(&self) -> bool {
        flag(&self.entry, "wrap") == Some(true) && !self.is_marquee() && !is_sideways(&self.entry)
    }
}

/// What shows that there is no reading, in the place of `entry`. A shape shows nothing.
pub fn without_reading(entry: &Entry) -> Entry {
    let blank = match word(entry, "op") {
        op @ ("bar" | "dial") => Entry::new(op).with("value", f64::NAN).with("gaps", true),
        "graph" => Entry::new("graph").with("values", Vec::<f64>::new()),
        "text" | "qr" | "bitmap" => Entry::new("text").with("text", NO_READING),
        _ => Entry::new("text").with("text", "").with("height", 0),
    };
    let position = |name| entry.position(name).ok().flatten();
    let side = |name| length(entry, name).map(|side| side.min(limits::GAUGE_SIDE));
    let blank = blank.maybe("x", position("x")).maybe("y", position("y"));
    let blank = blank.maybe("width", side("width"));
    match side("height") {
        Some(height) => blank.or("height", height),
        None => blank,
    }
}

pub fn is_marquee(entry: &Entry) -> bool {
    flag(entry, "marquee").unwrap_or(entry.get("speed").is_some())
}

pub fn is_sideways(entry: &Entry) -> bool {
    matches!(length(entry, "rotate"), Some(90 | 270))
}

fn font_of(entry: &Entry) -> &str {
    match word(entry, "font") {
        "" => font::DEFAULT,
        name => name,
    }
}

/// Asks for gaps where a reading is missing, and cuts a text to what `Draw` takes.
fn completed(entry: Entry) -> Entry {
    let text = word(&entry, "text");
    let most = limits::TEXT as usize;
    if word(&entry, "op") == "text" && (text.len() > most || text.contains('\0')) {
        let fitting = text
            .char_indices()
            .take_while(|(at, last)| at + last.len_utf8() <= most);
        // D-Bus cannot carry a NUL.
        let text: String = fitting
            .map(|(_, kept)| kept)
            .filter(|&kept| kept != '\0')
            .collect();
        entry.set("text", text)
    } else {
        entry.allowing_gaps()
    }
}

/// What `Draw` would say to a widget, apart from its font. It is tried at some place, since no
/// place that it will be given can make it wrong.
pub fn check_entry(entry: &Entry) -> Result<(), CallerError> {
    let op = word(entry, "op");
    let mut trial = entry.clone();
    if !is_placed_by_hand(entry) {
        entry.length("width")?;
        entry.length("height")?;
        if matches!(op, "qr" | "pixel" | "circle" | "arc" | "line") {
            trial = trial.without(&["width", "height"]);
        }
        trial = placed_fields(op)
            .iter()
            .fold(trial, |trial, name| trial.or(name, 1));
    }
    Command::parse(&trial).map(drop)
}

fn check(entry: &Entry, ruler: &mut Ruler<'_>) -> Result<(), CallerError> {
    check_entry(entry)?;
    let op = word(entry, "op");
    match font_of(entry) {
        LARGEST_FONT if op == "text" => Ok(()),
        font if matches!(op, "text" | "print") => ruler.check_font(font),
        _ => Ok(()),
    }
}

fn check_picture(entry: &Entry) -> Result<(), CallerError> {
    entry.length("width")?;
    entry.length("height")?;
    if is_placed_by_hand(entry) {
        entry.need("x", Entry::position)?;
        entry.need("y", Entry::position)?;
    }
    let trial = entry
        .clone()
        .without(&["align", "fit"])
        .within(Rect::default());
    Command::parse(&trial.set("rows", Vec::<u8>::new())).map(drop)
}

/// `entry` has passed [`check`].
fn kind_of(entry: &Entry, ruler: &mut Ruler<'_>) -> CellKind {
    let size = (length(entry, "width"), length(entry, "height"));
    match word(entry, "op") {
        "text" if font_of(entry) == LARGEST_FONT => CellKind::Largest,
        "text" if !is_placed_by_hand(entry) => CellKind::Text(text_size(entry, ruler)),
        "bar" if flag(entry, "vertical") == Some(true) => CellKind::Chart,
        "bar" | "rect" => CellKind::Bar,
        "graph" | "dial" => CellKind::Chart,
        "line" => CellKind::Rule,
        "qr" => CellKind::Code(modules(word(entry, "text"))),
        "circle" | "arc" => {
            let side = size.0.into_iter().chain(size.1).min();
            let fitting = side.map_or(USUAL_RADIUS, |side| (side - 1) / 2);
            CellKind::Round(2 * length(entry, "radius").unwrap_or(fitting) + 1)
        }
        "bitmap" if !is_placed_by_hand(entry) => {
            let size = (size.0.unwrap_or(0), size.1.unwrap_or(0));
            let rows = entry.bytes("rows").ok().flatten().unwrap_or_default();
            let picture = DecodedPicture {
                fields: Entry::default().with("fit", "none"),
                size,
                dots: Bitmap::from_rows(size.0, size.1, rows).into(),
            };
            CellKind::Picture(picture, None)
        }
        _ => CellKind::Round(1),
    }
}

fn text_size(entry: &Entry, ruler: &mut Ruler<'_>) -> Size {
    let text = word(entry, "text");
    let (width, height) = if is_marquee(entry) {
        ruler.measure(&text.replace('\n', " "), font_of(entry))
    } else {
        ruler.measure(text, font_of(entry))
    };
    let scale = length(entry, "scale").unwrap_or(1);
    if is_sideways(entry) {
        (height * scale, width * scale)
    } else {
        (width * scale, height * scale)
    }
}

/// Along one side of the QR code of `text`.
fn modules(text: &str) -> i64 {
    use qrcodegen::{Mask, QrCode, QrCodeEcc, QrSegment, Version};
    let segments = QrSegment::make_segments(text);
    // Choosing the best mask is the slow part, and changes no size.
    let mask = Some(Mask::new(0));
    let (least, most) = (Version::MIN, Version::MAX);
    let code =
        QrCode::encode_segments_advanced(&segments, QrCodeEcc::Low, least, most, mask, false);
    code.map_or(0, |code| code.size().into())
}
