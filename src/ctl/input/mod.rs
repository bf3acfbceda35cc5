//! What the client reads: arguments, files and standard input.

mod background;
pub mod encoding;
mod lines;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use clap::builder::{OsStringValueParser, TypedValueParser};

pub use self::background::in_background;
use self::encoding::Decoder;
pub use self::lines::LineSplitter;
use crate::program::{Exit, ProgramError, files};
use crate::wording;

/// The value parser for an argument that is text. No bytes are refused.
pub fn text() -> impl TypedValueParser<Value = String> {
    OsStringValueParser::new().map(|text| encoding::decode_argument(text.as_encoded_bytes()))
}

/// A whole input as text, without its byte-order mark.
pub fn decode(bytes: &[u8]) -> String {
    Decoder::default().decode(bytes, true)
}

/// Delivers text as it comes, until `input` ends. A part may be empty, or end within a line.
pub fn read_text(mut input: impl Read, mut deliver: impl FnMut(&str)) -> io::Result<()> {
    const CHUNK: usize = 16 * 1024;
    let mut decoder = Decoder::default();
    let mut bytes = vec![0; CHUNK];
    loop {
        let count = match input.read(&mut bytes) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            outcome => outcome?,
        };
        let is_last = count == 0;
        deliver(&decoder.decode(&bytes[..count], is_last));
        if is_last {
            return Ok(());
        }
    }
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
