//! Readings as other programs print them.

pub mod number;
