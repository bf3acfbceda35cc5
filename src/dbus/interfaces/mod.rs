//! Every member, declared once. A released signature never changes.
//!
//! `docs/org.ks0108d.Display1.xml` is the reference for callers.

pub mod canvas;
pub mod display;
pub mod introspectable;
pub mod layer;
pub mod object_manager;
pub mod peer;
pub mod properties;
pub mod simulator;
