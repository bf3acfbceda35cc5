//! From D-Bus's errors to what the user should do.

use std::io::ErrorKind;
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
    match error {
        zbus::Error::MethodError(name, message, _) => explain_reply(name, message.as_deref()),
        zbus::Error::FDO(error) => explain_reply(&error.name(), error.description()),
        zbus::Error::InputOutput(error) if error.kind() == ErrorKind::TimedOut => Exit::Unavailable
            .because(
                "ks0108d is running, but does not answer.\nSee its log, and restart it: sudo \
                 systemctl restart ks0108d",
            ),
        other => Exit::Unavailable.because(format!(
            "ks0108d is not running, or its bus has gone: {}.\nSee: systemctl status ks0108d",
            escaped(&other.to_string())
        )),
    }
}

fn explain_reply(name: &str, message: Option<&str>) -> ProgramError {
    let lines: Vec<String> = message.unwrap_or(name).lines().map(escaped).collect();
    let message = lines.join("\n");
    match name.strip_prefix(ERROR_PREFIX) {
        Some("AccessDenied") => {
            Exit::NotPermitted.because(format!("You are not permitted to do that. {message}"))
        }
        Some("Hardware") => Exit::Io.because(format!("The picture is not on the glass. {message}")),
        Some(_) => Exit::BadData.because(message),
        None => explain_standard(name.trim_start_matches(STANDARD_ERROR_PREFIX), message),
    }
}

fn explain_standard(name: &str, message: String) -> ProgramError {
    match name {
        "AccessDenied" => Exit::NotPermitted.because(
            "You are not permitted to use the display.\nJoin the ks0108d group (sudo adduser \
             $USER ks0108d), and log in again.",
        ),
        "UnknownObject" => Exit::Unavailable.because(message),
        "UnknownMethod" | "UnknownProperty" | "UnknownInterface" | "InvalidArgs" => {
            Exit::Unavailable.because(format!(
                "{message}\nThe daemon may be older than this ks0108ctl. After an upgrade, \
                 restart it: sudo systemctl restart ks0108d"
            ))
        }
        "LimitsExceeded" => Exit::Unavailable.because(format!(
            "D-Bus is at one of its own limits: {message}\nStop a program that floods it, and try \
             again."
        )),
        "NoReply" => Exit::Unavailable
            .because("ks0108d stopped before it answered.\nSee why: journalctl -u ks0108d -n 20"),
        _ => not_running(),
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
