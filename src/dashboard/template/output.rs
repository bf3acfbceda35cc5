//! A value as text for people, or as JSON for a setting.

use minijinja::Value;
use minijinja::value::ValueKind;

use super::calculator::Calculator;
use super::no_value::{Evaluated, NoValue};
use super::time::is_now;
use super::value::{float, fraction_as_text, is_list, present};
use crate::dashboard::limits;
use crate::readings::NO_READING;

pub fn check_length(bytes: usize) -> Evaluated<()> {
    if bytes > limits::RESULT {
        return Err(NoValue::TooLong);
    }
    Ok(())
}

impl Calculator<'_> {
    /// `value` as it is shown. Text stays as it came.
    pub fn text(&mut self, value: &Value) -> Evaluated<String> {
        let text = if present(value.clone()).is_err() {
            NO_READING.into()
        } else if is_now(value) {
            self.strftime(value, "%Y-%m-%d %H:%M:%S")?.to_string()
        } else if value.is_number() && !value.is_integer() {
            fraction_as_text(float(value)?)
        } else if is_list(value) {
            format!("[{}]", self.joined(value, ", ")?)
        } else if value.kind() == ValueKind::Map {
            let mut fields = Vec::new();
            for key in self.elements(value)? {
                let (name, field) = (self.text(&key)?, self.text(&value.get_item(&key)?)?);
                fields.push(format!("{name}: {field}"));
            }
            format!("{{{}}}", fields.join(", "))
        } else {
            value.to_string()
        };
        self.spend_on_text(text.len())?;
        Ok(text)
    }

    /// The items of `list` as they are shown, with `separator` between them.
    pub fn joined(&mut self, list: &Value, separator: &str) -> Evaluated<String> {
        let items = self.elements(list)?;
        self.spend_on_text(items.len().saturating_mul(separator.len()))?;
        let texts: Evaluated<Vec<String>> = items.iter().map(|item| self.text(item)).collect();
        Ok(texts?.join(separator))
    }

    /// `value` as a setting takes it.
    pub fn json(&mut self, value: &Value) -> Evaluated<serde_json::Value> {
        Ok(if is_list(value) {
            let items = self.elements(value)?;
            let items = items.iter().map(|item| self.json(item));
            items.collect::<Result<_, _>>()?
        } else if let Some(whole) = value.as_i64().filter(|_| value.is_integer()) {
            whole.into()
        } else {
            match value.kind() {
                ValueKind::None | ValueKind::Undefined => serde_json::Value::Null,
                ValueKind::Bool => value.is_true().into(),
                ValueKind::Number => float(value)?.into(),
                _ => {
                    let text = self.text(value)?;
                    check_length(text.len())?;
                    text.into()
                }
            }
        })
    }
}
