//! From what a file spells out, or a template gives, to what a setting or a field holds.

use std::ops::RangeInclusive;
use std::time::Duration;

use serde_json::Value as Json;

use super::plan::Conversion;
use crate::draw::{FieldKind, Parameter};
use crate::layout::LARGEST_FONT;
use crate::readings::{Notation, Reading, describe};
use crate::request::{Field, limits::SCREEN_SECONDS};
use crate::settings::duration;
use crate::wording::{did_you_mean, listed, quoted};

const UP_TO_A_YEAR: RangeInclusive<Duration> = Duration::ZERO..=Duration::from_secs(366 * 86_400);
const ONE_SECOND: Duration = Duration::from_secs(1);

pub const FLAG: Conversion<bool> = Conversion {
    wanted: "true or false",
    from_text: flag_in_text,
    from_json: flag,
};

pub const PERCENT: Conversion<u8> = Conversion {
    wanted: "a number from 0 to 100",
    from_text: |text| {
        let number = text.trim_end_matches(['%', ' ']).parse().ok();
        number
            .filter(|number| *number <= 100)
            .or_else(|| flag_in_text(text).map(full_if))
    },
    from_json: |json| {
        let number = Reading::from_json(json).ok().and_then(Reading::number);
        let percent = number.map(|number| number.round().clamp(0.0, 100.0) as u8);
        percent.or_else(|| flag(json).map(full_if))
    },
};

/// For `for`.
pub const DELAY: Conversion<Duration> = Conversion {
    wanted: r#"a time with its unit, such as "30s" or "5m""#,
    from_text: |text| duration(text, &UP_TO_A_YEAR),
    from_json: time,
};

/// For `repeat` and `span`.
pub const PERIOD: Conversion<Duration> = Conversion {
    wanted: r#"a time with its unit, from "1s" to "366d""#,
    from_text: |text| duration(text, &UP_TO_A_YEAR).filter(|time| *time >= ONE_SECOND),
    from_json: |json| time(json).filter(|time| *time >= ONE_SECOND),
};

/// For a screen's `seconds`.
pub const SECONDS: Conversion<Duration> = Conversion {
    wanted: "a number of seconds from 1 to 86400",
    from_text: |text| screen_time(&text.into()),
    from_json: screen_time,
};

fn full_if(is_on: bool) -> u8 {
    if is_on { 100 } else { 0 }
}

fn flag_in_text(text: &str) -> Option<bool> {
    match text.trim().to_lowercase().as_str() {
        "true" | "on" | "1" => Some(true),
        "false" | "off" | "0" => Some(false),
        _ => None,
    }
}

fn flag(json: &Json) -> Option<bool> {
    match json {
        Json::Bool(flag) => Some(*flag),
        Json::String(text) => flag_in_text(text),
        _ => json.as_f64().map(|number| number != 0.0),
    }
}

/// A number, or text that is nothing but one.
fn bare_number(json: &Json) -> Option<f64> {
    let number = json.as_f64().or_else(|| json.as_str()?.trim().parse().ok());
    number.filter(|number| number.is_finite())
}

/// A bare number counts seconds.
fn time(json: &Json) -> Option<Duration> {
    match bare_number(json) {
        Some(seconds) => Duration::try_from_secs_f64(seconds).ok(),
        None => duration(json.as_str()?.trim(), &UP_TO_A_YEAR),
    }
    .filter(|time| UP_TO_A_YEAR.contains(time))
}

fn screen_time(json: &Json) -> Option<Duration> {
    time(json).filter(|time| (1..=SCREEN_SECONDS as u64).contains(&time.as_secs()))
}

/// What a gauge shows for `json`: a NaN for no reading. An error is whole sentences.
pub fn reading(json: &Json, notation: Notation) -> Result<f64, String> {
    if let Json::Bool(flag) = json {
        return Ok(u8::from(*flag).into());
    }
    match Reading::from_json(json).and_then(|reading| reading.number_in(notation)) {
        Ok(number) => Ok(number.unwrap_or(f64::NAN)),
        Err(why) => Err(format!("For a gauge, {} {why}.", describe(json))),
    }
}

/// A widget's field. `notation` is that of the widget's `max`. An error is whole sentences.
pub fn field(parameter: Parameter, json: &Json, notation: Notation) -> Result<Field, String> {
    let mended = match (parameter.kind, json) {
        (FieldKind::Reading, _) => return reading(json, notation).map(Field::from),
        (FieldKind::Readings, Json::Array(items)) => {
            let dot = |item| reading(item, Notation::Either).unwrap_or(f64::NAN);
            return Ok(Field::Numbers(items.iter().map(dot).collect()));
        }
        (FieldKind::Word(words), Json::String(text)) => return word(parameter.name, text, words),
        (FieldKind::Literal, Json::String(font))
            if parameter.name == "font" && font.eq_ignore_ascii_case(LARGEST_FONT) =>
        {
            return Ok(LARGEST_FONT.into());
        }
        (FieldKind::Flag, _) => flag(json).map(Json::from),
        // A sum seldom comes out in whole dots.
        (FieldKind::Integer, _) => bare_number(json).map(|number| (number.round() as i64).into()),
        _ => None,
    };
    let field = parameter.field_from_json(mended.as_ref().unwrap_or(json));
    field.map_err(|error| error.message)
}

fn word(name: &str, text: &str, words: &[&str]) -> Result<Field, String> {
    let known = words
        .iter()
        .find(|word| word.eq_ignore_ascii_case(text.trim()));
    known.map(|word| Field::from(*word)).ok_or_else(|| {
        let nearest = did_you_mean(text, words);
        let all = listed(words.iter().map(|word| quoted(word)), "or");
        format!("{nearest}\"{name}\" must be {all}.")
    })
}
