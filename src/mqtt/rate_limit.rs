//! A limit on how often something is done.

use std::time::Duration;

/// Allows a burst, and after that one use in each interval.
#[derive(Debug)]
pub struct RateLimit {
    interval: Duration,
    /// How far `paid_until` may run ahead of the time.
    credit: Duration,
    paid_until: Duration,
}

impl RateLimit {
    /// `burst` is at least 1.
    pub fn new(burst: u32, interval: Duration) -> Self {
        Self {
            interval,
            credit: interval * (burst - 1),
            paid_until: Duration::ZERO,
        }
    }

    /// When the next use is allowed, which may be in the past.
    pub fn next_use(&self) -> Duration {
        self.paid_until.saturating_sub(self.credit)
    }

    /// Counts a use, if one is allowed now.
    pub fn take(&mut self, now: Duration) -> bool {
        let is_allowed = self.next_use() <= now;
        if is_allowed {
            self.paid_until = self.paid_until.max(now) + self.interval;
        }
        is_allowed
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_rest_earns_one_burst_and_no_more() {
        let mut rate = RateLimit::new(3, Duration::from_secs(10));
        let mut uses_at = |second| {
            let now = Duration::from_secs(second);
            (0..9).filter(|_| rate.take(now)).count()
        };
        assert_eq!([0, 9, 10, 30, 999].map(&mut uses_at), [3, 0, 1, 2, 3]);
    }
}
