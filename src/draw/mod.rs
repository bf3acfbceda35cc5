//! One `Command` type, and how each command paints.

mod canvas;
mod command;
mod console;
mod escapes;
pub mod font;
mod gauge;
mod marquee;
mod pages;
mod qr;
mod saved;
mod shapes;
mod text;

pub use canvas::Canvas;
pub use command::Command;
pub use font::Fonts;
pub use pages::{notice, splash, test_pattern};
pub use saved::SavedCanvas;
pub use text::measure;
