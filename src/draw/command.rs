//! Checked drawing commands. Every way of drawing ends in [`Command::parse`].

use std::collections::BTreeSet;

use super::operations::{Operation, Paint};
use crate::request::{CallerError, Entry, Field, at_most, limits};

/// An entry that has passed its operation's checks.
#[derive(Debug)]
pub struct Command(pub(super) Box<dyn Paint>);

impl Command {
    /// Refuses an unknown operation or field, and a value that the operation cannot take.
    pub fn parse(entry: &Entry) -> Result<Self, CallerError> {
        let operation = Operation::named(entry.need("op", Entry::text)?)?;
        for (name, _) in entry.0.iter().filter(|(name, _)| name != "op") {
            operation.parameter(name)?;
        }
        match (operation.check)(entry) {
            Ok(checked) => Ok(Self(checked)),
            Err(error) => Err(error
                .reason
                .because(format!("{}: {}", operation.name, error.message))),
        }
    }

    /// Parses all of `entries` or none, within the limits of a batch. An error names its entry.
    pub fn parse_batch(entries: &[Entry]) -> Result<Vec<Self>, CallerError> {
        const CURE: &str = "Split the batch.";
        at_most(
            "The number of entries",
            entries.len() as i64,
            limits::BATCH_ENTRIES,
            CURE,
        )?;
        let mut commands = Vec::with_capacity(entries.len());
        for (index, entry) in entries.iter().enumerate() {
            commands.push(Self::parse(entry).map_err(|error| error.in_entry(index))?);
        }

        let text_bytes: usize = texts(entries, "text").map(str::len).sum();
        let qr_codes = texts(entries, "op").filter(|op| *op == "qr").count();
        let dials = texts(entries, "op").filter(|op| *op == "dial").count();
        let points: usize = commands.iter().map(|command| command.0.corners()).sum();
        let fonts: BTreeSet<&str> = texts(entries, "font").collect();
        for (what, amount, limit) in [
            (
                "The length of all texts in bytes",
                text_bytes,
                limits::BATCH_TEXT,
            ),
            ("The number of QR codes", qr_codes, limits::BATCH_QR_CODES),
            ("The number of dials", dials, limits::BATCH_DIALS),
            (
                "The number of polygons' points",
                points,
                limits::BATCH_POINTS,
            ),
            ("The number of fonts", fonts.len(), limits::BATCH_FONTS),
        ] {
            at_most(what, amount as i64, limit, CURE)?;
        }
        Ok(commands)
    }
}

/// The strings in the field `name` of all entries.
fn texts<'a>(entries: &'a [Entry], name: &'a str) -> impl Iterator<Item = &'a str> {
    entries
        .iter()
        .filter_map(move |entry| match entry.get(name) {
            Some(Field::Text(text)) => Some(text.as_str()),
            _ => None,
        })
}
