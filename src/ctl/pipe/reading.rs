//! Finding a gauge's reading in a record or in an argument, or saying why there is none to show.

use std::mem::{Discriminant, discriminant};

use super::field::{FieldPicker, damaged, list_of_fields};
use crate::program::{Exit, ProgramError};
use crate::readings::{
    Notation, Reading, Record, Unreadable, describe, only_reading, whole_record,
};
use crate::wording::quoted;

/// The number in an argument, or `None` for no reading. What a pipe would skip or guess at is
/// refused here, as any wrong argument is.
pub fn read_argument(
    text: &str,
    field: Option<String>,
    notation: Notation,
) -> Result<Option<f64>, ProgramError> {
    let mut picker = field.map(FieldPicker::new);
    let outcome = match text.parse::<f64>() {
        // The daemon says what is wrong with infinity.
        Ok(number) if number.is_infinite() => return Ok(Some(number)),
        _ => whole_record(text, |record| {
            read_record(record, picker.as_mut(), notation)
        }),
    };
    let complaint = match outcome {
        Some(Ok((reading, source))) => match reading.number_in(notation) {
            Ok(number) => return Ok(number),
            Err(why) => format!("{source} {why}."),
        },
        Some(Err(skipped)) => skipped.message,
        None => picker
            .and_then(|picker| picker.complaint())
            .unwrap_or_else(|| format!("{} {}.", quoted(text), Unreadable::NoNumber)),
    };
    Err(Exit::CommandLine.because(complaint))
}

/// Why a record is skipped or doubted. One warning for each is enough.
#[derive(Clone, Copy, PartialEq)]
pub enum WarningKind {
    Unreadable(Discriminant<Unreadable>),
    NoSingleReading,
    DamagedJson,
}

impl From<Unreadable> for WarningKind {
    fn from(why: Unreadable) -> Self {
        Self::Unreadable(discriminant(&why))
    }
}

/// A record that gives no value to show.
pub struct SkippedRecord {
    pub concern: WarningKind,
    /// Whole sentences, with the cure.
    pub message: String,
}

impl SkippedRecord {
    pub fn unreadable(source: &str, why: Unreadable) -> Self {
        Self {
            concern: why.into(),
            message: format!("{source} {why}."),
        }
    }
}

/// The reading in `record`, and how a message names its source. `None` if the record is about
/// something else.
pub fn read_record(
    record: Record<'_>,
    picker: Option<&mut FieldPicker>,
    notation: Notation,
) -> Option<Result<(Reading, String), SkippedRecord>> {
    let (outcome, source) = match (record, picker) {
        (Record::DamagedJson(text), None) => {
            return Some(Err(SkippedRecord {
                concern: WarningKind::DamagedJson,
                message: damaged(text),
            }));
        }
        (_, Some(picker)) => {
            let value = picker.pick(record)?;
            let source = format!("The field's value, {},", describe(value));
            (Reading::from_json(value), source)
        }
        (Record::Json(value), None) => match only_reading(value, notation) {
            Ok(reading) => (Ok(reading), "The reading in the JSON".into()),
            Err(paths) => {
                return Some(Err(SkippedRecord {
                    concern: WarningKind::NoSingleReading,
                    message: format!(
                        "The JSON does not have exactly one reading. Choose one with --field. {}",
                        list_of_fields(&paths)
                    ),
                }));
            }
        },
        // A spreadsheet saves an empty row as its separators.
        (Record::Text(text), None) if text.chars().all(is_separator) => return None,
        (Record::Text(text), None) => (Reading::from_text(text), quoted(text)),
    };
    Some(match outcome {
        Ok(reading) => Ok((reading, source)),
        Err(why) => Err(SkippedRecord::unreadable(&source, why)),
    })
}

fn is_separator(character: char) -> bool {
    character.is_whitespace() || ",;\"".contains(character)
}
