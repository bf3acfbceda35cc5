//! Checked drawing commands. Every way of drawing ends in [`Command::parse`].

use std::collections::BTreeSet;

use super::operations::{OPERATIONS, Operation, Paint};
use crate::request::{CallerError, Entry, Field, Reason, at_most, limits};
use crate::wording::{did_you_mean, listed, quoted};

/// An entry that has passed its operation's checks.
#[derive(Debug)]
pub struct Command(pub(super) Box<dyn Paint>);

impl Command {
    /// Refuses an unknown operation or field, and a value that the operation cannot take.
    pub fn parse(entry: &Entry) -> Result<Self, CallerError> {
        let operation = find_operation(entry.need("op", Entry::text)?)?;
        refuse_unknown_fields(operation, entry)?;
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

fn find_operation(name: &str) -> Result<&'static Operation, CallerError> {
    if let Some(operation) = OPERATIONS.iter().find(|operation| operation.name == name) {
        return Ok(operation);
    }
    let names = || OPERATIONS.iter().map(|operation| operation.name);
    let nearest = did_you_mean(name, names());
    let all = listed(names(), "and");
    Err(Reason::InvalidArgument.because(format!(
        "There is no operation {}. {nearest}The operations are {all}.",
        quoted(name)
    )))
}

fn refuse_unknown_fields(operation: &Operation, entry: &Entry) -> Result<(), CallerError> {
    let is_known = |name: &str| name == "op" || operation.fields().any(|field| field == name);
    let Some((name, _)) = entry.0.iter().find(|(name, _)| !is_known(name)) else {
        return Ok(());
    };
    let nearest = did_you_mean(name, operation.fields());
    let all = listed(operation.fields(), "and");
    Err(Reason::InvalidArgument.because(format!(
        "{} has no field {}. {nearest}Its fields are {all}.",
        operation.name,
        quoted(name)
    )))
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
