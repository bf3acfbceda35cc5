//! Filters that take a number, or text that is read as one.

use minijinja::Value;

use super::{Filter, FilterCall, filter};
use crate::dashboard::template::calculator::Calculator;
use crate::dashboard::template::no_value::{Evaluated, NoValue, failed};
use crate::dashboard::template::value::{Number, float, whole};
use crate::readings::Reading;
use crate::wording::quoted;

/// A float has no more decimals to give.
const MOST_DECIMALS: i64 = 15;

pub static FILTERS: &[Filter] = &[
    filter("number", &["default"], |_, input, _| {
        seconds_or_number(input)?.value()
    }),
    filter(
        "float",
        &["default"],
        |_, input, _| Ok(float(input)?.into()),
    ),
    filter("int", &["default"], |_, input, _| {
        match Number::of(input)? {
            Number::Fraction(fraction) => Number::tidy(fraction.trunc()).value(),
            whole => whole.value(),
        }
    }),
    filter("abs", &[], |_, input, _| match Number::of(input)? {
        Number::Whole(whole) => Number::Whole(whole.saturating_abs()).value(),
        Number::Fraction(fraction) => Ok(fraction.abs().into()),
    }),
    filter("round", &["precision", "method", "default"], round),
    filter("fahrenheit", &[], |_, input, _| {
        Number::tidy(float(input)? * 9.0 / 5.0 + 32.0).value()
    }),
    filter("size", &[], |_, input, _| Ok(size(float(input)?).into())),
    filter("duration", &["style"], |_, input, call| {
        let is_clock = call
            .text("style")?
            .as_deref()
            .map_or(Ok(false), is_clock_style)?;
        Ok(duration(seconds_or_number(input)?.float(), is_clock)?.into())
    }),
];

/// Asked for by name, `3:45` is a number too: of seconds.
fn seconds_or_number(input: &Value) -> Evaluated<Number> {
    match input.as_str().map(Reading::from_text) {
        Some(Ok(Reading::Time(seconds))) => Ok(Number::tidy(seconds)),
        _ => Number::of(input),
    }
}

/// With decimals the result is text, since a number would not keep a last zero. Wherever it meets
/// a number, it is read as one again.
fn round(_: &mut Calculator<'_>, input: &Value, call: &FilterCall<'_>) -> Evaluated {
    let decimals = call.get("precision")?.as_ref().map_or(Ok(0), whole)?;
    let decimals = decimals.clamp(-MOST_DECIMALS, MOST_DECIMALS) as i32;
    let method: fn(f64) -> f64 = match call.text("method")?.as_deref() {
        None | Some("common") => f64::round,
        Some("floor") => f64::floor,
        Some("ceil") => f64::ceil,
        Some(other) => {
            return failed(format!(
                "round has 'common', 'floor' and 'ceil', but no {}",
                quoted(other)
            ));
        }
    };
    let (number, unit) = (Number::of(input)?, 10f64.powi(decimals.abs()));
    match (number, decimals) {
        (Number::Whole(_), 0) => number.value(),
        (_, ..=0) => Number::tidy(method(number.float() / unit) * unit).value(),
        _ => {
            // Adding zero turns -0.0 into 0.0.
            let rounded = method(number.float() * unit) / unit + 0.0;
            let text = format!("{rounded:.*}", decimals as usize);
            rounded
                .is_finite()
                .then(|| text.into())
                .ok_or(NoValue::Missing)
        }
    }
}

/// As `df -h` counts, in steps of 1024, and in at most four characters: `512B`, `1.2G`, `234M`.
fn size(bytes: f64) -> String {
    let mut amount = bytes.abs();
    let mut units = "BKMGTPE".chars();
    let mut unit = units.next();
    while amount >= 999.5 && !units.as_str().is_empty() {
        amount /= 1024.0;
        unit = units.next();
    }
    let decimals = usize::from(amount < 9.95 && unit != Some('B'));
    let sign = if bytes < -0.5 { "-" } else { "" };
    format!("{sign}{amount:.decimals$}{}", unit.unwrap_or_default())
}

pub fn is_clock_style(style: &str) -> Evaluated<bool> {
    match style {
        "clock" => Ok(true),
        "short" => Ok(false),
        _ => failed(format!(
            "duration has 'short' and 'clock', but no {}",
            quoted(style)
        )),
    }
}

/// The two largest units, as in `3d 4h`, or like a player's clock: `3:07`.
fn duration(seconds: f64, is_clock: bool) -> Evaluated<String> {
    if seconds.abs() >= 1e15 {
        return Err(NoValue::Missing);
    }
    let sign = if seconds <= -1.0 { "-" } else { "" };
    let all = seconds.abs() as u64;
    let (hours, minutes, seconds) = (all / 3600, all / 60 % 60, all % 60);
    Ok(match (is_clock, hours, minutes) {
        (true, 0, _) => format!("{sign}{minutes}:{seconds:02}"),
        (true, ..) => format!("{sign}{hours}:{minutes:02}:{seconds:02}"),
        (false, 0, 0) => format!("{sign}{seconds}s"),
        (false, 0, _) => format!("{sign}{minutes}m {seconds}s"),
        (false, ..24, _) => format!("{sign}{hours}h {minutes}m"),
        (false, ..) => format!("{sign}{}d {}h", hours / 24, hours % 24),
    })
}
