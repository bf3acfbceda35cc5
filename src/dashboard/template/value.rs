//! What a value means as a number, as a truth and as text.

use minijinja::Value;
use minijinja::value::ValueKind;

use super::no_value::{Evaluated, NoValue};
use crate::readings::Reading;

/// A source's reading, as templates hold it.
pub fn from_json(json: serde_json::Value) -> Value {
    use serde_json::Value as Json;
    match json {
        Json::Null => ().into(),
        Json::Bool(flag) => flag.into(),
        Json::Number(number) => match (number.as_i64(), number.as_u64()) {
            (Some(whole), _) => whole.into(),
            (_, Some(large)) => large.into(),
            _ => number.as_f64().into(),
        },
        Json::String(text) => text.into(),
        Json::Array(items) => items.into_iter().map(from_json).collect(),
        Json::Object(fields) => Value::from_pairs(
            fields
                .into_iter()
                .map(|(name, json)| (name, from_json(json))),
        ),
    }
}

/// `null`, and a number that is not finite, are no value.
pub fn present(value: Value) -> Evaluated {
    let is_finite = || f64::try_from(value.clone()).is_ok_and(f64::is_finite);
    match value.kind() {
        ValueKind::Undefined | ValueKind::None | ValueKind::Invalid => Err(NoValue::Missing),
        ValueKind::Number if !value.is_integer() && !is_finite() => Err(NoValue::Missing),
        _ => Ok(value),
    }
}

/// Whole numbers are kept apart, since counters outgrow a float, and `4` is not shown as `4.0`.
#[derive(Clone, Copy, Debug)]
pub enum Number {
    Whole(i128),
    Fraction(f64),
}

impl Number {
    /// Text is read as the gauges read it.
    pub fn of(value: &Value) -> Evaluated<Self> {
        let number = match value.kind() {
            ValueKind::Bool => Some(Self::Whole(value.is_true().into())),
            ValueKind::Number if value.is_integer() => {
                value.clone().try_into().ok().map(Self::Whole)
            }
            ValueKind::Number => value.clone().try_into().ok().map(Self::Fraction),
            _ => value.as_str().and_then(Self::in_text),
        };
        number.ok_or(NoValue::Missing)
    }

    fn in_text(text: &str) -> Option<Self> {
        if let Ok(whole) = text.trim().parse() {
            return Some(Self::Whole(whole));
        }
        let number = Reading::from_text(text).ok()?.number()?;
        let has_decimals = text.contains(['.', ',']);
        Some(if has_decimals {
            Self::Fraction(number)
        } else {
            Self::tidy(number)
        })
    }

    /// Whole if it has no fraction.
    pub fn tidy(number: f64) -> Self {
        if number.fract() == 0.0 && number.abs() < 1e30 {
            Self::Whole(number as i128)
        } else {
            Self::Fraction(number)
        }
    }

    pub fn float(self) -> f64 {
        match self {
            Self::Whole(whole) => whole as f64,
            Self::Fraction(fraction) => fraction,
        }
    }

    pub fn value(self) -> Evaluated {
        match self {
            Self::Whole(whole) => {
                Ok(i64::try_from(whole).map_or_else(|_| whole.into(), Value::from))
            }
            Self::Fraction(fraction) => present(fraction.into()),
        }
    }
}

pub fn float(value: &Value) -> Evaluated<f64> {
    Number::of(value).map(Number::float)
}

/// A number without a fraction, such as an index.
pub fn whole(value: &Value) -> Evaluated<i64> {
    match Number::tidy(float(value)?) {
        Number::Whole(whole) => whole.try_into().map_err(|_| NoValue::Missing),
        Number::Fraction(_) => Err(NoValue::Missing),
    }
}

/// The number, if `text` holds nothing else.
pub fn bare_number(text: &str) -> Option<f64> {
    text.trim()
        .parse()
        .ok()
        .filter(|number: &f64| number.is_finite())
}

/// As in Jinja, but a file or a command that says `0` means no.
pub fn is_true(value: &Value) -> bool {
    value.is_true() && value.as_str().and_then(bare_number) != Some(0.0)
}

/// With no more digits than a float is sure of, so that `0.1 + 0.2` is `0.3`.
pub fn fraction_as_text(fraction: f64) -> String {
    let rounded = format!("{fraction:.14e}").parse().unwrap_or(fraction);
    // Adding zero turns -0.0 into 0.0.
    format!("{:?}", rounded + 0.0)
}

pub fn is_list(value: &Value) -> bool {
    matches!(value.kind(), ValueKind::Seq | ValueKind::Iterable)
}
