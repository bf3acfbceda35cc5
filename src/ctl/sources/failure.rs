//! Why a source has no value, or a button's command has failed.

use std::io;
use std::os::unix::process::ExitStatusExt;
use std::path::PathBuf;
use std::process::ExitStatus;
use std::time::Duration;

use crate::program::ProgramError;
use crate::system::NoConnection;
use crate::wording::{self, escaped, quoted};

/// It reads as a clause, without a capital or a full stop. Other programs' text in it is escaped.
/// It never repeats a command, which may hold a secret.
#[derive(Debug, thiserror::Error)]
pub enum SourceFailure {
    #[error("the command cannot be started: {0}")]
    Start(io::Error),
    /// `complaint` is the last line of its standard error.
    #[error("the command {}{}", ending(*status), saying(complaint))]
    Ended {
        status: ExitStatus,
        complaint: String,
    },
    #[error(
        "the command ended without printing a line. If it is meant to run now and then, give it \"every\""
    )]
    NoLine,
    #[error("the command was ended at its timeout of {}", humantime::format_duration(*.0))]
    Timeout(Duration),
    #[error("{what} is longer than the limit of {} KiB", limit / 1024)]
    TooLong { what: &'static str, limit: usize },
    #[error("{} cannot be read: {error}", wording::path(path))]
    File { path: PathBuf, error: io::Error },
    #[error("it is not JSON, but {}", quoted(.0))]
    NotJson(String),
    #[error("it has no line of key=value or key: value, but {}", quoted(.0))]
    NoFields(String),
    #[error("it has no {} to select. Without \"select\", --values shows what it has", quoted(.0))]
    NoSuchPart(String),
    #[error(transparent)]
    Connection(#[from] NoConnection),
    #[error("there was no answer within {}", humantime::format_duration(*.0))]
    NoAnswer(Duration),
    #[error("reading failed: {0}")]
    Io(#[from] io::Error),
    #[error("its topic was cleared with an empty message")]
    Cleared,
    #[error("MPD has closed the connection")]
    MpdClosed,
    #[error("the server is not MPD: it began with {}", quoted(.0))]
    NotMpd(String),
    #[error("MPD wants a password. Put it in a file, and name that as \"password_file\"")]
    MpdWantsPassword,
    #[error("MPD refuses the password in \"password_file\"")]
    MpdWrongPassword,
    #[error("MPD answered {}", quoted(.0))]
    MpdRefused(String),
    #[error("{}", as_a_clause(.0))]
    Broker(ProgramError),
}

/// Its cause starts with a word of ours, and its cure follows on the same line.
fn as_a_clause(error: &ProgramError) -> String {
    let mut clause = error.message.trim_end_matches('.').replace('\n', " ");
    if let Some(capital) = clause.get_mut(..1) {
        capital.make_ascii_lowercase();
    }
    clause
}

fn ending(status: ExitStatus) -> String {
    match (status.code(), status.signal()) {
        (Some(code), _) => format!("ended with status {code}"),
        (None, signal) => format!("was killed by signal {}", signal.unwrap_or_default()),
    }
}

fn saying(complaint: &str) -> String {
    match complaint.trim_end_matches('.') {
        "" => String::new(),
        words => format!(": {}", escaped(words)),
    }
}
