//! From entries to dots: checking commands, and painting them on a canvas.

mod canvas;
mod command;
mod console;
mod fields;
mod marquee;
mod operations;
mod pages;
mod saved;
mod scale;

pub use canvas::Canvas;
pub use command::Command;
pub use operations::{OPERATIONS, Operation};
pub use pages::{notice, splash, test_pattern};
pub use saved::SavedCanvas;
