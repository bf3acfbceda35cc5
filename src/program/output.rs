//! Where a command's results go.

use std::io::{self, Write};
use std::path::Path;

use super::{Exit, ProgramError};
use crate::wording;

/// Writes a file that the user has named.
pub fn output_to(path: &Path, bytes: impl AsRef<[u8]>) -> Result<(), ProgramError> {
    std::fs::write(path, bytes).map_err(|error| {
        Exit::CannotCreate.because(format!("Cannot write {}: {error}.", wording::path(path)))
    })
}

/// Writes to standard output. Unlike `print!`, it takes a reader that has had enough calmly.
pub fn output(bytes: impl AsRef<[u8]>) -> Result<(), ProgramError> {
    let mut stdout = io::stdout().lock();
    let written = stdout.write_all(bytes.as_ref());
    match written.and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Exit::Io.because(format!("Cannot write to standard output: {error}.")))
        }
        _ => Ok(()),
    }
}

/// Tells the user of something that has gone well.
pub fn note(message: impl std::fmt::Display) {
    let _ = writeln!(io::stderr(), "{message}");
}

/// Tells the user of something that does not stop the command.
pub fn warn(message: impl std::fmt::Display) {
    let _ = writeln!(io::stderr(), "warning: {message}");
}

/// Warns of an option that was given, and changes nothing in this `circumstance`. It is no error,
/// since scripts may have come to pass it.
pub fn warn_of_idle(option: &str, is_given: bool, circumstance: &str) {
    if is_given {
        warn(format!(
            "{option} has no effect {circumstance}. Leave it out."
        ));
    }
}
