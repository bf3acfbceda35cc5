//! From a call that failed to what the user should do.

use std::path::Path;

use super::failure::Failure;
use crate::config;
use crate::program::{Exit, ProgramError};
use crate::request::{CallerError, Reason};

/// Where the package puts its unit, and what enabling it creates.
const UNIT: &str = "/lib/systemd/system/ks0108d.service";
const ENABLED: &str = "/etc/systemd/system/dbus-org.ks0108d.Display1.service";

/// The client checks a few things itself, and refuses them as the daemon would.
impl From<CallerError> for ProgramError {
    fn from(CallerError { reason, message }: CallerError) -> Self {
        match reason {
            Reason::AccessDenied => {
                Exit::NotPermitted.because(format!("You are not permitted to do that. {message}"))
            }
            Reason::Hardware => {
                Exit::Io.because(format!("The picture is not on the glass. {message}"))
            }
            _ => Exit::BadData.because(message),
        }
    }
}

impl From<Failure> for ProgramError {
    fn from(failure: Failure) -> Self {
        let message = match failure {
            Failure::Refused(error) => return error.into(),
            Failure::NotRunning => return not_running(),
            Failure::NotPermitted => {
                return Exit::NotPermitted.because(
                    "You are not permitted to use the display.\nJoin the ks0108d group (sudo \
                     adduser $USER ks0108d), and log in again.",
                );
            }
            Failure::Stopped => {
                "ks0108d stopped before it answered.\nSee why: journalctl -u ks0108d -n 20".into()
            }
            Failure::Disconnected(why) => format!(
                "ks0108d is not running, or its bus has gone: {why}.\nSee: systemctl status ks0108d"
            ),
            Failure::Silent => "ks0108d is running, but does not answer.\nSee its log, and \
                                restart it: sudo systemctl restart ks0108d"
                .into(),
            Failure::BusLimit(message) => format!(
                "D-Bus is at one of its own limits: {message}\nStop a program that floods it, and \
                 try again."
            ),
            Failure::NoSuchObject(message) => message,
            Failure::UnknownMember(message) => format!(
                "{message}\nThe daemon may be older than this ks0108ctl. After an upgrade, \
                 restart it: sudo systemctl restart ks0108d"
            ),
            Failure::UnexpectedProperties => "A property is missing, or has an unexpected \
                                              type.\nUse the ks0108ctl that came with this ks0108d."
                .into(),
        };
        Exit::Unavailable.because(message)
    }
}

/// For when no daemon is found. The cure depends on what is installed.
fn not_running() -> ProgramError {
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
