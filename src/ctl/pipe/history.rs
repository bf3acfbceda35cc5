//! The readings that a gauge on a pipe remembers. A NaN is no reading.

use std::collections::VecDeque;

/// Twice as many as the widest graph has columns, so that half of them are still enough.
const MOST_RANGES: usize = 2 * crate::request::limits::GAUGE_SIDE as usize;

/// Takes a bounded amount of memory, however many readings come.
pub enum GaugeHistory {
    /// The newest readings, `room` at most.
    Newest { room: usize, values: VecDeque<f64> },
    /// All readings, as the lowest and highest of each `span` of them. That keeps every spike.
    All {
        span: u64,
        count: u64,
        ranges: Vec<[f64; 2]>,
    },
}

impl GaugeHistory {
    pub fn of_newest(room: usize) -> Self {
        Self::Newest {
            room: room.max(1),
            values: VecDeque::new(),
        }
    }

    pub fn of_all() -> Self {
        Self::All {
            span: 1,
            count: 0,
            ranges: Vec::new(),
        }
    }

    pub fn push(&mut self, value: f64) {
        match self {
            Self::Newest { room, values } => {
                if values.len() == *room {
                    values.pop_front();
                }
                values.push_back(value);
            }
            Self::All {
                span,
                count,
                ranges,
            } => {
                if *count == *span * MOST_RANGES as u64 {
                    let (pairs, _) = ranges.as_chunks();
                    *ranges = pairs.iter().map(|&[a, b]| merged(a, b)).collect();
                    *span *= 2;
                }
                match ranges.last_mut() {
                    Some(last) if *count % *span > 0 => *last = merged(*last, [value; 2]),
                    _ => ranges.push([value; 2]),
                }
                *count += 1;
            }
        }
    }

    /// Oldest first.
    pub fn values(&self) -> Vec<f64> {
        match self {
            Self::Newest { values, .. } => values.iter().copied().collect(),
            Self::All {
                span: 1, ranges, ..
            } => ranges.iter().map(|&[only, _]| only).collect(),
            Self::All { ranges, .. } => ranges.concat(),
        }
    }
}

/// `min` and `max` pass over a NaN, so only a range without any reading is a gap.
fn merged([low, high]: [f64; 2], [other_low, other_high]: [f64; 2]) -> [f64; 2] {
    [low.min(other_low), high.max(other_high)]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_spike_a_dip_and_a_long_gap_keep_their_places_among_any_number_of_readings() {
        const COUNT: usize = 300_000;
        let mut history = GaugeHistory::of_all();
        for index in 0..COUNT {
            history.push(match index {
                30_001 => 9.0,
                150_000 => -9.0,
                270_000..280_000 => f64::NAN,
                _ => 1.0,
            });
        }
        let values = history.values();
        assert!(values.len() <= 2 * MOST_RANGES);
        let percent_of = |is_it: fn(&f64) -> bool| {
            let index = values.iter().position(is_it).unwrap();
            (100.0 * index as f64 / values.len() as f64).round()
        };
        assert_eq!(percent_of(|&value| value == 9.0), 10.0);
        assert_eq!(percent_of(|&value| value == -9.0), 50.0);
        assert_eq!(percent_of(|value| value.is_nan()), 90.0);
    }
}
