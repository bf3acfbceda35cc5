//! LCDd's side of the LCDproc protocol, version 0.3, without I/O.
//!
//! A [`Server`] takes bytes, keys and the time. It gives back replies, and a [`PanelView`] whose
//! grid of cells becomes a batch of drawing entries.

mod backlight;
mod client;
mod commands;
mod key;
mod layout;
pub mod limits;
mod lines;
mod menu;
mod motion;
mod navigation;
mod picture;
mod replies;
mod rotation;
mod screen;
mod server;
#[cfg(test)]
mod tests;
mod widget;
mod words;

pub use client::ClientId;
pub use key::Key;
pub use picture::Geometry;
pub use server::{PanelUse, PanelView, Server};
