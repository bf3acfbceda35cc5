//! From readings to dots, for the gauges.

use crate::request::{CallerError, Reason};

/// Refuses a range that is empty or upside down.
pub fn check_range(min: Option<f64>, max: Option<f64>) -> Result<(), CallerError> {
    match (min, max) {
        (Some(min), Some(max)) if min >= max => Err(Reason::InvalidArgument.because(format!(
            "\"min\" is {min:?}. It must be less than \"max\", {max:?}."
        ))),
        _ => Ok(()),
    }
}

/// Where `value` lies between `min` and `max`, from 0 to 1.
pub fn share(value: f64, min: f64, max: f64) -> f64 {
    // Halves, so that the difference of two huge numbers stays finite.
    ((value / 2.0 - min / 2.0) / (max / 2.0 - min / 2.0)).clamp(0.0, 1.0)
}

/// That share of `all` steps, to the nearest one.
pub fn steps(share: f64, all: i64) -> i64 {
    (share * all as f64).round() as i64
}

/// Where `value` lies between `min` and `max`, from 0 to `all` steps.
pub fn scaled(value: f64, min: f64, max: f64, all: i64) -> i64 {
    steps(share(value, min, max), all)
}
