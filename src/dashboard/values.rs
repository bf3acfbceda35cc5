//! What each source has said, and whether that still counts.

use std::time::Duration;

use minijinja::Value;

/// Readings that come closer together than this have arrived in one burst, and give no rate.
const SHORTEST_INTERVAL: Duration = Duration::from_millis(50);

/// A set of sources, each by its place in the file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SourceSet(u64);

impl SourceSet {
    pub fn add(&mut self, source: usize) {
        self.0 |= 1 << source;
    }

    pub fn add_all(&mut self, others: Self) {
        self.0 |= others.0;
    }

    pub fn contains(self, source: usize) -> bool {
        self.0 & (1 << source) != 0
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// Its member, if it has exactly one.
    pub fn only(self) -> Option<usize> {
        (self.0.count_ones() == 1).then(|| self.0.trailing_zeros() as usize)
    }
}

#[derive(Clone, Debug)]
struct TimedValue {
    value: Value,
    time: Duration,
}

/// The readings of one source.
#[derive(Clone, Debug, Default)]
pub struct LatestReadings {
    current: Option<TimedValue>,
    /// What `per_second` compares `current` with.
    earlier: Option<TimedValue>,
    /// What takes the place of `earlier`, once it is old enough.
    next_earlier: Option<TimedValue>,
    is_stale: bool,
}

impl LatestReadings {
    /// Takes a new reading.
    pub fn set(&mut self, value: Value, time: Duration) {
        let reading = TimedValue { value, time };
        let is_old_enough = |next: &TimedValue| time >= next.time + SHORTEST_INTERVAL;
        if self.next_earlier.as_ref().is_none_or(is_old_enough) {
            self.earlier = self.next_earlier.replace(reading.clone());
        }
        self.current = Some(reading);
        self.is_stale = false;
    }

    /// The source has failed, or its reading has expired.
    pub fn lose(&mut self) {
        *self = Self {
            is_stale: true,
            ..Self::default()
        };
    }

    /// False before the first run has ended.
    pub fn is_stale(&self) -> bool {
        self.is_stale
    }

    pub fn value(&self) -> Option<&Value> {
        Some(&self.current.as_ref()?.value)
    }

    /// When the value came.
    pub fn time(&self) -> Option<Duration> {
        Some(self.current.as_ref()?.time)
    }

    /// The value before this one, and how much older it is.
    pub fn earlier(&self) -> Option<(&Value, Duration)> {
        let earlier = self.earlier.as_ref()?;
        Some((&earlier.value, self.time()?.saturating_sub(earlier.time)))
    }
}
