//! Finding a value in JSON: by its path, or because it is the only reading there.

use serde_json::Value;

use super::{Notation, Reading, Unreadable};
use crate::wording::quoted;

/// What Python writes for numbers that JSON lacks.
const NOT_FINITE: [&str; 3] = ["NaN", "-Infinity", "Infinity"];

/// Parses JSON. A NaN or an infinity, as Python writes them, is taken as `null`.
pub fn parse_json(text: &str) -> serde_json::Result<Value> {
    serde_json::from_str(text).or_else(|error| {
        if !NOT_FINITE.iter().any(|word| text.contains(word)) {
            return Err(error);
        }
        serde_json::from_str(&with_nulls(text)).map_err(|_| error)
    })
}

fn with_nulls(text: &str) -> String {
    let mut mended = String::with_capacity(text.len());
    for (outside, string) in split_at_strings(text) {
        let replace = |text: String, word: &&str| text.replace(word, "null");
        mended += &NOT_FINITE.iter().fold(outside.into(), replace);
        mended += string;
    }
    mended
}

/// How many more objects and lists a line of JSON opens than it closes.
pub(super) fn nesting_change(line: &str) -> i64 {
    let outside = split_at_strings(line).flat_map(|(outside, _)| outside.bytes());
    let change = |byte| match byte {
        b'{' | b'[' => 1,
        b'}' | b']' => -1,
        _ => 0,
    };
    outside.map(change).sum()
}

/// Each stretch outside of strings, with the string that follows it.
fn split_at_strings(mut text: &str) -> impl Iterator<Item = (&str, &str)> {
    std::iter::from_fn(move || {
        let (outside, rest) = text.split_at(text.find('"').unwrap_or(text.len()));
        let string;
        (string, text) = rest.split_at(string_length(rest));
        (outside.len() + string.len() > 0).then_some((outside, string))
    })
}

/// Of the string whose opening quote starts `text`, with both quotes.
fn string_length(text: &str) -> usize {
    let mut is_escaped = true;
    let closing = text.bytes().position(|byte| {
        let closes = byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        closes
    });
    closing.map_or(text.len(), |index| index + 1)
}

/// The value at a path such as `ENERGY.Power` or `cells.0.volts`, or `None` if there is no such
/// field. A key may have dots of its own, as `PM2.5` has. Every field of `null` is `null`.
///
/// The spelling of `jq`, `.cells[0].volts`, works too.
pub fn pick<'a>(value: &'a Value, path: &str) -> Option<&'a Value> {
    descend(value, path).or_else(|| {
        let dotted = path.replace('[', ".").replace(']', "");
        match dotted.trim_start_matches('.') {
            "" => Some(value),
            dotted => descend(value, dotted),
        }
    })
}

/// Tries the longest key first.
fn descend<'a>(value: &'a Value, path: &str) -> Option<&'a Value> {
    let child = |key: &str| match value {
        Value::Object(fields) => fields.get(key),
        Value::Array(items) => items.get(key.parse::<usize>().ok()?),
        _ => None,
    };
    if value.is_null() {
        return Some(value);
    }
    child(path).or_else(|| {
        let mut dots = path.rmatch_indices('.');
        dots.find_map(|(dot, _)| descend(child(&path[..dot])?, &path[dot + 1..]))
    })
}

/// The one value, at any depth, that could be a gauge's reading. If there are several, the error has
/// their paths, and if there is none, those of all fields.
pub fn only_reading(value: &Value, notation: Notation) -> Result<Reading, Vec<String>> {
    let mut found = Vec::new();
    visit_leaves(value, &mut Vec::new(), &mut |keys, leaf| {
        let counts =
            |reading: &Reading| reading.number_in(notation) != Err(Unreadable::UnexpectedTime);
        if let Some(reading) = Reading::from_json(leaf).ok().filter(counts) {
            // Only a few are ever named, and each path may be long.
            if found.len() < MOST_PATHS {
                found.push((keys.join("."), reading, is_name(leaf, reading)));
            }
        }
    });
    match found[..] {
        [(_, reading, false)] => Ok(reading),
        [] => Err(field_paths(value)),
        _ => Err(found.into_iter().map(|(path, ..)| path).collect()),
    }
}

/// Whether `value` is a string such as `Sensor 12`, whose number is too doubtful to take unasked.
fn is_name(value: &Value, reading: Reading) -> bool {
    let is_worded =
        |text: &str| text.starts_with(char::is_alphabetic) && !text.contains(['=', ':']);
    reading != Reading::Missing && value.as_str().is_some_and(is_worded)
}

/// The paths of the first fields, for a person to choose from.
pub fn field_paths(value: &Value) -> Vec<String> {
    let mut paths = Vec::new();
    visit_leaves(value, &mut Vec::new(), &mut |keys, _| {
        if paths.len() < MOST_PATHS {
            paths.push(keys.join("."));
        }
    });
    paths
}

/// The most paths that are listed for a person to choose from.
const MOST_PATHS: usize = 24;

/// `serde_json` parses no deeper than 128 levels, which bounds the recursion.
fn visit_leaves(value: &Value, keys: &mut Vec<String>, visit: &mut impl FnMut(&[String], &Value)) {
    let children: Vec<(String, &Value)> = match value {
        Value::Object(fields) => fields.iter().map(|(key, it)| (key.clone(), it)).collect(),
        Value::Array(items) => (0_usize..)
            .map(|index| index.to_string())
            .zip(items)
            .collect(),
        leaf => return visit(keys, leaf),
    };
    for (key, child) in children {
        keys.push(key);
        visit_leaves(child, keys, visit);
        keys.pop();
    }
}

/// A value as a message names it: short, and safe to print.
pub fn describe(value: &Value) -> String {
    match value {
        Value::String(text) => quoted(text),
        Value::Array(_) => "a list".into(),
        Value::Object(_) => "an object".into(),
        plain => plain.to_string(),
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn a_path_leads_through_objects_lists_and_keys_with_dots() {
        let value = json!({
            "power": 1, "ENERGY": {"Power": 2}, "cells": [{"volts": 3}], "PM2.5": 4,
            "PM2": {"0": 5}, "air": {"PM2.5": {"mean": 6}}, "gone": null,
        });
        for (path, found) in [
            ("power", json!(1)),
            ("ENERGY.Power", json!(2)),
            ("cells.0.volts", json!(3)),
            (".cells[0].volts", json!(3)),
            ("PM2.5", json!(4)),
            ("PM2.0", json!(5)),
            ("air.PM2.5.mean", json!(6)),
            ("gone.power", json!(null)),
        ] {
            assert_eq!(pick(&value, path), Some(&found), "{path}");
        }
        for path in ["Power", "cells.1", "power.watts", "cells.volts", "power."] {
            assert_eq!(pick(&value, path), None, "{path}");
        }
    }

    #[test]
    fn a_reading_is_taken_only_if_nothing_else_could_be_it() {
        let only = |value: Value| only_reading(&value, Notation::Numbers);
        let tasmota = json!({"Time": "2026-12-24T10:00:00", "at": "12:30", "a": {"b": ["7 W"]}});
        assert_eq!(only(tasmota), Ok(Reading::Number(7.0)));
        assert_eq!(only(json!({"on": true, "t": null})), Ok(Reading::Missing));
        assert_eq!(
            only(json!({"battery": 97, "cells": [{"volts": "N/A"}]})),
            Err(vec!["battery".into(), "cells.0.volts".into()])
        );
        assert_eq!(only(json!({"state": "on"})), Err(vec!["state".into()]));
        assert!(only(json!({"name": "Sensor 12", "t": "error"})).is_err());
    }

    #[test]
    fn a_nan_from_python_is_null_except_in_a_string() {
        assert_eq!(
            parse_json(r#"{"a\"NaN\\": NaN, "b": [-Infinity, "NaN"]}"#).unwrap(),
            json!({"a\"NaN\\": null, "b": [null, "NaN"]})
        );
        assert!(parse_json("{NaN").is_err());
    }
}
