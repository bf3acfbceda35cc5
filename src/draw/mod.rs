//! From entries to dots: checking commands, and painting them on a canvas.

mod built_in_pictures;
mod canvas;
mod command;
mod console;
mod fields;
mod geometry;
mod json;
mod marquee;
mod operations;
mod paging;
mod parameter;
mod saved;
mod scale;
#[cfg(test)]
mod tests;

pub(crate) use built_in_pictures::{splash, test_pattern};
pub use canvas::Canvas;
pub use command::Command;
pub(crate) use fields::{BACKGROUND, INK};
pub(crate) use json::{bytes_from_hex, entry_from_json};
pub(crate) use operations::text::TextOperation;
pub use operations::{OPERATIONS, Operation};
pub(crate) use paging::notification_pages;
pub(crate) use parameter::{FieldKind, Parameter};
pub(crate) use saved::SavedCanvas;
