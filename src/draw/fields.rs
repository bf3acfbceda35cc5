//! Fields that several operations share.

use crate::raster::{Ink, Pen, Rect};
use crate::request::{CallerError, Entry, Field, Reason, at_most};
use crate::text::font;

/// The ink of something, and of the rectangle behind it.
#[derive(Clone, Copy, Debug)]
pub struct Inks {
    pub ink: Ink,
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
    Ok((
        entry.need(x, Entry::position)?,
        entry.need(y, Entry::position)?,
    ))
}

/// `x`, `y`, `width` and `height`.
pub fn area(entry: &Entry) -> Result<Rect, CallerError> {
    let (x, y) = point(entry, "x", "y")?;
    Ok(Rect::new(
        x,
        y,
        entry.need("width", Entry::length)?,
        entry.need("height", Entry::length)?,
    ))
}

/// As [`area`], with no side longer than `limit`.
pub fn limited_area(entry: &Entry, limit: i64) -> Result<Rect, CallerError> {
    let area = area(entry)?;
    at_most(
        "The longer side",
        area.width.max(area.height),
        limit,
        "Make it smaller.",
    )?;
    Ok(area)
}

/// `ink`, or its flat spelling `on`. The default is on.
pub fn ink(entry: &Entry) -> Result<Ink, CallerError> {
    match (
        entry.choice(
            "ink",
            &[("on", Ink::On), ("off", Ink::Off), ("invert", Ink::Invert)],
        )?,
        entry.flag("on")?,
    ) {
        (Some(_), Some(_)) => Err(Reason::InvalidArgument
            .because("\"ink\" and \"on\" set the same thing. Give only one.")),
        (ink, on) => Ok(ink.or(on.map(Ink::from)).unwrap_or(Ink::On)),
    }
}

/// `ink` and `background`, which by default is the ink's opposite.
pub fn inks(entry: &Entry) -> Result<Inks, CallerError> {
    let ink = ink(entry)?;
    let opposite = (ink != Ink::Invert).then(|| Ink::from(ink == Ink::Off));
    let background = match entry.get("background") {
        Some(&Field::Flag(wanted)) => opposite.filter(|_| wanted),
        _ => entry
            .choice(
                "background",
                &[
                    ("on", Some(Ink::On)),
                    ("off", Some(Ink::Off)),
                    ("none", None),
                ],
            )?
            .unwrap_or(opposite),
    };
    Ok(Inks { ink, background })
}

/// The name in `font`, or the default font's.
pub fn font(entry: &Entry) -> Result<String, CallerError> {
    Ok(entry.text("font")?.unwrap_or(font::DEFAULT).into())
}
