//! The insides of `ks0108d` and `ks0108ctl`. This is not a library API: programs draw over D-Bus.
//! `docs/architecture.md` is the map.
#![doc(hidden)]

pub mod clock;
pub mod config;
pub mod draw;
pub mod failure;
pub mod files;
pub mod frame;
pub mod gpio;
pub mod ks0108;
pub mod raster;
pub mod refusal;
pub mod sim;
pub mod words;
