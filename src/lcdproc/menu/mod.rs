//! A client's menu: its items, and the options that set them.

mod control;
pub mod options;
mod tree;

pub use control::{Alpha, Control, Slider};
pub use tree::{ClientMenu, Destination, Item};
