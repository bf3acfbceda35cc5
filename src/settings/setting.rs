//! A value of a TOML file that remembers its key and its line.

use serde::Deserialize;
use toml::Spanned;
use toml::de::{DeTable, DeValue, ValueDeserializer};

/// A key with its value, or an item of a list.
#[derive(Clone, Debug, PartialEq)]
pub struct Setting {
    /// As it was written. An item has the key of its list.
    pub key: String,
    /// Counted from 1.
    pub line: usize,
    /// Not yet checked against what the key wants.
    pub value: Value,
}

/// The types of TOML.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(untagged)]
pub enum Value {
    /// `true` or `false`.
    Flag(bool),
    /// A whole number.
    Integer(i64),
    /// Possibly NaN or infinite.
    Fraction(f64),
    /// As it was written, with any spaces at its ends.
    Text(String),
    /// An array, or the tables under a repeated `[[heading]]`.
    #[serde(skip)]
    List(Vec<Setting>),
    /// In the order of the file.
    #[serde(skip)]
    Table(Vec<Setting>),
    /// A date, or a number that is too large.
    #[serde(skip)]
    Other,
}

/// Finds the line of an offset in the file.
pub(super) type LineAt<'a> = &'a dyn Fn(usize) -> usize;

impl Setting {
    pub(super) fn all_in(table: DeTable<'_>, line_at: LineAt<'_>) -> Vec<Self> {
        let mut entries: Vec<_> = table.into_iter().collect();
        entries.sort_by_key(|(key, _)| key.span().start);
        let setting = |(key, value): (Spanned<std::borrow::Cow<'_, str>>, _)| {
            let line = line_at(key.span().start);
            Self::new(key.get_ref().trim(), line, value, line_at)
        };
        entries.into_iter().map(setting).collect()
    }

    fn new(key: &str, line: usize, value: Spanned<DeValue<'_>>, line_at: LineAt<'_>) -> Self {
        let span = value.span();
        let item = |item: Spanned<_>| Self::new(key, line_at(item.span().start), item, line_at);
        let value = match value.into_inner() {
            DeValue::Table(table) => Value::Table(Self::all_in(table, line_at)),
            DeValue::Array(items) => Value::List(items.into_iter().map(item).collect()),
            single => Value::deserialize(ValueDeserializer::from(Spanned::new(span, single)))
                .unwrap_or(Value::Other),
        };
        // Every item of a list repeats its key, so a key of any length would multiply the file.
        let key = key.chars().take(LONGEST_KEY).collect();
        Self { key, line, value }
    }

    /// The value as text, so that `25` and `"25"` mean the same. Spaces at its ends are left out.
    pub fn text(&self) -> Option<String> {
        Some(match &self.value {
            Value::Flag(flag) => flag.to_string(),
            Value::Integer(integer) => integer.to_string(),
            Value::Fraction(fraction) => fraction.to_string(),
            Value::Text(text) => text.trim().into(),
            Value::List(_) | Value::Table(_) | Value::Other => return None,
        })
    }

    /// The value if it is a string, exactly as it is.
    pub fn string(&self) -> Option<&str> {
        match &self.value {
            Value::Text(text) => Some(text),
            _ => None,
        }
    }

    /// The items, if the value is a list.
    pub fn items(&self) -> Option<&[Self]> {
        match &self.value {
            Value::List(items) => Some(items),
            _ => None,
        }
    }

    /// The keys and their values, if the value is a table.
    pub fn entries(&self) -> Option<&[Self]> {
        match &self.value {
            Value::Table(entries) => Some(entries),
            _ => None,
        }
    }

    /// Whether the value is `true` or `false`, without quotes.
    pub fn is_flag(&self) -> bool {
        matches!(self.value, Value::Flag(_))
    }
}

/// In characters. No key that a file may have is as long.
const LONGEST_KEY: usize = 100;

/// A key as the manual spells it: in lower case, with `_` between words.
pub fn plain(key: &str) -> String {
    key.to_lowercase().replace(['-', ' '], "_")
}
