//! The readings behind one graph.

use std::collections::VecDeque;
use std::time::Duration;

/// As many as the widest panel has dots.
const MOST_SAMPLES: usize = 1024;
/// Readings that are closer together than this part of a span share a sample.
const SAMPLES_IN_A_SPAN: f64 = 1000.0;

/// One reading, or several that came close together. A NaN is no reading.
#[derive(Clone, Copy, Debug)]
struct Sample {
    /// In seconds, of the first reading.
    time: f64,
    low: f64,
    high: f64,
    last: f64,
}

impl Sample {
    fn new(time: f64, value: f64) -> Self {
        Self {
            time,
            low: value,
            high: value,
            last: value,
        }
    }

    /// `min` and `max` pass over a NaN.
    fn then(self, later: Self) -> Self {
        Self {
            low: self.low.min(later.low),
            high: self.high.max(later.high),
            last: later.last,
            ..self
        }
    }

    /// Its extremes, in the order that leads to its last reading.
    fn extremes(self) -> [f64; 2] {
        if self.last - self.low < self.high - self.last {
            [self.high, self.low]
        } else {
            [self.low, self.high]
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct History {
    /// The oldest is first.
    samples: VecDeque<Sample>,
}

impl History {
    /// Adds a reading, or a NaN for none, and forgets what is older than `span`.
    pub fn record(&mut self, value: f64, now: Duration, span: Option<Duration>) {
        let sample = Sample::new(now.as_secs_f64(), value);
        let span = span.map(|span| span.as_secs_f64());
        let is_close = |last: &&mut Sample| {
            span.is_some_and(|span| sample.time - last.time < span / SAMPLES_IN_A_SPAN)
        };
        if let Some(last) = self.samples.back_mut().filter(is_close) {
            *last = last.then(sample);
        } else {
            if self.samples.len() == MOST_SAMPLES {
                self.samples.pop_front();
            }
            self.samples.push_back(sample);
        }
        // The newest sample before the span says what holds at its start.
        let is_old = |second: &Sample| span.is_some_and(|span| second.time < sample.time - span);
        while self.samples.get(1).is_some_and(is_old)
            || self.samples.front().is_some_and(|first| first.low.is_nan())
        {
            self.samples.pop_front();
        }
    }

    /// Whether it has no reading.
    pub fn is_empty(&self) -> bool {
        self.samples.is_empty()
    }

    /// The newest readings, at most one for each of `dots`.
    pub fn newest(&self, dots: usize) -> Vec<f64> {
        let shown = self
            .samples
            .iter()
            .skip(self.samples.len().saturating_sub(dots));
        shown.map(|sample| sample.last).collect()
    }

    /// Two values for each of `dots` across `span`, so that a peak shows and so does a dip. A
    /// reading holds until the next, or until its source has no value.
    pub fn across(&self, span: Duration, dots: usize, now: Duration) -> Vec<f64> {
        // Each dot keeps its stretch of time while it moves left, so that the graph does not shimmer.
        let dot_of = |time: f64| (time * dots as f64 / span.as_secs_f64()) as i64;
        let first = dot_of(now.as_secs_f64()) + 1 - dots as i64;
        let mut samples = self.samples.iter().copied().peekable();
        let mut held = f64::NAN;
        let mut values = Vec::with_capacity(2 * dots);
        for dot in first - 1..first + dots as i64 {
            let within =
                std::iter::from_fn(|| samples.next_if(|sample| dot_of(sample.time) <= dot));
            let sample = within
                .reduce(Sample::then)
                .unwrap_or(Sample::new(0.0, held));
            held = sample.last;
            if dot >= first {
                values.extend(sample.extremes());
            }
        }
        values
    }
}

/// When a graph of `dots` across `span` has moved on. One that moves faster than a dot a second
/// does so with its readings, or once a second.
pub fn moves_at(span: Duration, dots: usize, now: Duration) -> Duration {
    let step = (span.as_secs_f64() / dots as f64).max(1.0);
    let next = ((now.as_secs_f64() / step).floor() + 1.0) * step;
    Duration::from_secs_f64(next) + Duration::from_millis(1)
}

#[cfg(test)]
mod tests {
    use super::*;

    const SPAN: Duration = Duration::from_secs(40);

    fn across(readings: &[(u64, f64)], now: u64) -> String {
        let mut history = History::default();
        for &(time, value) in readings {
            history.record(value, Duration::from_secs(time), Some(SPAN));
        }
        let values = history.across(SPAN, 4, Duration::from_secs(now));
        let dot = |pair: &[f64]| format!("{}{}", pair[0], pair[1]).replace("NaN", "-");
        values.chunks(2).map(dot).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn a_reading_holds_until_the_next_and_an_outage_is_a_gap() {
        assert_eq!(across(&[(0, 1.0)], 0), "-- -- -- 11");
        assert_eq!(across(&[(0, 1.0), (25, 2.0)], 35), "11 11 22 22");
        assert_eq!(
            across(&[(0, 1.0), (15, f64::NAN), (35, 3.0)], 35),
            "11 -- -- 33"
        );
        assert_eq!(
            across(&[(0, 1.0), (1, 2.0), (500, 3.0)], 500),
            "22 22 22 33"
        );
    }

    #[test]
    fn a_dot_shows_its_peak() {
        assert_eq!(
            across(&[(30, 1.0), (31, 9.0), (32, 2.0)], 45),
            "-- -- 91 22"
        );
    }

    #[test]
    fn a_day_of_readings_takes_bounded_room_and_still_fills_its_span() {
        let day = Duration::from_secs(86_400);
        let (mut timed, mut counted) = (History::default(), History::default());
        for second in 0..100_000 {
            timed.record(second as f64, Duration::from_secs(second), Some(day));
            counted.record(second as f64, Duration::from_secs(second), None);
        }
        assert!(timed.samples.capacity().max(counted.samples.capacity()) <= MOST_SAMPLES);
        let values = timed.across(day, 128, Duration::from_secs(100_000));
        assert!(
            values.is_sorted() && (13_000.0..14_500.0).contains(&values[0]),
            "{values:?}"
        );
        assert_eq!(counted.newest(2), [99_998.0, 99_999.0]);
    }
}
