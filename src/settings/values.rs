//! Reading settings as flags, numbers, times and choices.
//!
//! Each reader gives `None` for a key that is not set, and for a wrong value, which it reports.

use std::ops::RangeInclusive;
use std::time::Duration;

use super::{Setting, Table};
use crate::wording::{listed, quoted};

/// In bytes. Anything longer is out of range, and could overflow the parser's sums.
const LONGEST_TIME: usize = 16;

impl<'a> Table<'a> {
    /// Reads a single value with `parse`; `wanted` ends the sentence "Write ...".
    pub fn read<T>(&self, key: &str, wanted: &str, parse: impl Fn(&str) -> Option<T>) -> Option<T> {
        let setting = self.find(key)?;
        let value = setting.text().and_then(|text| parse(&text));
        if value.is_none() {
            self.document.reject(setting, format!("Write {wanted}."));
        }
        value
    }

    /// The value that goes with one of the words in `choices`.
    pub fn choice<T: Copy>(&self, key: &str, choices: &[(&str, T)]) -> Option<T> {
        let names = choices.iter().map(|(name, _)| {
            if name.parse::<u32>().is_ok() {
                name.to_string()
            } else {
                quoted(name)
            }
        });
        self.read(key, &listed(names, "or"), |text| {
            let chosen = choices
                .iter()
                .find(|(name, _)| name.eq_ignore_ascii_case(text));
            chosen.map(|&(_, value)| value)
        })
    }

    /// `true` or `false`.
    pub fn flag(&self, key: &str) -> Option<bool> {
        self.read(key, "true or false", |text| {
            text.to_lowercase().parse().ok()
        })
    }

    /// A whole number in `range`.
    pub fn number(&self, key: &str, range: RangeInclusive<u32>) -> Option<u32> {
        let wanted = format!("a whole number from {} to {}", range.start(), range.end());
        self.read(key, &wanted, |text| {
            text.parse().ok().filter(|number| range.contains(number))
        })
    }

    /// A time from 100 ms to a day, or `Some(None)` for "off".
    pub fn interval(&self, key: &str) -> Option<Option<Duration>> {
        let range = Duration::from_millis(100)..=Duration::from_secs(86_400);
        let wanted = r#"a time with its unit, from "100ms" to "24h", or "off""#;
        self.read(key, wanted, |text| {
            if text.eq_ignore_ascii_case("off") {
                return Some(None);
            }
            duration(text, &range).map(Some)
        })
    }

    /// The line of a list of strings, and its items.
    pub fn list(&self, key: &str, example: &str) -> Option<(usize, Vec<&'a str>)> {
        let setting = self.find(key)?;
        let strings = |items: &'a [Setting]| items.iter().map(Setting::string).collect();
        let Some(items) = setting.items().and_then(strings) else {
            let cure = format!("Write a list of strings, such as {example}.");
            self.document.reject(setting, cure);
            return None;
        };
        Some((setting.line, items))
    }
}

/// A time with its unit, if it lies in `range`.
pub fn duration(text: &str, range: &RangeInclusive<Duration>) -> Option<Duration> {
    let text = text.to_lowercase().replace(['µ', 'μ'], "u");
    if text.len() > LONGEST_TIME {
        return None;
    }
    let time = humantime::parse_duration(&text).ok()?;
    range.contains(&time).then_some(time)
}

/// The text, unless there is none.
pub fn not_empty(text: &str) -> Option<String> {
    (!text.is_empty()).then(|| text.into())
}
