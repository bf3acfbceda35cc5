//! The insides of `ks0108d` and `ks0108ctl`. This is not a library API: programs draw over D-Bus.
//! `docs/architecture.md` is the map.
#![doc(hidden)]

pub mod bus;
pub mod clock;
pub mod config;
pub mod ctl;
pub mod daemon;
pub mod draw;
pub mod failure;
mod files;
pub mod frame;
pub mod gpio;
pub mod ks0108;
mod manual;
pub mod panel;
mod preview;
pub mod raster;
pub mod refusal;
pub mod scene;
pub mod service;
pub mod sim;
pub mod wording;
