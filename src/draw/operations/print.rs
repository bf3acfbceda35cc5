//! `print`: text on the canvas's console.

use super::{Operation, Paint, Surface};
use crate::draw::console::Wrap;
use crate::draw::fields;
use crate::draw::parameter::{FieldKind, words};
use crate::request::{CallerError, Entry};

pub(super) const OPERATION: Operation = Operation {
    name: "print",
    required: &[fields::TEXT],
    optional: &[fields::FONT, FieldKind::Word(&words(&WRAPS)).named("wrap")],
    check: |entry| Ok(Box::new(PrintOperation::check(entry)?)),
};

const WRAPS: [(&str, Wrap); 2] = [("characters", Wrap::Characters), ("words", Wrap::Words)];

#[derive(Debug)]
struct PrintOperation {
    text: String,
    font: String,
    wrap: Wrap,
}

impl PrintOperation {
    fn check(entry: &Entry) -> Result<Self, CallerError> {
        Ok(Self {
            text: entry.need("text", Entry::text)?.into(),
            font: fields::font(entry)?,
            wrap: entry.choice("wrap", &WRAPS)?.unwrap_or(Wrap::Characters),
        })
    }
}

impl Paint for PrintOperation {
    fn paint(&self, surface: &mut Surface<'_>) -> Result<(), CallerError> {
        let room = surface.pen.clip().height;
        let mut face = surface.fonts.typeface(&self.font, Some(room))?;
        surface
            .console
            .print(&mut surface.pen, &self.text, &mut face, self.wrap);
        Ok(())
    }
}
