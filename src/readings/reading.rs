//! What one text or one JSON value says: a number, a time, or that there is no reading.

use std::fmt;

use serde_json::Value;

use super::number;

/// What a text shows in the place of a reading that is missing.
pub const NO_READING: &str = "--";

/// What programs print when they have no reading, in lower case.
const MISSING_WORDS: [&str; 6] = ["null", "nan", "none", "n/a", "unavailable", "unknown"];

/// What a value says. Its numbers are finite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reading {
    /// Without its label and its unit.
    Number(f64),
    /// A number such as `2,500`.
    Ambiguous {
        /// If its comma is a decimal comma.
        decimal: f64,
        /// If its comma marks thousands.
        thousands: f64,
    },
    /// `m:ss` or `h:mm:ss`, in seconds.
    Time(f64),
    /// No reading.
    Missing,
}

/// How a gauge's maximum is written, and so how its value must be. Otherwise `12:30` could be the
/// time of day, and `83` could be minutes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// As numbers.
    Numbers,
    /// As `m:ss` or `h:mm:ss`.
    Times,
    /// The maximum is 0, which is the same in both.
    Either,
}

/// Why a value is neither a number nor no reading. As text, it ends a sentence that begins with the
/// value, and gives the cure.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unreadable {
    /// It has no digit outside of names.
    NoNumber,
    /// It has several values, or one of a form that could be misread.
    Unclear,
    /// It is [`Reading::Ambiguous`], with these meanings.
    TwoWays(f64, f64),
    /// It is a time, and the maximum is not.
    UnexpectedTime,
    /// The maximum is a time, and it is not.
    NotATime,
}

impl Reading {
    /// Passes over a label, a unit, quotes and blanks, as in `temp=51.1'C`.
    pub fn from_text(text: &str) -> Result<Self, Unreadable> {
        if let Some(seconds) = seconds_in(text.trim().trim_matches('"')) {
            return Ok(Self::Time(seconds));
        }
        match number::read(text) {
            // In `N/A 97`, the number is about something else.
            Ok(_) if words(text).any(is_missing_word) => Err(Unreadable::Unclear),
            Err(Unreadable::NoNumber) if says_missing(text) => Ok(Self::Missing),
            outcome => outcome.map(|number| match number.as_thousands {
                None => Self::Number(number.value),
                Some(thousands) => Self::Ambiguous {
                    decimal: number.value,
                    thousands,
                },
            }),
        }
    }

    /// A number, `null`, or a string as [`Reading::from_text`] takes it.
    pub fn from_json(value: &Value) -> Result<Self, Unreadable> {
        match value {
            Value::Null => Ok(Self::Missing),
            Value::Number(number) => number.as_f64().map(Self::Number).ok_or(Unreadable::Unclear),
            Value::String(text) => Self::from_text(text),
            Value::Bool(_) | Value::Array(_) | Value::Object(_) => Err(Unreadable::NoNumber),
        }
    }

    /// The number, if it is plainly one.
    pub fn number(self) -> Option<f64> {
        self.number_in(Notation::Numbers).ok().flatten()
    }

    /// The number for a gauge, or `None` for no reading.
    pub fn number_in(self, notation: Notation) -> Result<Option<f64>, Unreadable> {
        match (self, notation) {
            (Self::Missing, _) => Ok(None),
            (Self::Number(number) | Self::Time(number), Notation::Either) => Ok(Some(number)),
            (Self::Time(_), Notation::Numbers) => Err(Unreadable::UnexpectedTime),
            (Self::Time(seconds), Notation::Times) => Ok(Some(seconds)),
            (Self::Number(number), _) if notation == Notation::Numbers || number == 0.0 => {
                Ok(Some(number))
            }
            (Self::Number(_), _) | (_, Notation::Times) => Err(Unreadable::NotATime),
            (Self::Ambiguous { decimal, thousands }, _) => {
                Err(Unreadable::TwoWays(decimal, thousands))
            }
        }
    }
}

impl Notation {
    /// That of a gauge with this maximum, or with none.
    pub fn of(max: Option<Reading>) -> Self {
        match max {
            Some(Reading::Number(0.0) | Reading::Time(0.0)) => Self::Either,
            Some(Reading::Time(_)) => Self::Times,
            _ => Self::Numbers,
        }
    }
}

impl fmt::Display for Unreadable {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::NoNumber => "has no number. Write one such as 19.5, 73% or temp=51.1",
            Self::Unclear => {
                "is not clearly one decimal number. Pick the one that you mean, as with cut or awk"
            }
            Self::TwoWays(decimal, thousands) => {
                return write!(
                    formatter,
                    "can be read in two ways. Write {decimal} or {thousands}"
                );
            }
            Self::UnexpectedTime => {
                "is a time, and the maximum is not. Write that as a time too, such as 3:45"
            }
            Self::NotATime => "is not a time, and the maximum is. Write both as m:ss, or neither",
        })
    }
}

fn is_missing_word(word: &str) -> bool {
    let is_it = |known: &&str| word.eq_ignore_ascii_case(known);
    MISSING_WORDS.iter().any(is_it)
}

/// A name such as `sensor/unknown` or `not-null` is one word. C prints a NaN with a sign.
fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character: char| !character.is_alphanumeric() && !"/_-".contains(character))
        .map(|word| word.trim_start_matches('-'))
        .filter(|word| !word.is_empty())
}

/// Whether a word for no reading stands where the number would, as in `temp=N/A` or `nan °C`.
fn says_missing(text: &str) -> bool {
    let value = text.rsplit(['=', ':']).next().unwrap_or(text);
    let words: Vec<&str> = words(value).take(4).collect();
    // A name may come before it and a unit after it, but a sentence is no reading of any kind.
    match words[..] {
        [word] | [_, word, _] => is_missing_word(word),
        [first, second] => is_missing_word(first) || is_missing_word(second),
        _ => false,
    }
}

/// Of `m:ss` or `h:mm:ss`. The seconds may have a fraction.
fn seconds_in(text: &str) -> Option<f64> {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, "0"));
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let (first, rest) = whole.split_once(':')?;
    if !is_digits(first) || !is_digits(fraction) || rest.len() > "mm:ss".len() {
        return None;
    }
    let mut seconds = u64::from(first.parse::<u32>().ok()?);
    for part in rest.split(':') {
        if part.len() != 2 || !is_digits(part) || part > "59" {
            return None;
        }
        seconds = 60 * seconds + part.parse::<u64>().ok()?;
    }
    format!("{seconds}.{fraction}").parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_reading_is_found_in_any_case_and_with_a_label_or_a_unit() {
        for text in [
            "null",
            "NULL",
            "nan",
            "-nan",
            "NaN\r\n",
            "None",
            "n/a",
            "N/A",
            "\"Unavailable\"",
            "unknown",
            "temp=N/A",
            "Core 0: nan°C",
            "nan %",
            "home/room/power null",
            "CO2 unknown ppm",
        ] {
            assert_eq!(Reading::from_text(text), Ok(Reading::Missing), "{text}");
        }
        for text in [
            "",
            "nano",
            "nonexistent",
            "None of this is a reading",
            "sensor/unknown",
        ] {
            assert_eq!(
                Reading::from_text(text),
                Err(Unreadable::NoNumber),
                "{text}"
            );
        }
    }

    #[test]
    fn a_number_beside_a_missing_one_does_not_stand_in_for_it() {
        for text in [
            "temperature=null battery=97",
            "temperature=error battery=97",
            "N/A 97",
            "97 nan",
            "null;97",
            "{'temperature': None, 'battery': 97}",
            "{\"temperature\":\"error\",\"battery\":97",
        ] {
            assert_eq!(Reading::from_text(text), Err(Unreadable::Unclear), "{text}");
        }
    }

    #[test]
    fn a_time_counts_only_beside_a_maximum_that_is_one() {
        let on_gauge = |value: &str, max: &str| {
            Reading::from_text(value)?.number_in(Notation::of(Reading::from_text(max).ok()))
        };
        assert_eq!(on_gauge("1:23", "3:45"), Ok(Some(83.0)));
        assert_eq!(on_gauge("75:00.5", "1:30:00"), Ok(Some(4500.5)));
        assert_eq!(on_gauge("1:02:03", "0"), Ok(Some(3723.0)));
        assert_eq!(on_gauge("0", "3:45"), Ok(Some(0.0)));
        assert_eq!(on_gauge("N/A", "3:45"), Ok(None));
        assert_eq!(on_gauge("83", "3:45"), Err(Unreadable::NotATime));
        assert_eq!(on_gauge("1:23", "225"), Err(Unreadable::UnexpectedTime));
        for text in [
            "1:2",
            "1:60",
            "1:23:",
            "1:02:03:04",
            "-1:23",
            "1:+3",
            "1:23.",
        ] {
            assert_eq!(on_gauge(text, "3:45"), Err(Unreadable::Unclear), "{text}");
        }
    }
}
