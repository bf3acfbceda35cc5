//! A drawing request before it is checked: an operation's name and its fields, of any type.

use std::ops::RangeInclusive;

use smol_str::SmolStr;

use super::{CallerError, Field, Reason, check_length};
use crate::raster::{Bitmap, Rect};
use crate::wording::{did_you_mean, listed, quoted};

/// Fields by name. Of two with one name, the first counts.
///
/// A name takes no allocation, since a layout copies each entry several times.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Entry(pub Vec<(SmolStr, Field)>);

/// A field that may be absent. [`Entry::need`] insists on it.
type Read<T> = Result<Option<T>, CallerError>;

impl Entry {
    /// An entry for the operation `op`, with no other field yet.
    pub fn new(op: &str) -> Self {
        Self::default().with("op", op)
    }

    /// An operation on a rectangle. One that has shrunk past nothing counts as empty.
    pub fn covering(op: &str, area: Rect) -> Self {
        Self::new(op)
            .with("x", area.x)
            .with("y", area.y)
            .with("width", area.width.max(0))
            .with("height", area.height.max(0))
    }

    /// The operation that puts `picture` with its top left at `x`, `y`.
    pub fn bitmap(x: i64, y: i64, picture: &Bitmap) -> Self {
        Self::covering("bitmap", picture.bounds().moved(x, y)).with("rows", picture.to_rows())
    }

    /// Adds a field.
    pub fn with(mut self, name: &str, value: impl Into<Field>) -> Self {
        self.0.push((name.into(), value.into()));
        self
    }

    /// Adds a field, if there is a value for it.
    pub(crate) fn maybe(self, name: &str, value: Option<impl Into<Field>>) -> Self {
        match value {
            Some(value) => self.with(name, value),
            None => self,
        }
    }

    /// Sets `gaps` if `value` or one of `values` is a NaN, which then stands for no reading. An
    /// entry that has `gaps` already stays as it is.
    pub fn allowing_gaps(self) -> Self {
        let has_nan = |name: &str| match self.get(name) {
            Some(Field::Fraction(number)) => number.is_nan(),
            Some(Field::Numbers(numbers)) => numbers.iter().any(|number| number.is_nan()),
            _ => false,
        };
        let is_needed = (has_nan("value") || has_nan("values")) && self.get("gaps").is_none();
        self.maybe("gaps", is_needed.then_some(true))
    }

    /// The field, whatever its type.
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
        let wanted = || format!("a whole number from {} to {}", range.start(), range.end());
        let in_range = |field: &Field| field.as_integer().filter(|whole| range.contains(whole));
        self.read(name, wanted, in_range)
    }

    /// Anything that an `i32` holds.
    pub(crate) fn position(&self, name: &str) -> Read<i64> {
        self.integer_in(name, i32::MIN.into()..=i32::MAX.into())
    }

    /// As a position, but not negative.
    pub(crate) fn length(&self, name: &str) -> Read<i64> {
        self.integer_in(name, 0..=i32::MAX.into())
    }

    pub(crate) fn number(&self, name: &str) -> Read<f64> {
        let finite = |field: &Field| field.as_number().filter(|number| number.is_finite());
        self.read(name, || "a finite number".into(), finite)
    }

    pub(crate) fn numbers(&self, name: &str) -> Read<Vec<f64>> {
        let wanted = || "an array of finite numbers, with no NaN unless \"gaps\" is true".into();
        self.read(name, wanted, |field| field.as_numbers(f64::is_finite))
    }

    pub(crate) fn numbers_with_gaps(&self, name: &str) -> Read<Vec<f64>> {
        let wanted = || "an array of finite numbers, with a NaN for each gap".into();
        self.read(name, wanted, |field| {
            field.as_numbers(|number| !number.is_infinite())
        })
    }

    pub(crate) fn bytes(&self, name: &str) -> Read<&[u8]> {
        self.read(name, || "an array of bytes (ay)".into(), Field::as_bytes)
    }

    pub(crate) fn flag(&self, name: &str) -> Read<bool> {
        self.read(name, || "true or false (b)".into(), Field::as_flag)
    }

    pub(crate) fn words(&self, name: &str) -> Read<&[String]> {
        self.read(name, || "an array of strings (as)".into(), Field::as_words)
    }

    /// Within the limit of a text.
    pub(crate) fn text(&self, name: &str) -> Read<&str> {
        let text = self.read(name, || "a string (s)".into(), Field::as_text)?;
        check_length(text.unwrap_or_default())?;
        Ok(text)
    }

    /// Refuses a key that is not `known`. `what` is the word for one, such as "option".
    pub(crate) fn refuse_unknown(&self, what: &str, known: &[&str]) -> Result<(), CallerError> {
        let mut names = self.0.iter().map(|(name, _)| name.as_str());
        let Some(name) = names.find(|name| !known.contains(name)) else {
            return Ok(());
        };
        Err(Reason::InvalidArgument.because(format!(
            "There is no {what} {}. {}The {what}s are {}.",
            quoted(name),
            did_you_mean(name, known),
            listed(known, "and")
        )))
    }

    /// The value that goes with the word in the field.
    pub(crate) fn choice<T: Copy>(&self, name: &str, choices: &[(&str, T)]) -> Read<T> {
        let wanted = || listed(choices.iter().map(|(word, _)| quoted(word)), "or");
        self.read(name, wanted, |field| {
            let given = field.as_text()?;
            let (_, value) = choices.iter().find(|(word, _)| *word == given)?;
            Some(*value)
        })
    }
}
