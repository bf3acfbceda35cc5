//! Doing something at a steady rate.

use std::time::{Duration, Instant};

/// Further behind than this, the timetable starts afresh, and does not race.
const LONGEST_STALL: Duration = Duration::from_secs(1);

/// Counts each delay from the end of the last, so that drawing does not slow an animation down.
#[derive(Default)]
pub struct Timetable {
    last: Option<Instant>,
}

impl Timetable {
    /// When the next thing is due.
    pub fn after(&mut self, delay: Duration) -> Instant {
        let now = Instant::now();
        let last = self.last.filter(|&last| now < last + delay + LONGEST_STALL);
        *self.last.insert(last.unwrap_or(now) + delay)
    }
}
