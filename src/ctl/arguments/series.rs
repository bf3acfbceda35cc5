//! The values of a graph in one argument, where a comma may separate them or mark a fraction.

use crate::program;
use crate::readings::number::{self, Unreadable};
use crate::request::Entry;
use crate::wording::quoted;

/// What one argument holds.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Series {
    /// `None` is a gap.
    pub values: Vec<Option<f64>>,
    /// Set if the argument may have been meant otherwise. It shows how to write each meaning.
    pub doubt: Option<String>,
}

/// Reads an argument. A list of plain numbers is always split at its commas.
pub fn series(text: &str) -> Result<Series, String> {
    let plain: Result<Vec<f64>, _> = text.split(',').map(str::parse).collect();
    if let Ok(values) = plain {
        return Ok(Series {
            values: values.into_iter().map(Some).collect(),
            doubt: doubt_about(text),
        });
    }
    let text = text.trim();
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
        let part = series(part.trim())?;
        all.values.extend(part.values);
        all.doubt = all.doubt.or(part.doubt);
    }
    Ok(all)
}

/// `entry` with the `values` of a graph, and `gaps` if there are any. Warns of the first doubt.
pub fn with_values(entry: Entry, all: Vec<Series>) -> Entry {
    if let Some(doubt) = all.iter().find_map(|series| series.doubt.as_ref()) {
        program::warn(doubt);
    }
    let values: Vec<Option<f64>> = all.into_iter().flat_map(|series| series.values).collect();
    let has_gaps = values.contains(&None);
    let numbers: Vec<f64> = values
        .iter()
        .map(|value| value.unwrap_or(f64::NAN))
        .collect();
    entry
        .with("values", numbers)
        .maybe("gaps", has_gaps.then_some(true))
}

fn value(text: &str) -> Result<Option<f64>, String> {
    if text == "null" {
        Ok(None)
    } else {
        number::argument(text).map(Some)
    }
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
    let is_unclear = number::read(text) == Err(Unreadable::Unclear);
    if parts.len() > 1 {
        Some(parts)
    } else if words.len() > 1 && (is_unclear || words.contains(&"null")) {
        Some(words)
    } else {
        None
    }
}

/// `19,5` is two values, as it always was, but looks like one.
fn doubt_about(list: &str) -> Option<String> {
    let (whole, fraction) = list.split_once(',')?;
    let reading = number::read(list)
        .ok()
        .filter(|_| !list.contains('.') && !fraction.contains(','))?;
    let as_one = match reading.as_thousands {
        Some(large) => format!("{} or {large}", reading.value),
        None => reading.value.to_string(),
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
            ("73%,75%", "73 75", false),
            ("19,5°C", "19.5", false),
            ("19,5°C, 20,1°C", "19.5 20.1", false),
            ("0,31\r\n0,28\n", "0.31 0.28", false),
            ("0,31;null;0,28", "0.31 _ 0.28", false),
            ("1 2 null", "1 2 _", false),
            ("0,31 0,28", "0 31 0 28", true),
            ("101.3 kPa", "101.3", false),
        ] {
            let read = series(text).unwrap();
            let shown = |value: &Option<f64>| value.map_or("_".into(), |value| value.to_string());
            let read_values: Vec<String> = read.values.iter().map(shown).collect();
            assert_eq!(
                (read_values.join(" ").as_str(), read.doubt.is_some()),
                (values, is_doubted),
                "{text}"
            );
        }
        for text in ["", "1,,2", "2,500W", "a,b", "1,2,3%"] {
            assert!(series(text).is_err(), "{text}");
        }
    }
}
