//! What the client reads: arguments, files and standard input.

use std::fs::File;
use std::io;
use std::path::Path;

use clap::builder::{OsStringValueParser, TypedValueParser};

use crate::program::{Exit, ProgramError, files};
use crate::wording;

/// A song title in some old encoding should still show, with boxes for what is not UTF-8.
pub fn text() -> impl TypedValueParser<Value = String> {
    OsStringValueParser::new().map(|text| text.to_string_lossy().into_owned())
}

/// All of a file, or of standard input for `-`. More than `limit` bytes are refused.
pub fn read(path: &Path, limit: u64) -> Result<Vec<u8>, ProgramError> {
    let bytes = if path == Path::new("-") {
        files::read_at_most(io::stdin(), limit)
    } else {
        File::open(path).and_then(|file| files::read_at_most(file, limit))
    };
    bytes.map_err(|error| {
        let (exit, cure) = match error.kind() {
            io::ErrorKind::FileTooLarge => (Exit::BadData, "Make it smaller first."),
            _ => (Exit::NoInput, "Name a file, or - for standard input."),
        };
        exit.because(format!(
            "Cannot read {}: {error}.\n{cure}",
            wording::path(path)
        ))
    })
}

/// For a pipe that broke while it was followed.
pub fn unreadable(error: io::Error) -> ProgramError {
    Exit::NoInput.because(format!("Cannot read standard input: {error}."))
}

/// Bytes from hexadecimal digits, which may be written as in C source.
pub fn from_hex(rows: &str) -> Result<Vec<u8>, ProgramError> {
    hex::decode(rows.replace("0x", "").replace([' ', ',', '\n'], "")).map_err(|error| {
        Exit::BadData.because(format!(
            "The rows are not hexadecimal: {error}.\nWrite two digits for each byte, as in \
             ff8181ff."
        ))
    })
}
