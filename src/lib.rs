//! The insides of `ks0108d` and `ks0108ctl`.
//!
//! This is not a library API, and any release may change it: programs draw over D-Bus.
//! `docs/architecture.md` is the map.

#![warn(missing_docs)]
#![allow(
    rustdoc::private_intra_doc_links,
    reason = "its readers are the contributors"
)]

mod backlight;
mod bringup;
mod buttons;
pub mod config;
pub mod ctl;
pub mod daemon;
mod dashboard;
mod dbus;
pub mod draw;
#[cfg(any(test, feature = "fuzzing"))]
pub mod fuzzing;
pub mod gpio;
pub mod ks0108;
mod layout;
mod lcdproc;
mod mqtt;
pub mod panel;
pub mod program;
pub mod raster;
mod readings;
pub mod request;
pub mod scene;
mod service;
mod settings;
pub mod sim;
mod system;
pub mod text;
mod wording;

// The unit tests share their tools with the tests in `tests/`, which name this crate from outside.
#[cfg(test)]
extern crate self as ks0108d;
#[cfg(test)]
#[path = "../tests/support/mod.rs"]
mod support;
