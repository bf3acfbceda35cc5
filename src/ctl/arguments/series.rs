//! The values of a graph in one argument, where a comma may separate them or mark a fraction.

use serde_json::Value;

use crate::readings::{Notation, Reading, Unreadable, describe, parse_json};
use crate::wording::quoted;

/// What one argument holds.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Series {
    /// `None` is a gap.
    pub values: Vec<Option<f64>>,
    /// Set if the argument may have been meant otherwise. It shows how to write each meaning.
    pub doubt: Option<String>,
}

/// Reads an argument. A list of plain numbers and gaps is always split at its commas.
pub fn series(text: &str, notation: Notation) -> Result<Series, String> {
    let value = |text: &str| value(text, notation);
    let is_plain = |item: &str| item.parse::<f64>().is_ok() || is_gap(item);
    if text.split(',').all(is_plain) {
        let values: Vec<_> = text.split(',').map(value).collect::<Result<_, _>>()?;
        let doubt = doubt_about(text).filter(|_| !values.contains(&None));
        return Ok(Series { values, doubt });
    }
    let text = text.trim();
    // In a list of JSON, no comma is a decimal comma.
    if let Ok(Value::Array(items)) = parse_json(text) {
        let item = |item| {
            let number = Reading::from_json(item).and_then(|reading| reading.number_in(notation));
            number.map_err(|why| format!("{} {why}.", describe(item)))
        };
        return Ok(Series {
            values: items.iter().map(item).collect::<Result<_, _>>()?,
            doubt: None,
        });
    }
    if text.contains(['\n', ';']) {
        // As in a pipe or a spreadsheet's row, a comma here is a decimal comma.
        let items = text
            .split(['\n', ';'])
            .map(str::trim)
            .filter(|item| !item.is_empty());
        return Ok(Series {
            values: items.map(value).collect::<Result<_, _>>()?,
            doubt: None,
        });
    }
    let Some(parts) = parts_of(text) else {
        return Ok(Series {
            values: vec![value(text)?],
            doubt: None,
        });
    };
    let mut all = Series::default();
    for part in parts {
        let part = series(part.trim(), notation)?;
        all.values.extend(part.values);
        all.doubt = all.doubt.or(part.doubt);
    }
    Ok(all)
}

fn value(text: &str, notation: Notation) -> Result<Option<f64>, String> {
    let reading = match text.parse::<f64>() {
        // The daemon says what is wrong with infinity.
        Ok(number) if !number.is_nan() => Ok(Reading::Number(number)),
        _ => Reading::from_text(text),
    };
    let number = reading.and_then(|reading| reading.number_in(notation));
    number.map_err(|why| format!("{} {why}.", quoted(text)))
}

/// Whether `word` is one word, which says that there is no reading.
fn is_gap(word: &str) -> bool {
    !word.contains([' ', '\t', '\n', ';']) && Reading::from_text(word) == Ok(Reading::Missing)
}

/// `text` cut at its plainest separators, if it has more than one value.
fn parts_of(text: &str) -> Option<Vec<&str>> {
    let is_digit = |character: char| character.is_ascii_digit();
    let separates = |&(index, _): &(usize, &str)| {
        !text[..index].ends_with(is_digit) || !text[index + 1..].starts_with(is_digit)
    };
    let mut parts = Vec::new();
    let mut start = 0;
    for (index, _) in text.match_indices(',').filter(separates) {
        parts.push(&text[start..index]);
        start = index + 1;
    }
    parts.push(&text[start..]);

    let words: Vec<&str> = text.split(' ').filter(|word| !word.is_empty()).collect();
    let is_unclear = Reading::from_text(text) == Err(Unreadable::Unclear);
    if parts.len() > 1 {
        Some(parts)
    } else if words.len() > 1
        && (is_unclear || words.contains(&"null") || words.iter().all(|word| is_gap(word)))
    {
        Some(words)
    } else {
        None
    }
}

/// `19,5` is two values, as it always was, but looks like one.
fn doubt_about(list: &str) -> Option<String> {
    let (whole, fraction) = list.split_once(',')?;
    let reading = Reading::from_text(list)
        .ok()
        .filter(|_| !list.contains('.') && !fraction.contains(','))?;
    let as_one = match reading {
        Reading::Ambiguous { decimal, thousands } => format!("{decimal} or {thousands}"),
        other => other.number()?.to_string(),
    };
    Some(format!(
        "{} is drawn as two values. For one, write {as_one}; for two, write {whole} {fraction}.",
        quoted(list)
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_comma_separates_unless_it_can_only_be_a_decimal_comma() {
        for (text, values, is_doubted) in [
            ("3,5,4", "3 5 4", false),
            ("1.5,2", "1.5 2", false),
            ("1,-2", "1 -2", false),
            ("0,31", "0 31", true),
            ("2,500", "2 500", true),
            ("1,null,3", "1 _ 3", false),
            ("1,2,null,4,3", "1 2 _ 4 3", false),
            ("[1,2,null,4]", "1 2 _ 4", false),
            ("1,NaN", "1 _", false),
            ("1,2,N/A,None,3", "1 2 _ _ 3", false),
            ("unknown unavailable", "_ _", false),
            ("1 n/a 2", "1 _ 2", false),
            ("nan °C", "_", false),
            ("73%,75%", "73 75", false),
            ("19,5°C", "19.5", false),
            ("19,5°C, 20,1°C", "19.5 20.1", false),
            ("0,31\r\n0,28\n", "0.31 0.28", false),
            ("0,31;null;0,28", "0.31 _ 0.28", false),
            ("1 2 null", "1 2 _", false),
            ("0,31 0,28", "0 31 0 28", true),
            ("101.3 kPa", "101.3", false),
        ] {
            let read = series(text, Notation::Numbers).unwrap();
            let shown = |value: &Option<f64>| value.map_or("_".into(), |value| value.to_string());
            let read_values: Vec<String> = read.values.iter().map(shown).collect();
            assert_eq!(
                (read_values.join(" ").as_str(), read.doubt.is_some()),
                (values, is_doubted),
                "{text}"
            );
        }
        for text in ["", "1,,2", "2,500W", "a,b", "1,2,3%"] {
            assert!(series(text, Notation::Numbers).is_err(), "{text}");
        }
    }
}
