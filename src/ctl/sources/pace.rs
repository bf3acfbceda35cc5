//! When a source is read again.

use std::time::Duration;

use tokio::time::{Instant, sleep_until};

/// The times of a source that is read each `every`.
///
/// A failure is tried again sooner, so that a forecast which was asked for before the network was
/// up does not stay away for a quarter of an hour.
pub struct ReadingTimes {
    every: Duration,
    after_failure: Duration,
    last: Instant,
}

impl ReadingTimes {
    const FIRST_RETRY: Duration = Duration::from_secs(5);

    /// The first reading begins now.
    pub fn new(every: Duration) -> Self {
        Self {
            every,
            after_failure: Self::FIRST_RETRY,
            last: Instant::now(),
        }
    }

    /// Waits for the next reading. Those that a slow one has overrun are not made up for.
    pub async fn wait(&mut self, has_failed: bool) {
        let interval = self.interval(has_failed);
        let Some(due) = self.last.checked_add(interval) else {
            return std::future::pending().await;
        };
        self.last = due.max(Instant::now());
        sleep_until(self.last).await;
    }

    fn interval(&mut self, has_failed: bool) -> Duration {
        if !has_failed {
            self.after_failure = Self::FIRST_RETRY;
            return self.every;
        }
        let interval = self.after_failure.min(self.every);
        self.after_failure = interval.saturating_mul(2);
        interval
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failure_is_tried_again_sooner_but_ever_less_often() {
        let mut schedule = ReadingTimes::new(Duration::from_secs(30));
        let failures = [true, true, true, true, true, false, true];
        let intervals = failures.map(|has_failed| schedule.interval(has_failed).as_secs());
        assert_eq!(intervals, [5, 10, 20, 30, 30, 30, 5]);
    }
}
