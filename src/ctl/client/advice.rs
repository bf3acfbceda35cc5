//! From D-Bus's errors to what the user should do.

use std::path::Path;

use zbus::DBusError;

use crate::config;
use crate::dbus::{ERROR_PREFIX, STANDARD_ERROR_PREFIX};
use crate::program::{Exit, ProgramError};
use crate::request::CallerError;
use crate::wording::escaped;

/// Where the package puts its unit, and what enabling it creates.
const UNIT: &str = "/lib/systemd/system/ks0108d.service";
const ENABLED: &str = "/etc/systemd/system/dbus-org.ks0108d.Display1.service";

/// The client checks a few things itself, and refuses them as the daemon would.
impl From<CallerError> for ProgramError {
    fn from(error: CallerError) -> Self {
        Exit::BadData.because(error.message)
    }
}

/// The message and the exit code for a call that failed.
pub fn explain(error: &zbus::Error) -> ProgramError {
    let (name, message) = match error {
        zbus::Error::MethodError(name, message, _) => (name.to_string(), message.as_deref()),
        zbus::Error::FDO(error) => (error.name().to_string(), error.description()),
        zbus::Error::InputOutput(error) if error.kind() == std::io::ErrorKind::TimedOut => {
            return Exit::Unavailable.because("ks0108d is running, but does not answer.\nSee its log, and restart it: sudo systemctl restart ks0108d");
        }
        other => {
            let why = escaped(&other.to_string());
            return Exit::Unavailable.because(format!(
                "ks0108d is not running, or its bus has gone: {why}.\nSee: systemctl status \
                 ks0108d"
            ));
        }
    };
    let message = message
        .unwrap_or(&name)
        .lines()
        .map(escaped)
        .collect::<Vec<_>>()
        .join("\n");
    match name
        .strip_prefix(ERROR_PREFIX)
        .ok_or_else(|| name.trim_start_matches(STANDARD_ERROR_PREFIX))
    {
        Ok("AccessDenied") => {
            Exit::NotPermitted.because(format!("You are not permitted to do that. {message}"))
        }
        Ok("Hardware") => Exit::Io.because(format!("The picture is not on the glass. {message}")),
        Ok(_) => Exit::BadData.because(message),
        Err("AccessDenied") => Exit::NotPermitted.because(
            "You are not permitted to use the display.\nJoin the ks0108d group (sudo adduser \
             $USER ks0108d), and log in again.",
        ),
        Err("UnknownObject" | "UnknownMethod" | "UnknownProperty") => {
            Exit::Unavailable.because(message)
        }
        Err("UnknownInterface" | "InvalidArgs") => Exit::Unavailable.because(format!("{message}\nUse the ks0108ctl that came with this ks0108d.")),
        Err("LimitsExceeded") => Exit::Unavailable.because(format!("D-Bus is at one of its own limits: {message}\nStop a program that floods it, and try again.")),
        Err("NoReply") => Exit::Unavailable.because("ks0108d stopped before it answered.\nSee why: journalctl -u ks0108d -n 20"),
        Err(_) => not_running(),
    }
}

/// For when no daemon is found. The cure depends on what is installed.
pub fn not_running() -> ProgramError {
    let examples = config::EXAMPLES;
    let map = config::DEFAULT_PATH;
    let cure = match (Path::new(UNIT).exists(), Path::new(ENABLED).exists()) {
        (_, true) => {
            "The service is enabled, but did not start. See why: journalctl -u ks0108d -n 20".into()
        }
        (true, false) => format!(
            "Choose the pin map for your module, and enable the service:\n  sudo cp \
             {examples}/generic.toml {map}\n  sudo systemctl enable --now ks0108d"
        ),
        (false, false) => "Start the service (sudo systemctl enable --now ks0108d), or try it \
                           without a panel: ks0108d --simulate"
            .into(),
    };
    Exit::Unavailable.because(format!("ks0108d is not running.\n{cure}"))
}
