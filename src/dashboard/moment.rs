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

/// When something has to be worked out again: at the earlier of two times, or never.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct WakeUp {
    /// As [`Moment::steady`].
    pub steady: Option<Duration>,
    /// By the clock that people set, in seconds since 1970.
    pub wall: Option<i64>,
}

impl WakeUp {
    pub(super) const AT_ONCE: Self = Self {
        steady: Some(Duration::ZERO),
        wall: None,
    };

    /// For a result of `now` that can change at the time `steady`, and at each `tick`.
    pub(super) fn new(steady: Option<Duration>, tick: Option<Tick>, now: &Moment) -> Self {
        let wall = tick.map(|tick| tick.after(now));
        Self { steady, wall }
    }

    pub(super) fn has_come(self, now: &Moment) -> bool {
        let second = now.local.timestamp().as_second();
        self.steady.is_some_and(|time| time <= now.steady)
            || self.wall.is_some_and(|time| time <= second)
    }

    /// Whichever comes first.
    pub(super) fn or(self, other: Self) -> Self {
        Self {
            steady: self.steady.into_iter().chain(other.steady).min(),
            wall: self.wall.into_iter().chain(other.wall).min(),
        }
    }
}
