//! When a source is read, or tried, again.

use std::time::Duration;

use tokio::time::{Instant, sleep, sleep_until};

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

/// The pause between tries, which doubles while they keep ending soon.
pub struct GrowingPause {
    next: Duration,
    longest: Duration,
    try_began: Instant,
}

impl GrowingPause {
    const SHORTEST: Duration = Duration::from_millis(500);

    pub fn up_to(longest: Duration) -> Self {
        Self {
            next: Self::SHORTEST,
            longest,
            try_began: Instant::now(),
        }
    }

    pub async fn wait(&mut self) {
        sleep(self.after(self.try_began.elapsed())).await;
        self.try_began = Instant::now();
    }

    fn after(&mut self, try_lasted: Duration) -> Duration {
        let pause = if try_lasted > self.longest {
            Self::SHORTEST
        } else {
            self.next
        };
        self.next = self.longest.min(2 * pause);
        pause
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

    #[test]
    fn the_pause_grows_to_its_limit_and_is_short_again_after_a_long_try() {
        let mut pause = GrowingPause::up_to(Duration::from_secs(3));
        let pauses = [0, 0, 0, 0, 0, 9, 0]
            .map(|lasted| pause.after(Duration::from_secs(lasted)).as_millis());
        assert_eq!(pauses, [500, 1000, 2000, 3000, 3000, 500, 1000]);
    }
}
