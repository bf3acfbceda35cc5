//! A grid of character cells, and the dots that it becomes.

pub mod digits;
mod geometry;
mod grid;
mod icons;
mod paint;

pub use geometry::Geometry;
pub use grid::{CellContent, CellGrid, Highlight};
pub use icons::Icon;
