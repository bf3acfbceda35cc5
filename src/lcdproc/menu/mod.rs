//! Clients' menus, which the server draws and the user works with the keys.

mod control;
mod editor;
mod navigator;
pub mod options;
mod page;
mod tree;

pub use control::Control;
pub use navigator::Navigator;
pub use tree::{Item, Menu};
