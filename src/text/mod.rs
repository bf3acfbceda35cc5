//! Fonts, and the layout of lines.

mod escapes;
pub mod font;
mod layout;

pub use escapes::Escapes;
pub use font::Fonts;
pub use layout::{Line, extent, measure, paragraphs};
