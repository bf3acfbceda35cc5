//! One value of an entry, of whichever type the caller sent.

use crate::wording::quoted;

/// A value that has not been checked against what its operation wants.
#[derive(Clone, Debug)]
pub enum Field {
    /// Of any of D-Bus's integer types.
    Integer(i64),
    /// Possibly NaN or infinite.
    Fraction(f64),
    /// `b`
    Flag(bool),
    /// `s`, of any length.
    Text(String),
    /// `ay`
    Bytes(Vec<u8>),
    /// Any other array of numbers.
    Numbers(Vec<f64>),
    /// `as`
    Words(Vec<String>),
    /// Something that no operation takes, with its D-Bus signature.
    Other(String),
}

/// A NaN is a missing reading, and one of those looks like another.
impl PartialEq for Field {
    fn eq(&self, other: &Self) -> bool {
        let is_same = |(one, other): (&f64, &f64)| one == other || (one.is_nan() && other.is_nan());
        match (self, other) {
            (Self::Integer(one), Self::Integer(other)) => one == other,
            (Self::Fraction(one), Self::Fraction(other)) => is_same((one, other)),
            (Self::Flag(one), Self::Flag(other)) => one == other,
            (Self::Text(one), Self::Text(other)) | (Self::Other(one), Self::Other(other)) => {
                one == other
            }
            (Self::Bytes(one), Self::Bytes(other)) => one == other,
            (Self::Numbers(one), Self::Numbers(other)) => {
                one.len() == other.len() && one.iter().zip(other).all(is_same)
            }
            (Self::Words(one), Self::Words(other)) => one == other,
            _ => false,
        }
    }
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
field_from!(i32 => Integer, i64 => Integer, f64 => Fraction, bool => Flag);
field_from!(&str => Text, String => Text, Vec<u8> => Bytes, Vec<f64> => Numbers);
field_from!(Vec<String> => Words);

impl Field {
    /// An integer or a fraction.
    pub(crate) fn as_number(&self) -> Option<f64> {
        match *self {
            Self::Integer(integer) => Some(integer as f64),
            Self::Fraction(fraction) => Some(fraction),
            _ => None,
        }
    }

    /// An integer, or a fraction that is one, as Python's `128 / 2` is.
    pub(super) fn as_integer(&self) -> Option<i64> {
        match *self {
            Self::Integer(integer) => Some(integer),
            Self::Fraction(fraction) if fraction.fract() == 0.0 => Some(fraction as i64),
            _ => None,
        }
    }

    /// An array, if each of its numbers `is_allowed`.
    pub(super) fn as_numbers(&self, is_allowed: fn(f64) -> bool) -> Option<Vec<f64>> {
        match self {
            Self::Numbers(numbers) if numbers.iter().copied().all(is_allowed) => {
                Some(numbers.clone())
            }
            Self::Bytes(bytes) => Some(bytes.iter().copied().map(f64::from).collect()),
            _ => None,
        }
    }

    pub(super) fn as_bytes(&self) -> Option<&[u8]> {
        match self {
            Self::Bytes(bytes) => Some(bytes),
            _ => None,
        }
    }

    pub(super) fn as_flag(&self) -> Option<bool> {
        match self {
            Self::Flag(flag) => Some(*flag),
            _ => None,
        }
    }

    pub(super) fn as_text(&self) -> Option<&str> {
        match self {
            Self::Text(text) => Some(text),
            _ => None,
        }
    }

    /// An empty array counts whatever its type, since some bindings cannot say it.
    pub(super) fn as_words(&self) -> Option<&[String]> {
        match self {
            Self::Words(words) => Some(words),
            Self::Numbers(numbers) if numbers.is_empty() => Some(&[]),
            _ => None,
        }
    }

    /// For a message that refuses it.
    pub(super) fn describe(&self) -> String {
        match self {
            Self::Integer(integer) => integer.to_string(),
            Self::Fraction(fraction) => format!("{fraction:?}"),
            Self::Flag(flag) => flag.to_string(),
            Self::Text(text) => format!("the string {}", quoted(text)),
            Self::Bytes(_) => "an array of bytes".into(),
            Self::Numbers(_) => "an array of numbers".into(),
            Self::Words(_) => "an array of strings".into(),
            Self::Other(signature) => format!("a value of type {}", quoted(signature)),
        }
    }
}
