//! `--stale`: giving up the last reading once it is too old.

use std::time::{Duration, Instant};

/// Runs from the start, since what an earlier command has drawn may still be showing.
pub struct StaleTimer {
    limit: Option<Duration>,
    deadline: Option<Instant>,
}

impl StaleTimer {
    /// With no limit, or one of 0, a reading lasts for ever.
    pub fn start(limit: Option<Duration>) -> Self {
        let mut timer = Self {
            limit: limit.filter(|limit| !limit.is_zero()),
            deadline: None,
        };
        timer.renew();
        timer
    }

    /// A reading has come.
    pub fn renew(&mut self) {
        let deadline = |limit| Instant::now().checked_add(limit);
        self.deadline = self.limit.and_then(deadline);
    }

    /// The input has ended. Nothing will be running when the reading grows old, so it goes now.
    pub fn expire(&mut self) {
        self.deadline = self.deadline.map(|_| Instant::now());
    }

    pub fn due(&self) -> Option<Instant> {
        self.deadline
    }

    /// True once for each silence that is too long.
    pub fn take_expiry(&mut self) -> bool {
        let has_passed = |deadline: &mut Instant| *deadline <= Instant::now();
        self.deadline.take_if(has_passed).is_some()
    }
}
