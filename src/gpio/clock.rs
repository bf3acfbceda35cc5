//! Time as the bus sees it: real, or virtual so that tests and benchmarks are exact.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

/// A sleep overshoots by about this much, so shorter waits spin.
const LONGEST_SPIN: Duration = Duration::from_micros(50);

/// The time by which the bus keeps its rules.
pub trait Clock: Send + Sync {
    /// The time since the clock was made. It never goes back.
    fn now(&self) -> Duration;

    /// Returns at `time` or later, never before.
    fn wait_until(&self, time: Duration);

    /// Returns after `span` or more, never less.
    fn wait(&self, span: Duration) {
        self.wait_until(self.now() + span);
    }
}

/// One clock for the driver, the simulator and the trace, so that their times agree.
pub type SharedClock = Arc<dyn Clock>;

/// This machine's monotonic clock. Short waits on it spin.
pub(crate) fn real() -> SharedClock {
    from_counter(MonotonicCounter(Instant::now()))
}

/// A clock whose waits are never short, however coarsely `counter` ticks.
pub fn from_counter(counter: impl Counter + 'static) -> SharedClock {
    Arc::new(CounterClock {
        tick: tick_of(&counter),
        counter,
    })
}

/// A clock that moves only when someone waits on it: a host of infinite speed.
pub fn simulated() -> SharedClock {
    Arc::new(VirtualClock(AtomicU64::new(0)))
}

/// A machine's own count of time. A reading lags the true time by less than one tick.
pub trait Counter: Send + Sync {
    /// The count so far. It never goes back, and must move if it is read for long enough.
    fn read(&self) -> Duration;

    /// Gives up the processor for about `span`. It may overshoot.
    fn sleep(&self, span: Duration);
}

struct MonotonicCounter(Instant);

impl Counter for MonotonicCounter {
    fn read(&self) -> Duration {
        self.0.elapsed()
    }

    fn sleep(&self, span: Duration) {
        std::thread::sleep(span);
    }
}

/// At least one tick. The kernel cannot be asked: it reports 1 ns even on a Pi Zero, which counts
/// microseconds.
fn tick_of(counter: &impl Counter) -> Duration {
    (0..16)
        .map(|_| next_step(counter))
        .min()
        .unwrap_or_default()
}

/// Spins until the counter moves, and says how far it did.
fn next_step(counter: &impl Counter) -> Duration {
    let first = counter.read();
    loop {
        let step = counter.read() - first;
        if !step.is_zero() {
            return step;
        }
    }
}

struct CounterClock<C> {
    counter: C,
    tick: Duration,
}

impl<C: Counter> Clock for CounterClock<C> {
    fn now(&self) -> Duration {
        self.counter.read()
    }

    fn wait_until(&self, time: Duration) {
        // `time` was counted from a reading, which may have been nearly a tick old.
        let surely_past = time + self.tick;
        loop {
            let left = surely_past.saturating_sub(self.now());
            if left.is_zero() {
                return;
            }
            if left > LONGEST_SPIN {
                self.counter.sleep(left);
            }
        }
    }
}

struct VirtualClock(AtomicU64);

impl Clock for VirtualClock {
    fn now(&self) -> Duration {
        Duration::from_nanos(self.0.load(Ordering::Relaxed))
    }

    fn wait_until(&self, time: Duration) {
        self.0.fetch_max(time.as_nanos() as u64, Ordering::Relaxed);
    }
}
