//! Showing the clients' menus, and working them with the keys.

mod editor;
mod navigator;
mod page;

pub use navigator::Navigator;
