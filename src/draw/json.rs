//! From JSON to entries. Each value becomes what its field's [`FieldKind`] asks for.
//!
//! Only the kind is checked here. [`Command::parse`](super::Command::parse) checks the rest.

use serde_json::{Map, Value};

use super::{FieldKind, Operation, Parameter};
use crate::readings::{NO_READING, Notation, Reading, describe};
use crate::request::{CallerError, Entry, Field, Reason};
use crate::wording::{escaped, listed, quoted};

/// The entry for an object that names its operation in `op`.
pub fn entry_from_json(object: &Map<String, Value>) -> Result<Entry, CallerError> {
    match object.get("op") {
        Some(Value::String(name)) => Operation::named(name)?.entry_from_json(object),
        Some(other) => Err(wrong_kind("op", other, "the name of an operation")),
        None => Err(Reason::InvalidArgument.because("The field \"op\" is missing. Add it.")),
    }
}

impl Operation {
    /// An entry with the fields of `object`, whose `op` is passed over. Required fields may be
    /// missing, so that a layout can add the position.
    ///
    /// Beyond what [`Parameter::field_from_json`] does for each field, it sets `gaps` where there is no
    /// reading, and takes `m:ss` for a gauge whose `max` is written so.
    pub fn entry_from_json(&self, object: &Map<String, Value>) -> Result<Entry, CallerError> {
        let max = object
            .get("max")
            .and_then(|max| Reading::from_json(max).ok());
        let notation = Notation::of(max);
        let mut entry = Entry::new(self.name);
        for (name, value) in object.iter().filter(|(name, _)| *name != "op") {
            let field = self.parameter(name)?.convert(value, notation)?;
            entry = entry.with(name, field);
        }
        Ok(entry.allowing_gaps())
    }
}

impl Parameter {
    /// The field for `value`. A number is good text, and a number in a string is a good number.
    /// No reading, such as `null`, is a NaN in a gauge and `--` in a text.
    pub fn field_from_json(self, value: &Value) -> Result<Field, CallerError> {
        self.convert(value, Notation::Either)
    }

    fn convert(self, value: &Value, notation: Notation) -> Result<Field, CallerError> {
        let wrong = || wrong_kind(self.name, value, &self.kind.description());
        let reading = |value: &Value| {
            let number = Reading::from_json(value).and_then(|reading| reading.number_in(notation));
            number.map_err(|why| {
                let (name, value) = (self.name, describe(value));
                Reason::InvalidArgument.because(format!("In \"{name}\", {value} {why}."))
            })
        };
        let reading_or_nan = |value| Ok(reading(value)?.unwrap_or(f64::NAN));
        Ok(match (self.kind, value) {
            (FieldKind::Integer, Value::Number(number)) => match number.as_i64() {
                Some(integer) => Field::Integer(integer),
                None => Field::Fraction(number.as_f64().ok_or_else(wrong)?),
            },
            (FieldKind::Integer, Value::String(text)) => {
                Field::Integer(text.trim().parse().map_err(|_| wrong())?)
            }
            (FieldKind::Number, _) => reading(value)?.ok_or_else(wrong)?.into(),
            (FieldKind::Reading, _) => reading_or_nan(value)?.into(),
            (FieldKind::Readings, Value::Null) => Field::Numbers(Vec::new()),
            (FieldKind::Readings, Value::Array(items)) => {
                Field::Numbers(items.iter().map(reading_or_nan).collect::<Result<_, _>>()?)
            }
            (FieldKind::Points, Value::Array(items)) => {
                coordinates(items).ok_or_else(wrong)?.into()
            }
            (FieldKind::Bytes, Value::String(digits)) => bytes_from_hex(digits)?.into(),
            (FieldKind::Flag, Value::Bool(flag)) => Field::Flag(*flag),
            // `background` also takes true or false.
            (FieldKind::Word(_), Value::Bool(flag)) => Field::Flag(*flag),
            // D-Bus cannot carry a NUL.
            (FieldKind::Text | FieldKind::Literal | FieldKind::Word(_), Value::String(text)) => {
                text.replace('\0', "").into()
            }
            (FieldKind::Text | FieldKind::Literal, Value::Number(_) | Value::Bool(_)) => {
                value.to_string().into()
            }
            (FieldKind::Text, Value::Null) => NO_READING.into(),
            _ => return Err(wrong()),
        })
    }
}

impl FieldKind {
    /// Ends the sentence "It must be ...".
    fn description(self) -> String {
        let description = match self {
            Self::Integer => "a whole number",
            Self::Number => "a number",
            Self::Reading => "a number, or null for no reading",
            Self::Readings => "a list of numbers, with null for a gap",
            Self::Points => "a list of numbers: x, y, x, y and so on",
            Self::Bytes => "a string of hexadecimal digits",
            Self::Flag => "true or false",
            Self::Text | Self::Literal => "a string or a number",
            Self::Word(words) => return listed(words.iter().map(|word| quoted(word)), "or"),
        };
        description.into()
    }
}

fn wrong_kind(name: &str, value: &Value, description: &str) -> CallerError {
    let value = describe(value);
    Reason::InvalidArgument.because(format!("\"{name}\" is {value}. It must be {description}."))
}

/// The numbers of a list, which may come in pairs.
fn coordinates(items: &[Value]) -> Option<Vec<f64>> {
    let numbers = items.iter().flat_map(|item| match item {
        Value::Array(pair) => pair.as_slice(),
        number => std::slice::from_ref(number),
    });
    numbers.map(Value::as_f64).collect()
}

/// A bitmap's rows from hexadecimal digits, which may be written as in C source.
pub fn bytes_from_hex(digits: &str) -> Result<Vec<u8>, CallerError> {
    hex::decode(digits.replace("0x", "").replace([' ', ',', '\n'], "")).map_err(|error| {
        Reason::InvalidArgument.because(format!(
            "The rows are not hexadecimal: {}. Write two digits for each byte, as in ff8181ff.",
            escaped(&error.to_string())
        ))
    })
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::draw::{Command, OPERATIONS};

    fn entry(object: &Value) -> Result<Entry, CallerError> {
        entry_from_json(object.as_object().unwrap())
    }

    /// A value of the kind that every operation takes.
    fn sample(parameter: Parameter) -> Value {
        match (parameter.kind, parameter.name) {
            (_, "min" | "rotate") => json!(0),
            (FieldKind::Integer, _) => json!(1),
            (FieldKind::Number, _) => json!(1.5),
            (FieldKind::Reading, _) => json!(null),
            (FieldKind::Readings, _) => json!([1, null, "2 W"]),
            (FieldKind::Points, _) => json!([[0, 0], [1, 0], [0, 1]]),
            (FieldKind::Bytes, _) => json!("80"),
            (FieldKind::Flag, _) => json!(true),
            (FieldKind::Text | FieldKind::Literal, _) => json!(1013),
            (FieldKind::Word(words), _) => json!(words[words.len() - 1]),
        }
    }

    #[test]
    fn each_operation_takes_the_kinds_that_it_declares_and_needs_what_it_requires() {
        for operation in OPERATIONS {
            let parse = |parameters: Vec<Parameter>| {
                let pairs = parameters.iter().map(|&it| (it.name.into(), sample(it)));
                Command::parse(&operation.entry_from_json(&pairs.collect())?)
            };
            parse(operation.required.into()).unwrap();
            for &optional in operation.optional {
                parse([operation.required, &[optional]].concat()).unwrap();
            }
            for left_out in operation.required {
                let others = operation.required.iter().filter(|&it| it != left_out);
                let refusal = parse(others.copied().collect()).unwrap_err();
                assert!(refusal.message.contains(left_out.name), "{refusal}");
            }
        }
    }

    #[test]
    fn a_value_becomes_what_its_field_holds() {
        for (op, name, value, field) in [
            ("text", "text", json!(1013), Field::from("1013")),
            ("text", "text", json!("007"), "007".into()),
            ("text", "text", json!(null), "--".into()),
            ("text", "x", json!("12"), 12.into()),
            ("qr", "text", json!(1.5), "1.5".into()),
            ("bar", "value", json!("21.5 °C"), 21.5.into()),
            ("bar", "max", json!("3:45"), 225.0.into()),
        ] {
            let entry = entry(&json!({"op": op, name: value})).unwrap();
            assert_eq!(entry, Entry::new(op).with(name, field));
        }
    }

    #[test]
    fn no_reading_asks_for_gaps() {
        for object in [
            json!({"op": "bar", "value": null}),
            json!({"op": "dial", "value": "Unavailable"}),
            json!({"op": "graph", "values": [1, "N/A"]}),
        ] {
            assert_eq!(entry(&object).unwrap().get("gaps"), Some(&true.into()));
        }
    }

    #[test]
    fn what_does_not_suit_its_field_is_refused() {
        for object in [
            json!({"op": "qr", "text": null}),
            json!({"op": "text", "text": [1]}),
            json!({"op": "text", "x": "1 cm"}),
            json!({"op": "text", "colour": 1}),
            json!({"op": "bar", "max": null}),
            json!({"op": "bar", "value": "2,500"}),
            json!({"op": "bar", "value": "1:23"}),
            json!({"op": "bar", "value": 83, "max": "3:45"}),
            json!({"op": "graph", "values": [true]}),
            json!({"op": 1}),
            json!({}),
        ] {
            assert!(entry(&object).is_err(), "{object}");
        }
    }
}
