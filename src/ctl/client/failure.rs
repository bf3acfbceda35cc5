//! Why a call to the daemon has failed.

use zbus::DBusError;

use crate::dbus::{ERROR_PREFIX, STANDARD_ERROR_PREFIX};
use crate::request::{CallerError, Reason};
use crate::wording::escaped;

/// Any text in it is escaped already. `advice` turns it into a message and an exit code.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    /// Nobody has the daemon's name.
    NotRunning,
    /// The daemon left with the call unanswered.
    Stopped,
    /// The connection to D-Bus has broken, or could not be made.
    Disconnected(String),
    /// The daemon has not answered in the time that was allowed.
    Silent,
    /// D-Bus is at one of its own limits.
    BusLimit(String),
    /// The daemon has understood the call, and turned it down.
    Refused(CallerError),
    /// The policy of D-Bus keeps this user away from the daemon.
    NotPermitted,
    /// The daemon has nothing at that path.
    NoSuchObject(String),
    /// The daemon does not know the member.
    UnknownMember(String),
    /// A property is missing, or has another type.
    UnexpectedProperties,
}

impl Failure {
    /// Whether the same call may succeed later, with nothing done about it.
    pub fn is_passing(&self) -> bool {
        matches!(
            self,
            Self::NotRunning
                | Self::Stopped
                | Self::Disconnected(_)
                | Self::Silent
                | Self::BusLimit(_)
        )
    }

    fn of_reply(name: &str, message: Option<&str>) -> Self {
        let lines: Vec<String> = message.unwrap_or(name).lines().map(escaped).collect();
        let message = lines.join("\n");
        if let Some(reason) = name.strip_prefix(ERROR_PREFIX) {
            // A newer daemon may know more reasons.
            let reason = Reason::named(reason).unwrap_or(Reason::InvalidArgument);
            return Self::Refused(reason.because(message));
        }
        match name.trim_start_matches(STANDARD_ERROR_PREFIX) {
            "AccessDenied" => Self::NotPermitted,
            "UnknownObject" => Self::NoSuchObject(message),
            "UnknownMethod" | "UnknownProperty" | "UnknownInterface" | "InvalidArgs" => {
                Self::UnknownMember(message)
            }
            "LimitsExceeded" => Self::BusLimit(message),
            "NoReply" => Self::Stopped,
            _ => Self::NotRunning,
        }
    }
}

impl From<zbus::Error> for Failure {
    fn from(error: zbus::Error) -> Self {
        match &error {
            zbus::Error::MethodError(name, message, _) => Self::of_reply(name, message.as_deref()),
            zbus::Error::FDO(error) => Self::of_reply(&error.name(), error.description()),
            other => Self::Disconnected(escaped(&other.to_string())),
        }
    }
}
