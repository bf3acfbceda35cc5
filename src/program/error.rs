//! Why a program gives up, and the exit code that goes with it.

use std::io::{self, Write};
use std::process::ExitCode;

/// Exit codes, from `sysexits.h`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    /// Someone has backed out of a menu, which needs no message.
    Declined = 1,
    /// The command line cannot be read, which is what clap reports with this code.
    CommandLine = 2,
    /// The command line can be read, but asks for something that makes no sense.
    Usage = 64,
    /// What was read, or asked for, is not valid.
    BadData = 65,
    /// Something to be read is missing.
    NoInput = 66,
    /// The daemon, D-Bus or the hardware cannot be had.
    Unavailable = 69,
    /// The program itself is at fault.
    Software = 70,
    /// An output file cannot be written.
    CannotCreate = 73,
    /// Reading or writing failed part of the way through.
    Io = 74,
    /// Another user could do it.
    NotPermitted = 77,
    /// The pin map is missing or wrong.
    Config = 78,
    /// What a shell reports of a program that SIGHUP has killed.
    HungUp = 129,
    /// Likewise for SIGINT.
    Interrupted = 130,
    /// Likewise for SIGTERM.
    Terminated = 143,
}

/// A message that stands alone: what is wrong, then what to do.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct ProgramError {
    /// What the process ends with.
    pub exit: Exit,
    /// Printed as it is, so other people's text in it must be escaped already.
    pub message: String,
}

impl Exit {
    /// An error with this exit code. `message` gives the cause, and on a new line the cure.
    pub fn because(self, message: impl Into<String>) -> ProgramError {
        ProgramError {
            exit: self,
            message: message.into(),
        }
    }
}

impl ProgramError {
    /// For a thread or a task that has panicked. `work` is what it was doing, as a sentence's start.
    pub fn of_a_panic(work: &str) -> Self {
        Exit::Software.because(format!(
            "{work} has failed because of a fault in this program.\nPlease report it, with the \
             message above."
        ))
    }
}

/// Ends a command that someone ran by hand.
pub fn report(outcome: Result<(), ProgramError>) -> ExitCode {
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            if error.exit != Exit::Declined {
                let _ = writeln!(io::stderr(), "{error}");
            }
            ExitCode::from(error.exit as u8)
        }
    }
}
