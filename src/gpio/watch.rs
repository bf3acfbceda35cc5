//! Inputs whose edges the kernel reports, so that nothing has to poll them.

use std::io;
use std::os::fd::BorrowedFd;
use std::time::Duration;

use rustix::time::{ClockId, clock_gettime};

/// One change of an input. In a bounce, two in a row may have the same level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    /// The level after it.
    pub is_high: bool,
    /// By [`edge_time`]; but Linux before 5.7 gives the time of day.
    pub time: Duration,
}

/// One input line, held until this is dropped.
pub trait WatchedLine: Send {
    /// Is readable while an edge is waiting.
    fn descriptor(&self) -> BorrowedFd<'_>;

    /// The level now.
    fn is_high(&mut self) -> io::Result<bool>;

    /// The oldest edge that is waiting. Call it only when the descriptor is readable.
    fn edge(&mut self) -> io::Result<Edge>;
}

/// The time now, on the clock that edges are stamped by.
pub fn edge_time() -> Duration {
    clock_gettime(ClockId::Monotonic)
        .try_into()
        .unwrap_or_default()
}
