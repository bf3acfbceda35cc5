//! A drawing request before it is checked: an operation's name and its fields, of any type.

use std::ops::RangeInclusive;

use super::{CallerError, Reason, check_length};
use crate::raster::{Bitmap, Rect};
use crate::wording::{listed, quoted};

#[derive(Clone, Debug, PartialEq)]
pub enum Field {
    Integer(i64),
    Fraction(f64),
    Flag(bool),
    Text(String),
    Bytes(Vec<u8>),
    Numbers(Vec<f64>),
    /// Something that no operation takes, with its D-Bus signature.
    Other(String),
}

macro_rules! field_from {
    ($($type:ty => $variant:ident),*) => {$(
        impl From<$type> for Field {
            fn from(value: $type) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}
field_from!(i32 => Integer, i64 => Integer, f64 => Fraction, bool => Flag, &str => Text, String => Text, Vec<u8> => Bytes, Vec<f64> => Numbers);

impl Field {
    pub fn as_number(&self) -> Option<f64> {
        match *self {
            Self::Integer(integer) => Some(integer as f64),
            Self::Fraction(fraction) => Some(fraction),
            _ => None,
        }
    }

    fn describe(&self) -> String {
        match self {
            Self::Integer(integer) => integer.to_string(),
            Self::Fraction(fraction) => format!("{fraction:?}"),
            Self::Flag(flag) => flag.to_string(),
            Self::Text(text) => format!("the string {}", quoted(text)),
            Self::Bytes(_) => "an array of bytes".into(),
            Self::Numbers(_) => "an array of numbers".into(),
            Self::Other(signature) => format!("a value of type {}", quoted(signature)),
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Entry(pub Vec<(String, Field)>);

/// A field that may be absent. [`Entry::need`] insists on it.
type Read<T> = Result<Option<T>, CallerError>;

impl Entry {
    pub fn new(op: &str) -> Self {
        Self::default().with("op", op)
    }

    /// An operation on a rectangle. One that has shrunk past nothing counts as empty.
    pub fn covering(
        op: &str,
        Rect {
            x,
            y,
            width,
            height,
        }: Rect,
    ) -> Self {
        Self::new(op)
            .with("x", x)
            .with("y", y)
            .with("width", width.max(0))
            .with("height", height.max(0))
    }

    /// The operation that puts `picture` with its top left at `x`, `y`.
    pub fn bitmap(x: i64, y: i64, picture: &Bitmap) -> Self {
        Self::covering("bitmap", picture.bounds().moved(x, y)).with("rows", picture.to_rows())
    }

    pub fn with(mut self, name: &str, value: impl Into<Field>) -> Self {
        self.0.push((name.into(), value.into()));
        self
    }

    pub fn maybe(self, name: &str, value: Option<impl Into<Field>>) -> Self {
        match value {
            Some(value) => self.with(name, value),
            None => self,
        }
    }

    pub fn get(&self, name: &str) -> Option<&Field> {
        self.0
            .iter()
            .find(|(key, _)| key == name)
            .map(|(_, value)| value)
    }

    pub(crate) fn need<'a, T>(
        &'a self,
        name: &str,
        read: impl Fn(&'a Self, &str) -> Read<T>,
    ) -> Result<T, CallerError> {
        read(self, name)?.ok_or_else(|| {
            Reason::InvalidArgument.because(format!("The field \"{name}\" is missing. Add it."))
        })
    }

    /// `wanted` ends the sentence "It must be ...".
    pub(crate) fn read<'a, T>(
        &'a self,
        name: &str,
        wanted: impl Fn() -> String,
        convert: impl Fn(&'a Field) -> Option<T>,
    ) -> Read<T> {
        let wrong = |field: &Field| {
            Reason::InvalidArgument.because(format!(
                "\"{name}\" is {}. It must be {}.",
                field.describe(),
                wanted()
            ))
        };
        self.get(name)
            .map(|field| convert(field).ok_or_else(|| wrong(field)))
            .transpose()
    }

    pub(crate) fn integer_in(&self, name: &str, range: RangeInclusive<i64>) -> Read<i64> {
        let whole = |field: &Field| match *field {
            Field::Integer(integer) => Some(integer),
            // Python's 128 / 2.
            Field::Fraction(fraction) if fraction.fract() == 0.0 => Some(fraction as i64),
            _ => None,
        };
        let wanted = || format!("a whole number from {} to {}", range.start(), range.end());
        self.read(name, wanted, |field| {
            whole(field).filter(|integer| range.contains(integer))
        })
    }

    pub(crate) fn position(&self, name: &str) -> Read<i64> {
        self.integer_in(name, i32::MIN.into()..=i32::MAX.into())
    }

    pub(crate) fn length(&self, name: &str) -> Read<i64> {
        self.integer_in(name, 0..=i32::MAX.into())
    }

    pub(crate) fn number(&self, name: &str) -> Read<f64> {
        self.read(
            name,
            || "a finite number".into(),
            |field| field.as_number().filter(|number| number.is_finite()),
        )
    }

    pub(crate) fn numbers(&self, name: &str) -> Read<Vec<f64>> {
        self.read(
            name,
            || "an array of finite numbers, with no NaN".into(),
            |field| match field {
                Field::Numbers(numbers) => numbers
                    .iter()
                    .all(|number| number.is_finite())
                    .then(|| numbers.clone()),
                Field::Bytes(bytes) => Some(bytes.iter().copied().map(f64::from).collect()),
                _ => None,
            },
        )
    }

    pub(crate) fn bytes(&self, name: &str) -> Read<&[u8]> {
        self.read(
            name,
            || "an array of bytes (ay)".into(),
            |field| {
                if let Field::Bytes(bytes) = field {
                    Some(&bytes[..])
                } else {
                    None
                }
            },
        )
    }

    pub(crate) fn flag(&self, name: &str) -> Read<bool> {
        self.read(
            name,
            || "true or false (b)".into(),
            |field| {
                if let Field::Flag(flag) = field {
                    Some(*flag)
                } else {
                    None
                }
            },
        )
    }

    pub(crate) fn text(&self, name: &str) -> Read<&str> {
        let text = self.read(
            name,
            || "a string (s)".into(),
            |field| {
                if let Field::Text(text) = field {
                    Some(text.as_str())
                } else {
                    None
                }
            },
        )?;
        text.map_or(Ok(()), check_length)?;
        Ok(text)
    }

    pub(crate) fn choice<T: Copy>(&self, name: &str, choices: &[(&str, T)]) -> Read<T> {
        self.read(
            name,
            || listed(choices.iter().map(|(choice, _)| quoted(choice)), "or"),
            |field| {
                choices
                    .iter()
                    .find(|(choice, _)| matches!(field, Field::Text(text) if text == choice))
                    .map(|&(_, value)| value)
            },
        )
    }
}
