//! TOML as tables of settings that remember their line, read without regard to letter case.

use std::cell::RefCell;

use serde::Deserialize;
use toml::de::{DeTable, DeValue, ValueDeserializer};

use super::keys::{self, TABLES, plain};
use super::{ConfigDiagnostic, Signal};
use crate::wording::{escaped, quoted};

#[derive(Debug, Deserialize)]
#[serde(untagged)]
enum Value {
    Flag(bool),
    Integer(i64),
    Fraction(f64),
    Text(String),
    List(Vec<String>),
}

pub struct Setting {
    table: &'static str,
    /// As it was written.
    pub key: String,
    pub line: usize,
    value: Option<Value>,
}

impl Setting {
    /// The value as text, so that `25` and `"25"` mean the same.
    pub fn text(&self) -> Option<String> {
        Some(match self.value.as_ref()? {
            Value::Flag(flag) => flag.to_string(),
            Value::Integer(integer) => integer.to_string(),
            Value::Fraction(fraction) => fraction.to_string(),
            Value::Text(text) => text.trim().into(),
            Value::List(_) => return None,
        })
    }

    pub fn items(&self) -> Option<&[String]> {
        match &self.value {
            Some(Value::List(items)) => Some(items),
            _ => None,
        }
    }

    pub fn is_flag(&self) -> bool {
        matches!(self.value, Some(Value::Flag(_)))
    }
}

/// A parsed file. Reading a wrong value reports it and gives `None`, so that loading goes on.
#[derive(Default)]
pub struct Document {
    settings: Vec<Setting>,
    headings: Vec<(&'static str, usize)>,
    /// Lines that are not TOML. What the parser made of them is not worth a second complaint.
    broken_lines: Vec<usize>,
    diagnostics: RefCell<Vec<ConfigDiagnostic>>,
}

impl Document {
    pub fn parse(text: &str) -> Self {
        let newlines: Vec<usize> = text.match_indices('\n').map(|(offset, _)| offset).collect();
        let line_at = |offset: usize| newlines.partition_point(|&newline| newline < offset) + 1;
        let lines: Vec<&str> = text.lines().collect();
        let (root, errors) = DeTable::parse_recoverable(text);
        let mut document = Self::default();
        for error in errors {
            let line = line_at(error.span().map_or(0, |span| span.start));
            let written = lines.get(line - 1).unwrap_or(&"");
            document.report(bad_syntax(line, written, error.message()));
            document.broken_lines.push(line);
        }
        for (name, value) in root.into_inner() {
            let line = line_at(name.span().start);
            let name = name.into_inner();
            let known = TABLES
                .iter()
                .find(|(table, _)| table.eq_ignore_ascii_case(&name));
            let (Some(&(table, _)), DeValue::Table(entries)) = (known, value.into_inner()) else {
                document.report(keys::stray_at_top(line, &name));
                continue;
            };
            document.headings.push((table, line));
            for (key, value) in entries {
                document.settings.push(Setting {
                    table,
                    line: line_at(key.span().start),
                    key: key.get_ref().trim().into(),
                    value: Value::deserialize(ValueDeserializer::from(value)).ok(),
                });
            }
        }
        document.settings.sort_by_key(|setting| setting.line);
        document.report_unknown_and_repeated_keys();
        document
    }

    pub fn report(&self, diagnostic: ConfigDiagnostic) {
        let is_broken = |line| self.broken_lines.contains(&line);
        if !diagnostic.line.is_some_and(is_broken) {
            self.diagnostics.borrow_mut().push(diagnostic);
        }
    }

    /// Blames a table's heading for what it lacks, unless that may be on a line that did not parse.
    pub fn report_missing(&self, table: &str, cause: String, cure: String) {
        let heading = self.headings.iter().find(|(name, _)| *name == table);
        let line = heading.map_or(1, |&(_, line)| line);
        if self.broken_lines.is_empty() {
            self.report(ConfigDiagnostic::at(line, cause, cure));
        }
    }

    pub fn into_diagnostics(self) -> Vec<ConfigDiagnostic> {
        self.diagnostics.into_inner()
    }

    pub fn is_empty(&self) -> bool {
        self.settings.is_empty() && self.diagnostics.borrow().is_empty()
    }

    pub fn table(&self, table: &'static str) -> impl Iterator<Item = &Setting> {
        self.settings
            .iter()
            .filter(move |setting| setting.table == table)
    }

    pub fn find(&self, table: &'static str, key: &str) -> Option<&Setting> {
        self.table(table).find(|setting| plain(&setting.key) == key)
    }

    /// Reports that the value of `setting` is wrong.
    pub fn reject(&self, setting: &Setting, cure: String) {
        let value = match setting.text() {
            Some(text) => quoted(&text),
            None => "a value of this kind".into(),
        };
        let cause = format!("{} cannot be {value}.", escaped(&setting.key));
        self.report(ConfigDiagnostic::at(setting.line, cause, cure));
    }

    fn report_unknown_and_repeated_keys(&self) {
        for &(table, known) in TABLES.iter().filter(|(table, _)| *table != "pins") {
            for setting in self.table(table) {
                let key = plain(&setting.key);
                if !known.contains(&key.as_str()) {
                    self.report(keys::unknown(setting.line, table, known, &setting.key));
                } else if let Some(first) = self.find(table, &key)
                    && !std::ptr::eq(first, setting)
                {
                    let cause = format!("{key} is already set on line {}.", first.line);
                    let cure = "Remove one of the two.";
                    self.report(ConfigDiagnostic::at(setting.line, cause, cure));
                }
            }
        }
    }
}

fn bad_syntax(line: usize, text: &str, message: &str) -> ConfigDiagnostic {
    let key = text.split('=').next().unwrap_or_default().trim();
    let cure = if message.contains("duplicate") {
        "Remove one of the two.".into()
    } else if text.contains(['“', '”', '‘', '’']) {
        "Use straight quotes (\"), not typographic ones.".into()
    } else if key.contains('/') && Signal::named(key).is_some() {
        format!("A key with a slash needs quotes: {}.", quoted(key))
    } else {
        "Write [table] or key = value, with anything but a number, true or false in quotes: \
         rs = \"GPIO25\"."
            .into()
    };
    let written = quoted(text.trim());
    let cause = format!("{written} is not valid TOML: {}.", escaped(message));
    ConfigDiagnostic::at(line, cause, cure)
}
