//! One `Command` type, and how each command paints.

mod canvas;
mod command;
mod console;
mod gauge;
mod marquee;
mod pages;
mod qr;
mod saved;
mod shapes;
mod text;

pub use canvas::Canvas;
pub use command::Command;
pub use pages::{notice, splash, test_pattern};
pub use saved::SavedCanvas;
