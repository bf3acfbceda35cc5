//! Fields that several operations share.

use super::parameter::{FieldKind, Parameter, words};
use crate::raster::{Ink, Pen, Rect};
use crate::request::{CallerError, Entry, Field, Reason, at_most};
use crate::text::font;

pub const X: Parameter = FieldKind::Integer.named("x");
pub const Y: Parameter = FieldKind::Integer.named("y");
pub const WIDTH: Parameter = FieldKind::Integer.named("width");
pub const HEIGHT: Parameter = FieldKind::Integer.named("height");
pub const RADIUS: Parameter = FieldKind::Integer.named("radius");
pub const THICKNESS: Parameter = FieldKind::Integer.named("thickness");
pub const FILL: Parameter = FieldKind::Flag.named("fill");
pub const INK: Parameter = FieldKind::Word(&words(&INKS)).named("ink");
pub const ON: Parameter = FieldKind::Flag.named("on");
pub const BACKGROUND: Parameter = FieldKind::Word(&words(&BACKGROUNDS)).named("background");
pub const TEXT: Parameter = FieldKind::Text.named("text");
pub const FONT: Parameter = FieldKind::Literal.named("font");
pub const VALUE: Parameter = FieldKind::Reading.named("value");
pub const MIN: Parameter = FieldKind::Number.named("min");
pub const MAX: Parameter = FieldKind::Number.named("max");
pub const GAPS: Parameter = FieldKind::Flag.named("gaps");

const INKS: [(&str, Ink); 3] = [("on", Ink::On), ("off", Ink::Off), ("invert", Ink::Invert)];
const BACKGROUNDS: [(&str, Option<Ink>); 3] = [
    ("on", Some(Ink::On)),
    ("off", Some(Ink::Off)),
    ("none", None),
];

/// The ink of something, and of the rectangle behind it.
#[derive(Clone, Copy, Debug)]
pub struct Inks {
    /// For the dots of the thing itself.
    pub ink: Ink,
    /// `None` leaves what is behind it alone.
    pub background: Option<Ink>,
}

impl Inks {
    /// Paints the background, if there is one.
    pub fn clear(self, pen: &mut Pen<'_>, area: Rect) {
        if let Some(background) = self.background {
            pen.fill(area, background);
        }
    }
}

/// The position in the two fields of these names.
pub fn point(entry: &Entry, x: &str, y: &str) -> Result<(i64, i64), CallerError> {
    let x = entry.need(x, Entry::position)?;
    let y = entry.need(y, Entry::position)?;
    Ok((x, y))
}

/// `x`, `y`, `width` and `height`.
pub fn area(entry: &Entry) -> Result<Rect, CallerError> {
    let (x, y) = point(entry, "x", "y")?;
    let width = entry.need("width", Entry::length)?;
    let height = entry.need("height", Entry::length)?;
    Ok(Rect::new(x, y, width, height))
}

/// As [`area`], with no side longer than `limit`.
pub fn limited_area(entry: &Entry, limit: i64) -> Result<Rect, CallerError> {
    let area = area(entry)?;
    let longer_side = area.width.max(area.height);
    at_most("The longer side", longer_side, limit, "Make it smaller.")?;
    Ok(area)
}

/// `thickness`, which is at least 1. That is also the default.
pub fn thickness(entry: &Entry) -> Result<i64, CallerError> {
    let thickness = entry.integer_in("thickness", 1..=i32::MAX.into())?;
    Ok(thickness.unwrap_or(1))
}

/// The [`thickness`] of a closed shape's outline, or `None` if `fill` is set.
pub fn thickness_unless_filled(entry: &Entry) -> Result<Option<i64>, CallerError> {
    let thickness = thickness(entry)?;
    let is_filled = entry.flag("fill")?.unwrap_or(false);
    Ok((!is_filled).then_some(thickness))
}

/// `ink`, or its flat spelling `on`. The default is on.
pub fn ink(entry: &Entry) -> Result<Ink, CallerError> {
    let named = entry.choice("ink", &INKS)?;
    let flat = entry.flag("on")?.map(Ink::from);
    if named.is_some() && flat.is_some() {
        let message = "\"ink\" and \"on\" set the same thing. Give only one.";
        return Err(Reason::InvalidArgument.because(message));
    }
    Ok(named.or(flat).unwrap_or(Ink::On))
}

/// `ink` and `background`, which by default is the ink's opposite.
pub fn inks(entry: &Entry) -> Result<Inks, CallerError> {
    let ink = ink(entry)?;
    let opposite = match ink {
        Ink::On => Some(Ink::Off),
        Ink::Off => Some(Ink::On),
        Ink::Invert => None,
    };
    let background = match entry.get("background") {
        Some(&Field::Flag(is_wanted)) => opposite.filter(|_| is_wanted),
        _ => entry
            .choice("background", &BACKGROUNDS)?
            .unwrap_or(opposite),
    };
    Ok(Inks { ink, background })
}

/// Whether a NaN stands for no reading. It is more often a caller's mistake, so it has to be asked
/// for.
pub fn has_gaps(entry: &Entry) -> Result<bool, CallerError> {
    Ok(entry.flag("gaps")?.unwrap_or(false))
}

/// The `value` of a gauge, or `None` for no reading.
pub fn reading(entry: &Entry) -> Result<Option<f64>, CallerError> {
    let has_gaps = has_gaps(entry)?;
    let wanted = || "a finite number, or a NaN for no reading if \"gaps\" is true".into();
    let is_allowed = |number: &f64| number.is_finite() || (has_gaps && number.is_nan());
    let value = entry.need("value", |entry, name| {
        entry.read(name, wanted, |field| field.as_number().filter(is_allowed))
    })?;
    Ok((!value.is_nan()).then_some(value))
}

/// The name in `font`, or the default font's.
pub fn font(entry: &Entry) -> Result<String, CallerError> {
    Ok(entry.text("font")?.unwrap_or(font::DEFAULT).into())
}
