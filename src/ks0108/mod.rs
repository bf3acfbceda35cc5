//! The KS0108 controller: what to send (`Planner`), and how to send it safely (`Bus`).

mod bus;
mod driver;
mod frame;
mod instruction;
mod planner;
mod schedule;
mod shadow;
mod start_line;
#[cfg(test)]
mod tests;

pub use bus::request_groups;
pub(crate) use bus::{Bus, idle_levels, mask};
pub use driver::Driver;
pub use frame::PanelFrame;
pub(crate) use instruction::{Instruction, StatusByte, Transfer};
pub use planner::Planner;

/// A controller's RAM is this many pages, each a byte for every column.
pub(crate) const PAGES: u8 = 8;
