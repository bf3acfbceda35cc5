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

/// Where `value` lies between `min` and `max`, from 0 to `steps`.
pub fn scaled(value: f64, min: f64, max: f64, steps: i64) -> i64 {
    // Halves, so that the difference of two huge numbers stays finite.
    let fraction = (value / 2.0 - min / 2.0) / (max / 2.0 - min / 2.0);
    (fraction.clamp(0.0, 1.0) * steps as f64).round() as i64
}
