//! `ks0108ctl draw`.

use std::path::PathBuf;

use serde_json::{Map, Value};

use super::Run;
use crate::ctl::arguments::series::{self, Series};
use crate::ctl::client::Client;
use crate::ctl::input;
use crate::program::{Exit, ProgramError};
use crate::readings::number;
use crate::request::{Entry, Field, limits};
use crate::wording::{escaped, quoted};

/// Draw a JSON list of operations as one frame
#[derive(clap::Args)]
pub struct Draw {
    /// Such as [{"op": "clear"}, {"op": "text", "x": 0, "y": 0, "text": "Hi"}]; - is standard
    /// input
    #[arg(default_value = "-")]
    file: PathBuf,
}

impl Run for Draw {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        let json = input::read(&self.file, limits::MESSAGE as u64)?;
        client.show(&from_json(&json)?).await
    }
}

fn from_json(json: &[u8]) -> Result<Vec<Entry>, ProgramError> {
    let json = input::decode(json);
    let objects: Vec<Map<String, Value>> = serde_json::from_str(&json).map_err(|error| {
        let why = escaped(&error.to_string());
        Exit::BadData.because(format!(
            "That is not a JSON list of operations: {why}.\nWrite it like this: [{{\"op\": \
             \"clear\"}}]"
        ))
    })?;
    objects.iter().map(entry_from).collect()
}

fn entry_from(object: &Map<String, Value>) -> Result<Entry, ProgramError> {
    let mut entry = Entry::default();
    for (name, value) in object {
        entry = match (name.as_str(), value) {
            ("values", Value::Array(items)) => {
                let values = items.iter().map(graph_value).collect::<Result<_, _>>()?;
                series::with_values(
                    entry,
                    vec![Series {
                        values,
                        doubt: None,
                    }],
                )
            }
            _ => entry.with(&without_nul(name), field_from(name, value)?),
        };
    }
    Ok(entry)
}

fn field_from(name: &str, value: &Value) -> Result<Field, ProgramError> {
    let field = match value {
        Value::String(rows) if name == "rows" => Some(input::from_hex(rows)?.into()),
        Value::String(text) if ["value", "min", "max"].contains(&name) => {
            Some(reading(text)?.into())
        }
        Value::String(text) => Some(without_nul(text).into()),
        Value::Bool(flag) => Some(Field::Flag(*flag)),
        Value::Number(number) => match number.as_i64() {
            Some(integer) => Some(Field::Integer(integer)),
            None => number.as_f64().map(Field::Fraction),
        },
        Value::Array(items) => {
            // A polygon's points may come in pairs.
            let items = items.iter().flat_map(|item| {
                item.as_array()
                    .map_or(std::slice::from_ref(item), Vec::as_slice)
            });
            let numbers: Option<Vec<f64>> = items.map(Value::as_f64).collect();
            numbers.map(Field::Numbers)
        }
        Value::Null | Value::Object(_) => None,
    };
    field.ok_or_else(|| {
        Exit::BadData.because(format!(
            "{} must be a number, a string, true, false or a list of numbers.",
            quoted(name)
        ))
    })
}

/// `None` is a gap.
fn graph_value(item: &Value) -> Result<Option<f64>, ProgramError> {
    match item {
        Value::Null => Ok(None),
        Value::Number(number) => Ok(number.as_f64()),
        Value::String(text) => reading(text).map(Some),
        _ => {
            Err(Exit::BadData.because("\"values\" must be a list of numbers, with null for a gap."))
        }
    }
}

fn reading(text: &str) -> Result<f64, ProgramError> {
    number::argument(text).map_err(|why| Exit::BadData.because(format!("{why}.")))
}

/// D-Bus cannot carry a NUL.
fn without_nul(text: &str) -> String {
    text.replace('\0', "")
}
