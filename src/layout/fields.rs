//! Reading and changing the fields of a widget.

use crate::raster::Rect;
use crate::request::{Entry, Field};

/// The string in the field `name`, or an empty one.
pub fn word<'a>(entry: &'a Entry, name: &str) -> &'a str {
    match entry.get(name) {
        Some(Field::Text(text)) => text,
        _ => "",
    }
}

/// The size in the field `name`, if `Draw` would take it as one.
pub fn length(entry: &Entry, name: &str) -> Option<i64> {
    entry.length(name).ok().flatten()
}

/// The flag in the field `name`, if there is one.
pub fn flag(entry: &Entry, name: &str) -> Option<bool> {
    entry.flag(name).ok().flatten()
}

/// Whether the widget says where it goes, and so takes no room in its row.
pub fn is_placed_by_hand(entry: &Entry) -> bool {
    let has_position = ["x", "y", "x0", "y0", "x1", "y1"].map(|name| entry.get(name).is_some());
    has_position.contains(&true)
        || matches!(word(entry, "op"), "clear" | "polygon" | "print" | "scroll")
}

/// The box of a widget that is placed by hand. Without a size, it reaches to the edge of `canvas`.
pub fn own_area(entry: &Entry, canvas: Rect) -> Option<Rect> {
    let x = entry.position("x").ok()??;
    let y = entry.position("y").ok()??;
    let width = length(entry, "width").unwrap_or(canvas.right() - x);
    let height = length(entry, "height").unwrap_or(canvas.bottom() - y);
    Some(Rect::new(x, y, width.max(0), height.max(0)))
}

/// Changes to an entry, each of which gives the entry back.
pub trait EditEntry: Sized {
    /// Takes these fields away.
    fn without(self, names: &[&str]) -> Self;
    /// Gives the field this value, whatever it had.
    fn set(self, name: &str, value: impl Into<Field>) -> Self;
    /// Gives the field this value if it has none.
    fn or(self, name: &str, value: impl Into<Field>) -> Self;

    /// Sets the position and the size.
    fn within(self, area: Rect) -> Self {
        self.set("x", area.x)
            .set("y", area.y)
            .set("width", area.width)
            .set("height", area.height)
    }
}

impl EditEntry for Entry {
    fn without(mut self, names: &[&str]) -> Self {
        self.0.retain(|(name, _)| !names.contains(&name.as_str()));
        self
    }

    fn set(self, name: &str, value: impl Into<Field>) -> Self {
        self.without(&[name]).with(name, value)
    }

    fn or(self, name: &str, value: impl Into<Field>) -> Self {
        match self.get(name) {
            Some(_) => self,
            None => self.with(name, value),
        }
    }
}
