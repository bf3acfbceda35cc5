//! Readings as other programs print them, from arguments and from pipes.

mod pipe;
mod series;

pub use crate::readings::number::argument;
pub use pipe::{follow, show_or_follow};
pub use series::{Series, series, with_values};
