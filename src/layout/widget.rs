//! What is laid out: rows of widgets whose fields are plain values.

use std::rc::Rc;

use super::{Image, Size};
use crate::raster::Bitmap;
use crate::request::Entry;

/// As a text's `font`: the largest built-in font in which the text fits the room that is left.
pub const LARGEST_FONT: &str = "largest";

/// One row of a screen.
#[derive(Clone, Debug, PartialEq)]
pub enum Row {
    /// Widgets side by side. A hidden row has none, so that the other rows keep their numbers.
    Widgets(Vec<Widget>),
    /// A row for each item, with its widgets in columns. Those that do not fit turn as pages.
    List(Vec<Vec<Widget>>),
}

impl Row {
    /// The widgets of each item. A row that is no list has one item.
    pub fn items(&self) -> &[Vec<Widget>] {
        match self {
            Self::Widgets(widgets) => std::slice::from_ref(widgets),
            Self::List(items) => items,
        }
    }

    /// As [`Row::items`].
    pub fn items_mut(&mut self) -> &mut [Vec<Widget>] {
        match self {
            Self::Widgets(widgets) => std::slice::from_mut(widgets),
            Self::List(items) => items,
        }
    }
}

/// One thing on a screen.
#[derive(Clone, Debug, PartialEq)]
pub enum Widget {
    /// An entry of `Draw` that may lack its [`placed_fields`]. Without `op` it is a text.
    /// A NaN in `value` or `values` is no reading.
    Draw(Entry),
    /// A `graph` whose `values` take one dot each, with the last at the right.
    History(Entry),
    /// A picture that has yet to be decoded.
    Image(Image),
    /// A picture that has been decoded.
    Picture(DecodedPicture),
}

/// A picture. Beside a text it is no larger than its original; without one it fills its row.
#[derive(Clone, Debug, PartialEq)]
pub struct DecodedPicture {
    /// Any of `x`, `y`, `width`, `height`, `align`, `ink` and `background`. With `fit` as "none",
    /// it is never scaled.
    pub fields: Entry,
    /// Of the original. The box depends on this, and never on the dots.
    pub size: Size,
    /// They are scaled to fit the box, by leaving out or repeating dots. For a better
    /// result, make them again for the box that [`Frame::pictures`](super::Frame::pictures) gives.
    pub dots: Rc<Bitmap>,
}

impl Widget {
    /// A text in the default font. An empty one keeps a column of a list free.
    pub fn text(text: &str) -> Self {
        Self::Draw(Entry::new("text").with("text", text))
    }

    /// A text in the largest font that fits, centred in the room that is left.
    pub fn largest_text(text: &str) -> Self {
        let entry = Entry::new("text").with("text", text);
        Self::Draw(entry.with("font", LARGEST_FONT))
    }
}

/// The fields that `Draw` requires of the operation `op`, and that a widget in a row may leave out.
///
/// Any widget in a row may also have `width` and `height`.
pub fn placed_fields(op: &str) -> &'static [&'static str] {
    match op {
        "text" | "qr" | "pixel" | "bitmap" => &["x", "y"],
        "bar" | "dial" | "graph" | "rect" => &["x", "y", "width", "height"],
        "circle" | "arc" => &["x", "y", "radius"],
        "line" => &["x0", "y0", "x1", "y1"],
        _ => &[],
    }
}
