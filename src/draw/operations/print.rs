//! `print`: text on the canvas's console.

use super::{Operation, Paint, Surface};
use crate::draw::fields;
use crate::request::{CallerError, Entry};

pub(super) const OPERATION: Operation = Operation {
    name: "print",
    required: &["text"],
    optional: &["font"],
    check: |entry| Ok(Box::new(Print::check(entry)?)),
};

#[derive(Debug)]
struct Print {
    text: String,
    font: String,
}

impl Print {
    fn check(entry: &Entry) -> Result<Self, CallerError> {
        Ok(Self {
            text: entry.need("text", Entry::text)?.into(),
            font: fields::font(entry)?,
        })
    }
}

impl Paint for Print {
    fn paint(&self, surface: &mut Surface<'_>) -> Result<(), CallerError> {
        let room = surface.pen.clip().height;
        let mut face = surface.fonts.typeface(&self.font, Some(room))?;
        surface
            .console
            .print(&mut surface.pen, &self.text, &mut face);
        Ok(())
    }
}
