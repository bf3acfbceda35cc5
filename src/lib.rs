//! The insides of `ks0108d` and `ks0108ctl`.
//!
//! This is not a library API, and any release may change it: programs draw over D-Bus.
//! `docs/architecture.md` is the map.

#![warn(missing_docs)]

pub mod backlight;
pub mod bringup;
pub mod buttons;
pub mod config;
pub mod ctl;
pub mod daemon;
pub mod dashboard;
pub mod dbus;
pub mod draw;
#[cfg(any(test, feature = "fuzzing"))]
pub mod fuzzing;
pub mod gpio;
pub mod ks0108;
pub mod layout;
pub mod lcdproc;
mod mqtt;
pub mod panel;
pub mod program;
pub mod raster;
mod readings;
pub mod request;
pub mod scene;
pub mod service;
pub mod settings;
pub mod sim;
mod system;
pub mod text;
pub mod wording;

// The unit tests share their tools with the tests in `tests/`, which name this crate from outside.
#[cfg(test)]
extern crate self as ks0108d;
#[cfg(test)]
#[path = "../tests/support/mod.rs"]
mod support;
