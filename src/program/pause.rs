//! Trying again, but ever less often.

use std::time::Duration;

use tokio::time::{Instant, sleep};

/// The pause between tries, which doubles while they keep ending soon.
pub struct GrowingPause {
    next: Duration,
    longest: Duration,
    try_began: Instant,
}

impl GrowingPause {
    const SHORTEST: Duration = Duration::from_millis(500);

    /// The first try begins now.
    pub fn up_to(longest: Duration) -> Self {
        Self {
            next: Self::SHORTEST,
            longest,
            try_began: Instant::now(),
        }
    }

    /// Waits between the try that has just ended and the next.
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
    fn the_pause_grows_to_its_limit_and_is_short_again_after_a_long_try() {
        let mut pause = GrowingPause::up_to(Duration::from_secs(3));
        let pauses = [0, 0, 0, 0, 0, 9, 0]
            .map(|lasted| pause.after(Duration::from_secs(lasted)).as_millis());
        assert_eq!(pauses, [500, 1000, 2000, 3000, 3000, 500, 1000]);
    }
}
