//! From rows of widgets to entries of `Draw`, for dashboards and MQTT payloads alike.
//!
//! A widget holds plain values only, so nothing here can read a file or run a command. Each becomes
//! a cell, which knows what room it needs. `heights` shares out the height and `widths` the width,
//! `placing` makes the entries, and `batch` keeps them within the limits of one `Draw`.

mod arrange;
mod batch;
mod cell;
mod fields;
mod heights;
mod image;
mod numbers;
mod page;
mod payload;
mod placing;
mod share;
mod sizes;
#[cfg(test)]
mod tests;
mod widget;
mod widths;
mod wrapping;

pub use arrange::{Layout, PAGE_TIME};
pub use batch::{Frame, RefusedWidget};
pub use cell::check_entry;
pub use fields::is_placed_by_hand;
pub use image::{IMAGE_FIELDS, Image, Origin};
pub use payload::rows_from_json;
pub use sizes::{TextSizes, UnmeasuredTexts};
pub use widget::{DecodedPicture, LARGEST_FONT, Row, Widget, placed_fields};

/// A width and a height, in dots.
pub type Size = (i64, i64);
