//! Fonts, shaping, and the layout of lines.
//!
//! A string loses its escape sequences and is split into paragraphs. Each becomes cells, which get
//! their glyphs in reading order. Lines are broken in that order too, and reordered only to be
//! painted.

mod cell;
mod characters;
mod escapes;
pub mod font;
mod frame;
mod joining;
mod layout;
mod line;
mod paragraph;
mod shaping;

pub use cell::{Cell, Placed};
pub use characters::{is_latin, is_zero_width};
pub use escapes::Escapes;
pub use font::Fonts;
pub use frame::{Frame, Rotation};
pub use layout::{TAB_STOP, extent, measure, paragraphs};
pub use line::Line;
pub use paragraph::paragraph;
