//! The time, as an argument.

use std::time::Duration;

use jiff::ZonedDateTime;

/// One instant on both clocks.
#[derive(Clone, Debug)]
pub struct Moment {
    /// Since any fixed start. Ages are measured on this clock, which nobody sets.
    pub steady: Duration,
    /// What templates call `now`.
    pub local: ZonedDateTime,
}

/// How often something that depends on the local time can change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tick {
    /// At each full second.
    Second = 1,
    /// At each full minute.
    Minute = 60,
}

impl Tick {
    /// The first such tick after `now`, in seconds since 1970.
    pub fn after(self, now: &Moment) -> i64 {
        let period = self as i64;
        (now.local.timestamp().as_second().div_euclid(period) + 1) * period
    }
}
