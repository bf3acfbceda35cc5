//! The values of properties.

use std::collections::BTreeMap;
use std::rc::Rc;

use serde::{Deserialize, Deserializer, Serialize, Serializer, ser};
use zbus::{OwnedVariant, Signature, Type, Variant, as_variant};

/// Properties by name.
pub type Values = BTreeMap<String, Value>;

/// A variant of one of the types that our properties have.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    /// `b`
    Flag(bool),
    /// `i`
    Integer(i32),
    /// `x`
    Long(i64),
    /// `s`
    Text(String),
    /// `as`. It is shared, since the list of fonts can be long and seldom changes.
    Texts(Rc<[String]>),
    /// Something that only a newer daemon sends.
    Other,
}

/// The Rust type of a property.
pub(super) trait PropertyType: Into<Value> {
    const SIGNATURE: &'static str;

    fn from_value(value: Value) -> Option<Self>;
}

macro_rules! property_type {
    ($type:ty, $variant:ident, $signature:literal) => {
        impl From<$type> for Value {
            fn from(value: $type) -> Self {
                Self::$variant(value)
            }
        }

        impl PropertyType for $type {
            const SIGNATURE: &'static str = $signature;

            fn from_value(value: Value) -> Option<Self> {
                match value {
                    Value::$variant(value) => Some(value),
                    _ => None,
                }
            }
        }
    };
}
property_type!(bool, Flag, "b");
property_type!(i32, Integer, "i");
property_type!(i64, Long, "x");
property_type!(String, Text, "s");
property_type!(Rc<[String]>, Texts, "as");

impl Type for Value {
    const SIGNATURE: &'static Signature = &Signature::Variant;
}

impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Flag(flag) => as_variant::serialize(flag, serializer),
            Self::Integer(integer) => as_variant::serialize(integer, serializer),
            Self::Long(integer) => as_variant::serialize(integer, serializer),
            Self::Text(text) => as_variant::serialize(text, serializer),
            Self::Texts(texts) => as_variant::serialize(&&texts[..], serializer),
            Self::Other => Err(ser::Error::custom("a property cannot be of this type")),
        }
    }
}

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let variant = OwnedVariant::deserialize(deserializer)?;
        Ok(match &*variant {
            Variant::Bool(flag) => Self::Flag(*flag),
            Variant::I32(integer) => Self::Integer(*integer),
            Variant::I64(integer) => Self::Long(*integer),
            Variant::Str(text) => Self::Text(text.to_string()),
            _ => Vec::<String>::try_from(variant)
                .map_or(Self::Other, |texts| Self::Texts(texts.into())),
        })
    }
}
