//! Why a program gives up, and the exit code that goes with it.

use std::io::{
    Write, {self},
};
use std::process::ExitCode;

/// Exit codes, from `sysexits.h`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Usage = 64,
    BadData = 65,
    NoInput = 66,
    Unavailable = 69,
    CannotCreate = 73,
    Io = 74,
    NotPermitted = 77,
    Config = 78,
    /// These three are what a shell reports of a program that the signal has killed.
    HungUp = 129,
    Interrupted = 130,
    Terminated = 143,
}

/// A message that stands alone: what is wrong, then what to do.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct ProgramError {
    pub exit: Exit,
    pub message: String,
}

impl Exit {
    pub fn because(self, message: impl Into<String>) -> ProgramError {
        ProgramError {
            exit: self,
            message: message.into(),
        }
    }
}

/// Ends a command that someone ran by hand.
pub fn report(outcome: Result<(), ProgramError>) -> ExitCode {
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            let _ = writeln!(io::stderr(), "{failure}");
            ExitCode::from(failure.exit as u8)
        }
    }
}
