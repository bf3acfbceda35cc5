//! `--field`: picking one value out of each record.

use std::time::{Duration, Instant};

use serde_json::Value;

use crate::program;
use crate::readings::{LONGEST_RECORD, Record, field_paths, pick};
use crate::wording::{listed, quoted};

/// A pipe may be about several things, so its first lines alone prove no mistake in the path.
const WARNING_DELAY: Duration = Duration::from_secs(5);

/// Passes over records that lack the field, and speaks up if none ever has it.
pub struct FieldPicker {
    path: String,
    has_found: bool,
    has_warned_of_damage: bool,
    /// What the first record had instead, as a sentence.
    first_miss: Option<String>,
    warning_due: Option<Instant>,
}

impl FieldPicker {
    pub fn new(path: String) -> Self {
        Self {
            path,
            has_found: false,
            has_warned_of_damage: false,
            first_miss: None,
            warning_due: None,
        }
    }

    /// The field's value, or `None` if the record is about something else.
    pub fn pick<'a>(&mut self, record: Record<'a>) -> Option<&'a Value> {
        let value = match record {
            Record::Json(value) => pick(value, &self.path),
            Record::Text(text) if text.trim() == "null" => Some(&Value::Null),
            Record::Text(text) if text.trim().is_empty() => return None,
            Record::Text(text) if !text.trim_start().starts_with('{') => None,
            // It may well have been meant to have the field.
            Record::Text(text) | Record::DamagedJson(text) => {
                if !std::mem::replace(&mut self.has_warned_of_damage, true) {
                    program::warn(format!("{} Such lines are skipped.", damaged(text)));
                }
                None
            }
        };
        if value.is_some() {
            (self.has_found, self.warning_due) = (true, None);
        } else if !self.has_found && self.first_miss.is_none() {
            self.first_miss = Some(contents_of(record));
            self.warning_due = Some(Instant::now() + WARNING_DELAY);
        }
        value
    }

    /// When [`FieldPicker::warn_if_due`] has something to say.
    pub fn due(&self) -> Option<Instant> {
        self.warning_due
    }

    pub fn warn_if_due(&mut self) {
        let is_due = self.warning_due.take_if(|due| *due <= Instant::now());
        if let Some(complaint) = is_due.and_then(|_| self.complaint()) {
            program::warn(format!("Nothing has been read so far. {complaint}"));
        }
    }

    /// Whole sentences, if there were records and none of them had the field.
    pub fn complaint(&self) -> Option<String> {
        let instead = self.first_miss.as_ref().filter(|_| !self.has_found)?;
        let path = quoted(&self.path);
        Some(format!("There is no field {path} for --field. {instead}"))
    }
}

/// A sentence that lists `paths`.
pub fn list_of_fields(paths: &[String]) -> String {
    match paths {
        [] => "It has no fields.".into(),
        [only] => format!("Its only field is {}.", quoted(only)),
        _ => {
            let paths = listed(paths.iter().map(|path| quoted(path)), "and");
            format!("Its fields are {paths}.")
        }
    }
}

/// A sentence about `text`, which is JSON that cannot be read.
pub fn damaged(text: &str) -> String {
    let (text, limit) = (quoted(text), LONGEST_RECORD >> 10);
    format!("{text} is JSON that is damaged, cut off or longer than {limit} KiB.")
}

fn contents_of(record: Record<'_>) -> String {
    match record {
        Record::Json(value) => {
            let fields = list_of_fields(&field_paths(value));
            format!("The input is JSON. {fields}")
        }
        Record::Text(text) => format!("{} is not a JSON object or list.", quoted(text)),
        Record::DamagedJson(text) => damaged(text),
    }
}
