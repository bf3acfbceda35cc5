//! Fonts, shaping, and the layout of lines.
//!
//! A string loses its escape sequences and is split into paragraphs. Each becomes cells, which get
//! their glyphs in reading order. Lines are broken in that order too, and reordered only to be
//! painted.

mod cell;
mod characters;
mod escapes;
pub mod font;
mod joining;
mod layout;
mod line;
mod paragraph;
mod shaping;
#[cfg(test)]
mod tests;
mod text_box;

pub use cell::{PlacedGlyph, TextCell};
pub use characters::{is_latin, is_zero_width};
pub use escapes::Escapes;
pub use font::Fonts;
pub use layout::{TAB_STOP, extent, measure, paragraphs};
pub use line::TextLine;
pub use paragraph::paragraph;
pub use text_box::{TextBox, TextRotation};
