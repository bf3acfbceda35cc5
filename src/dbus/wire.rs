//! Entries as `a{sv}`, in both directions.
//!
//! Fields are read straight into their compact form: as general variants, an array of small
//! numbers would take dozens of times the memory of the message.

use std::fmt;

use serde::de::{self, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer, ser};
use serde_bytes::{ByteBuf, Bytes};
use zbus::{Signature, Type, as_variant};

use crate::request::{Entry, Field};

impl Type for Field {
    const SIGNATURE: &'static Signature = &Signature::Variant;
}

impl Type for Entry {
    const SIGNATURE: &'static Signature = <std::collections::HashMap<String, Field>>::SIGNATURE;
}

impl Serialize for Entry {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}

impl Serialize for Field {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Integer(integer) => as_variant::serialize(integer, serializer),
            Self::Fraction(fraction) => as_variant::serialize(fraction, serializer),
            Self::Flag(flag) => as_variant::serialize(flag, serializer),
            Self::Text(text) => as_variant::serialize(text, serializer),
            Self::Bytes(bytes) => as_variant::serialize(&Bytes::new(bytes), serializer),
            Self::Numbers(numbers) => as_variant::serialize(numbers, serializer),
            Self::Words(words) => as_variant::serialize(words, serializer),
            Self::Other(signature) => Err(ser::Error::custom(format!(
                "a field cannot be of type {signature}"
            ))),
        }
    }
}

impl<'de> Deserialize<'de> for Entry {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(EntryVisitor)
    }
}

impl<'de> Deserialize<'de> for Field {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(FieldVisitor)
    }
}

struct EntryVisitor;

impl<'de> Visitor<'de> for EntryVisitor {
    type Value = Entry;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a dictionary of fields")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Entry, A::Error> {
        std::iter::from_fn(|| map.next_entry().transpose())
            .collect::<Result<_, _>>()
            .map(Entry)
    }
}

struct FieldVisitor;

impl<'de> Visitor<'de> for FieldVisitor {
    type Value = Field;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a variant")
    }

    /// A variant arrives as its signature and then its value.
    fn visit_seq<A: SeqAccess<'de>>(self, mut variant: A) -> Result<Field, A::Error> {
        let variant = &mut variant;
        let signature = next::<Signature, A>(variant)?.to_string();
        Ok(match signature.as_str() {
            "y" => Field::Integer(next::<u8, A>(variant)?.into()),
            "n" => Field::Integer(next::<i16, A>(variant)?.into()),
            "q" => Field::Integer(next::<u16, A>(variant)?.into()),
            "i" => Field::Integer(next::<i32, A>(variant)?.into()),
            "u" => Field::Integer(next::<u32, A>(variant)?.into()),
            "x" => Field::Integer(next(variant)?),
            "t" => unsigned(next(variant)?),
            "d" => Field::Fraction(next(variant)?),
            "b" => Field::Flag(next(variant)?),
            "s" => Field::Text(next(variant)?),
            "v" => next(variant)?,
            "ay" => Field::Bytes(next::<ByteBuf, A>(variant)?.into_vec()),
            "as" => Field::Words(next(variant)?),
            "ad" => Field::Numbers(next(variant)?),
            "an" => numbers::<i16, A>(variant, f64::from)?,
            "aq" => numbers::<u16, A>(variant, f64::from)?,
            "ai" => numbers::<i32, A>(variant, f64::from)?,
            "au" => numbers::<u32, A>(variant, f64::from)?,
            "ax" => numbers::<i64, A>(variant, |integer| integer as f64)?,
            "at" => numbers::<u64, A>(variant, |integer| integer as f64)?,
            "av" => mixed(&next::<Vec<Field>, A>(variant)?).unwrap_or(Field::Other(signature)),
            _ => next::<IgnoredAny, A>(variant).map(|_| Field::Other(signature))?,
        })
    }
}

fn unsigned(integer: u64) -> Field {
    match i64::try_from(integer) {
        Ok(integer) => Field::Integer(integer),
        Err(_) => Field::Fraction(integer as f64),
    }
}

/// An array of variants, if each is a number.
fn mixed(items: &[Field]) -> Option<Field> {
    let numbers: Option<Vec<f64>> = items.iter().map(Field::as_number).collect();
    numbers.map(Field::Numbers)
}

fn next<'de, T: Deserialize<'de>, A: SeqAccess<'de>>(variant: &mut A) -> Result<T, A::Error> {
    variant
        .next_element()?
        .ok_or_else(|| de::Error::custom("a variant ends early"))
}

fn numbers<'de, T: Deserialize<'de>, A: SeqAccess<'de>>(
    variant: &mut A,
    convert: fn(T) -> f64,
) -> Result<Field, A::Error> {
    let integers = next::<Vec<T>, A>(variant)?;
    Ok(Field::Numbers(integers.into_iter().map(convert).collect()))
}
