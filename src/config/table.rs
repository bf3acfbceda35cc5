//! TOML as tables of settings that remember their line, read without regard to letter case.

use std::cell::RefCell;
use std::ops::RangeInclusive;
use std::time::Duration;

use serde::Deserialize;
use toml::de::{DeTable, DeValue, ValueDeserializer};

use super::{ConfigDiagnostic, Signal};
use crate::wording::{did_you_mean, escaped, listed, quoted};

/// Every table and its keys. The keys of `[pins]` are signals.
const TABLES: &[(&str, &[&str])] = &[
    (
        "panel",
        &[
            "model",
            "chip_select",
            "rotation",
            "mirror",
            "hardware_scroll",
            "read_back",
            "on_start",
            "on_stop",
        ],
    ),
    ("gpio", &["chip", "api"]),
    ("pins", &[]),
    (
        "timing",
        &["busy_wait", "enable_pulse", "max_fps", "refresh"],
    ),
    (
        "backlight",
        &[
            "pwm",
            "frequency",
            "active_low",
            "brightness",
            "idle_timeout",
        ],
    ),
    ("screens", &["interval"]),
    ("fonts", &["folders", "unifont"]),
];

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

    pub fn is_flag(&self) -> bool {
        matches!(self.value, Some(Value::Flag(_)))
    }
}

/// A parsed file. Reading a wrong value notes a problem and gives `None`, so that loading goes on.
#[derive(Default)]
pub struct Document {
    settings: Vec<Setting>,
    headings: Vec<(&'static str, usize)>,
    /// Lines that are not TOML. What the parser made of them is not worth a second complaint.
    broken_lines: Vec<usize>,
    problems: RefCell<Vec<ConfigDiagnostic>>,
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
            document.report(syntax_problem(
                line,
                lines.get(line - 1).unwrap_or(&""),
                error.message(),
            ));
            document.broken_lines.push(line);
        }
        for (name, value) in root.into_inner() {
            let line = line_at(name.span().start);
            let name = name.into_inner();
            let known = TABLES
                .iter()
                .find(|(table, _)| table.eq_ignore_ascii_case(&name));
            match (known, value.into_inner()) {
                (Some(&(table, _)), DeValue::Table(entries)) => {
                    document.headings.push((table, line));
                    document
                        .settings
                        .extend(entries.into_iter().map(|(key, value)| Setting {
                            table,
                            line: line_at(key.span().start),
                            key: key.get_ref().trim().into(),
                            value: Value::deserialize(ValueDeserializer::from(value)).ok(),
                        }));
                }
                _ => document.report(stray_at_top(line, &name)),
            }
        }
        document.settings.sort_by_key(|setting| setting.line);
        document.report_unknown_keys();
        document
    }

    pub fn report(&self, problem: ConfigDiagnostic) {
        if !problem
            .line
            .is_some_and(|line| self.broken_lines.contains(&line))
        {
            self.problems.borrow_mut().push(problem);
        }
    }

    /// Blames a table's heading for what it lacks, unless that may be on a line that did not parse.
    pub fn report_missing(&self, table: &str, cause: String, cure: String) {
        let heading = self.headings.iter().find(|(name, _)| *name == table);
        if self.broken_lines.is_empty() {
            self.report(ConfigDiagnostic::at(
                heading.map_or(1, |&(_, line)| line),
                cause,
                cure,
            ));
        }
    }

    pub fn into_problems(self) -> Vec<ConfigDiagnostic> {
        self.problems.into_inner()
    }

    pub fn is_empty(&self) -> bool {
        self.settings.is_empty() && self.problems.borrow().is_empty()
    }

    pub fn table(&self, table: &'static str) -> impl Iterator<Item = &Setting> {
        self.settings
            .iter()
            .filter(move |setting| setting.table == table)
    }

    pub fn find(&self, table: &'static str, key: &str) -> Option<&Setting> {
        self.table(table).find(|setting| plain(&setting.key) == key)
    }

    /// Reads a single value with `parse`; `wanted` ends the sentence "Write ...".
    pub fn read<T>(
        &self,
        table: &'static str,
        key: &str,
        wanted: &str,
        parse: impl Fn(&str) -> Option<T>,
    ) -> Option<T> {
        let setting = self.find(table, key)?;
        let value = setting.text().and_then(|text| parse(&text));
        if value.is_none() {
            self.reject(setting, format!("Write {wanted}."));
        }
        value
    }

    pub fn choice<T: Copy>(
        &self,
        table: &'static str,
        key: &str,
        choices: &[(&str, T)],
    ) -> Option<T> {
        let names = choices.iter().map(|(name, _)| {
            if name.parse::<u32>().is_ok() {
                name.to_string()
            } else {
                quoted(name)
            }
        });
        self.read(table, key, &listed(names, "or"), |text| {
            choices
                .iter()
                .find(|(name, _)| name.eq_ignore_ascii_case(text))
                .map(|&(_, value)| value)
        })
    }

    pub fn flag(&self, table: &'static str, key: &str) -> Option<bool> {
        self.read(table, key, "true or false", |text| {
            text.to_lowercase().parse().ok()
        })
    }

    pub fn number(
        &self,
        table: &'static str,
        key: &str,
        range: RangeInclusive<u32>,
    ) -> Option<u32> {
        let wanted = format!("a whole number from {} to {}", range.start(), range.end());
        self.read(table, key, &wanted, |text| {
            text.parse().ok().filter(|number| range.contains(number))
        })
    }

    /// A time from 100 ms to a day, or "off".
    pub fn interval(&self, table: &'static str, key: &str) -> Option<Option<Duration>> {
        let range = Duration::from_millis(100)..=Duration::from_secs(86_400);
        self.read(
            table,
            key,
            r#"a time with its unit, from "100ms" to "24h", or "off""#,
            |text| {
                if text.eq_ignore_ascii_case("off") {
                    Some(None)
                } else {
                    duration(text, &range).map(Some)
                }
            },
        )
    }

    pub fn list(
        &self,
        table: &'static str,
        key: &str,
        example: &str,
    ) -> Option<(usize, &[String])> {
        let setting = self.find(table, key)?;
        let Some(Value::List(items)) = &setting.value else {
            self.reject(
                setting,
                format!("Write a list of strings, such as {example}."),
            );
            return None;
        };
        Some((setting.line, items))
    }

    pub fn reject(&self, setting: &Setting, cure: String) {
        let value = setting
            .text()
            .map_or_else(|| "a value of this kind".into(), |text| quoted(&text));
        self.report(ConfigDiagnostic::at(
            setting.line,
            format!("{} cannot be {value}.", escaped(&setting.key)),
            cure,
        ));
    }

    fn report_unknown_keys(&self) {
        for &(table, keys) in TABLES.iter().filter(|(table, _)| *table != "pins") {
            for setting in self.table(table) {
                let key = plain(&setting.key);
                if !keys.contains(&key.as_str()) {
                    let cause = format!("[{table}] has no key {}.", quoted(&setting.key));
                    let cure = move_to_its_table(&key).unwrap_or_else(|| {
                        format!(
                            "{}Its keys are {}.",
                            did_you_mean(&key, keys),
                            listed(keys, "and")
                        )
                    });
                    self.report(ConfigDiagnostic::at(setting.line, cause, cure));
                } else if let Some(first) = self
                    .find(table, &key)
                    .filter(|first| !std::ptr::eq(*first, setting))
                {
                    let cause = format!("{key} is already set on line {}.", first.line);
                    self.report(ConfigDiagnostic::at(
                        setting.line,
                        cause,
                        "Remove one of the two.",
                    ));
                }
            }
        }
    }
}

pub fn duration(text: &str, range: &RangeInclusive<Duration>) -> Option<Duration> {
    let text = text.to_lowercase().replace(['µ', 'μ'], "u");
    // Anything longer is out of range, and could overflow the parser's sums.
    (text.len() <= 16)
        .then(|| humantime::parse_duration(&text).ok())?
        .filter(|span| range.contains(span))
}

/// The cure for a key that is right, but under the wrong heading.
pub fn move_to_its_table(key: &str) -> Option<String> {
    let key = plain(key);
    let home = TABLES
        .iter()
        .find(|(_, keys)| keys.contains(&key.as_str()))
        .map(|(table, _)| *table);
    home.or(Signal::named(&key).map(|_| "pins"))
        .map(|table| format!("Move it under a line that says [{table}]."))
}

fn plain(key: &str) -> String {
    key.to_lowercase().replace(['-', ' '], "_")
}

fn stray_at_top(line: usize, name: &str) -> ConfigDiagnostic {
    let tables = || TABLES.iter().map(|(table, _)| *table);
    let cure = move_to_its_table(name).unwrap_or_else(|| {
        let headings = listed(tables().map(|table| format!("[{table}]")), "and");
        format!("{}The tables are {headings}.", did_you_mean(name, tables()))
    });
    ConfigDiagnostic::at(
        line,
        format!("{} is not a table of a pin map.", quoted(name)),
        cure,
    )
}

fn syntax_problem(line: usize, text: &str, message: &str) -> ConfigDiagnostic {
    let key = text.split('=').next().unwrap_or_default().trim();
    let cure = if message.contains("duplicate") {
        "Remove one of the two.".into()
    } else if text.contains(['“', '”', '‘', '’']) {
        "Use straight quotes (\"), not typographic ones.".into()
    } else if key.contains('/') && Signal::named(key).is_some() {
        format!("A key with a slash needs quotes: {}.", quoted(key))
    } else {
        r#"Write [table] or key = value, with anything but a number, true or false in quotes: rs = "GPIO25"."#.into()
    };
    ConfigDiagnostic::at(
        line,
        format!(
            "{} is not valid TOML: {}.",
            quoted(text.trim()),
            escaped(message)
        ),
        cure,
    )
}
