//! Errors as D-Bus carries them.

use crate::request::CallerError;
use crate::wording::{escaped, quoted};

/// How the names of our own errors begin. A [`Reason`](crate::request::Reason) follows.
pub const ERROR_PREFIX: &str = "org.ks0108d.Error.";
/// How the names of D-Bus's own errors begin.
pub const STANDARD_ERROR_PREFIX: &str = "org.freedesktop.DBus.Error.";

/// Why a method call is answered with an error.
#[derive(Debug)]
pub enum CallError {
    /// The call was understood, and is turned down.
    Refused(CallerError),
    /// The last part of one of D-Bus's own error names, and a message.
    Standard(&'static str, String),
}

impl CallError {
    /// For a method that the object does not have.
    pub fn unknown_method(method: &str) -> Self {
        Self::Standard(
            "UnknownMethod",
            format!("There is no method {} here.", quoted(method)),
        )
    }

    /// The error's full name, and its message.
    pub fn into_parts(self) -> (String, String) {
        match self {
            Self::Refused(CallerError { reason, message }) => {
                (format!("{ERROR_PREFIX}{}", reason.name()), message)
            }
            Self::Standard(name, message) => (format!("{STANDARD_ERROR_PREFIX}{name}"), message),
        }
    }
}

impl From<CallerError> for CallError {
    fn from(error: CallerError) -> Self {
        Self::Refused(error)
    }
}

impl From<zbus::Error> for CallError {
    fn from(error: zbus::Error) -> Self {
        Self::Standard("Failed", escaped(&error.to_string()))
    }
}
