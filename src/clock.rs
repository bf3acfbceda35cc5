//! Time as the bus sees it: real, or virtual so that tests and benchmarks are exact.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

/// A sleep overshoots by about this much, so shorter waits spin.
const LONGEST_SPIN: Duration = Duration::from_micros(50);

pub trait Clock: Send + Sync {
    fn now(&self) -> Duration;
    /// Returns at `time` or later, never before.
    fn wait_until(&self, time: Duration);

    fn wait(&self, span: Duration) {
        self.wait_until(self.now() + span);
    }
}

pub type SharedClock = Arc<dyn Clock>;

pub fn real() -> SharedClock {
    Arc::new(Real(Instant::now()))
}

/// A clock that moves only when someone waits on it: a host of infinite speed.
pub fn simulated() -> SharedClock {
    Arc::new(Simulated(AtomicU64::new(0)))
}

struct Real(Instant);

impl Clock for Real {
    fn now(&self) -> Duration {
        self.0.elapsed()
    }

    fn wait_until(&self, time: Duration) {
        while let Some(left) = time.checked_sub(self.now()) {
            if left > LONGEST_SPIN {
                std::thread::sleep(left);
            }
        }
    }
}

struct Simulated(AtomicU64);

impl Clock for Simulated {
    fn now(&self) -> Duration {
        Duration::from_nanos(self.0.load(Ordering::Relaxed))
    }

    fn wait_until(&self, time: Duration) {
        self.0.fetch_max(time.as_nanos() as u64, Ordering::Relaxed);
    }
}

/// Rings at `time`, or never. For the async side, which does not spin.
pub async fn alarm(time: Option<Instant>) {
    match time {
        Some(time) => tokio::time::sleep_until(time.into()).await,
        None => std::future::pending().await,
    }
}
