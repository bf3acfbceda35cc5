//! `clear`: every dot off, and the console's cursor home.

use super::{Operation, Paint, Surface};
use crate::draw::console::Console;
use crate::raster::Ink;
use crate::request::CallerError;

pub(super) const OPERATION: Operation = Operation {
    name: "clear",
    required: &[],
    optional: &[],
    check: |_| Ok(Box::new(ClearOperation)),
};

#[derive(Debug)]
struct ClearOperation;

impl Paint for ClearOperation {
    fn paint(&self, surface: &mut Surface<'_>) -> Result<(), CallerError> {
        let everything = surface.pen.clip();
        surface.pen.fill(everything, Ink::Off);
        *surface.console = Console::default();
        Ok(())
    }
}
