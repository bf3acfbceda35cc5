//! The drawing operations. Each file has one operation's fields, its checks and its painting.

mod arc;
mod bar;
mod bitmap;
mod circle;
mod clear;
mod dial;
mod graph;
mod line;
mod pixel;
mod polygon;
mod print;
mod qr;
pub(super) mod rect;
mod scroll;
pub(super) mod text;

use std::fmt::Debug;

use super::Parameter;
use super::console::Console;
use super::marquee::OverflowingText;
use crate::raster::Pen;
use crate::request::{CallerError, Entry, Reason};
use crate::text::Fonts;
use crate::wording::{did_you_mean, listed, quoted};

/// Every operation, in the order of the manual.
pub const OPERATIONS: &[Operation] = &[
    clear::OPERATION,
    pixel::OPERATION,
    line::OPERATION,
    rect::OPERATION,
    circle::OPERATION,
    arc::OPERATION,
    polygon::OPERATION,
    text::OPERATION,
    bitmap::OPERATION,
    scroll::OPERATION,
    print::OPERATION,
    qr::OPERATION,
    bar::OPERATION,
    dial::OPERATION,
    graph::OPERATION,
];

/// What an entry of `Draw` can ask for.
pub struct Operation {
    /// The value of the field `op`, and the name of the client's subcommand.
    pub name: &'static str,
    /// The fields that an entry must have.
    pub required: &'static [Parameter],
    /// The other fields that it may have. Any further one is refused.
    pub optional: &'static [Parameter],
    pub(super) check: fn(&Entry) -> Result<Box<dyn Paint>, CallerError>,
}

impl Operation {
    /// The operation of this name. The error suggests the nearest, and lists all.
    pub fn named(name: &str) -> Result<&'static Self, CallerError> {
        if let Some(operation) = OPERATIONS.iter().find(|operation| operation.name == name) {
            return Ok(operation);
        }
        let names = || OPERATIONS.iter().map(|operation| operation.name);
        let nearest = did_you_mean(name, names());
        let all = listed(names(), "and");
        Err(Reason::InvalidArgument.because(format!(
            "There is no operation {}. {nearest}The operations are {all}.",
            quoted(name)
        )))
    }

    /// Every field but `op`, the required ones first.
    pub fn parameters(&self) -> impl Iterator<Item = Parameter> + use<> {
        self.required.iter().chain(self.optional).copied()
    }

    /// The names of the [`parameters`](Self::parameters).
    pub fn fields(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.parameters().map(|parameter| parameter.name)
    }

    /// The field of this name. The error suggests the nearest, and lists all.
    pub fn parameter(&self, name: &str) -> Result<Parameter, CallerError> {
        let found = self.parameters().find(|parameter| parameter.name == name);
        found.ok_or_else(|| {
            let nearest = did_you_mean(name, self.fields());
            let all = listed(self.fields(), "and");
            Reason::InvalidArgument.because(format!(
                "{} has no field {}. {nearest}Its fields are {all}.",
                self.name,
                quoted(name)
            ))
        })
    }
}

/// An operation whose fields have been checked.
pub(super) trait Paint: Debug {
    /// The work must depend on what is visible, not on the size of the shape. After an error the
    /// surface is thrown away.
    fn paint(&self, surface: &mut Surface<'_>) -> Result<(), CallerError>;

    /// How many corners it adds to [the limit of a batch](crate::request::limits::BATCH_POINTS).
    fn corners(&self) -> usize {
        0
    }
}

/// What an operation paints on, and with.
pub(super) struct Surface<'a> {
    pub pen: Pen<'a>,
    pub console: &'a mut Console,
    pub fonts: &'a mut Fonts,
    /// Set by an operation that starts a marquee.
    pub overflow: Option<OverflowingText>,
}
