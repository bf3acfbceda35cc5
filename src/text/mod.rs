//! Fonts, shaping, and the layout of lines.
//!
//! A string loses its escape sequences and is split into paragraphs. Each becomes cells, which get
//! their glyphs in reading order. Lines are broken in that order too, and reordered only to be
//! painted.

mod cell;
mod characters;
mod escapes;
pub(crate) mod font;
mod joining;
mod layout;
mod line;
mod paragraph;
mod shaping;
#[cfg(test)]
mod tests;
mod text_box;

pub(crate) use cell::TextCell;
pub(crate) use characters::{is_latin, is_zero_width};
pub(crate) use escapes::Escapes;
pub use font::Fonts;
pub(crate) use layout::{TAB_STOP, extent, measure, paragraphs};
pub(crate) use line::TextLine;
pub(crate) use paragraph::paragraph;
pub(crate) use text_box::{TextBox, TextRotation};
