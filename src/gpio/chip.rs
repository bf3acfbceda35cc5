//! Finding a GPIO chip, and the version of the kernel's interface to speak to it.

use std::fmt;
use std::io::{self, ErrorKind};
use std::path::Path;

use super::{ChipInfo, GpioHost, LineInfo, Uapi};
use crate::config::{Config, UapiChoice, header};
use crate::program::{Exit, ProgramError};
use crate::wording::{self, escaped, listed, quoted};

/// Why the lines of a pin map cannot be looked at.
#[derive(Debug)]
pub enum LocateError {
    /// The pin map may be right, for another machine.
    NoChip(ProgramError),
    /// The pin map or the machine has to be mended.
    Other(ProgramError),
}

impl From<LocateError> for ProgramError {
    fn from(why: LocateError) -> Self {
        let (LocateError::NoChip(error) | LocateError::Other(error)) = why;
        error
    }
}

/// A chip that has answered.
pub struct InspectedChip {
    pub info: ChipInfo,
    pub uapi: Uapi,
    /// By offset.
    pub lines: Vec<LineInfo>,
}

impl ChipInfo {
    pub(super) fn is_header(&self) -> bool {
        header::CHIP_LABELS.contains(&self.label.as_str())
    }
}

/// As messages name it: "gpiochip0 (pinctrl-bcm2711)".
impl fmt::Display for ChipInfo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({})", escaped(&self.name), escaped(&self.label))
    }
}

/// `wanted` is a label, a name or a path. `None` is the chip of the Pi's header.
pub fn inspect(
    host: &dyn GpioHost,
    wanted: Option<&str>,
    config: &Config,
) -> Result<InspectedChip, LocateError> {
    let info = find_chip(host, wanted)?;
    let (uapi, lines) = list_lines(host, &info, config).map_err(LocateError::Other)?;
    Ok(InspectedChip { info, uapi, lines })
}

fn find_chip(host: &dyn GpioHost, wanted: Option<&str>) -> Result<ChipInfo, LocateError> {
    if let Some(path) = wanted.filter(|wanted| wanted.contains('/')).map(Path::new) {
        return host.chip(path).map_err(|error| match error.kind() {
            ErrorKind::NotFound => LocateError::NoChip(cannot_use(path, &error)),
            _ => LocateError::Other(cannot_use(path, &error)),
        });
    }
    let is_wanted = |chip: &ChipInfo| match wanted {
        Some(wanted) => {
            wanted.eq_ignore_ascii_case(&chip.label) || wanted.eq_ignore_ascii_case(&chip.name)
        }
        None => chip.is_header(),
    };
    let mut others = Vec::new();
    let mut unreadable = None;
    for path in host.chip_paths() {
        match host.chip(&path) {
            Ok(chip) if is_wanted(&chip) => return Ok(chip),
            Ok(chip) => others.push(chip.to_string()),
            Err(error) => unreadable = unreadable.or(Some(cannot_use(&path, &error))),
        }
    }
    if let Some(error) = unreadable {
        return Err(LocateError::Other(error));
    }
    Err(not_among(&others, wanted))
}

fn not_among(chips: &[String], wanted: Option<&str>) -> LocateError {
    if chips.is_empty() {
        return LocateError::NoChip(Exit::Unavailable.because(
            "This machine has no GPIO chip: there is no /dev/gpiochip*.\n\
             Run ks0108d on the Pi itself (in a container, pass the device in), or try it without \
             a panel: ks0108d --simulate",
        ));
    }
    let chips = listed(chips, "and");
    match wanted {
        None => LocateError::NoChip(Exit::Unavailable.because(format!(
            "No GPIO chip here belongs to a Raspberry Pi's header; there is {chips}.\nSet chip in \
             [gpio] to the one that the panel is wired to."
        ))),
        Some(wanted) => LocateError::Other(Exit::Unavailable.because(format!(
            "There is no GPIO chip {}; there is {chips}.\nName one of those in the pin map, or \
             load the missing chip's driver.",
            quoted(wanted)
        ))),
    }
}

/// Lists a chip's lines through the first version of the interface that the pin map allows and the
/// kernel has.
fn list_lines(
    host: &dyn GpioHost,
    chip: &ChipInfo,
    config: &Config,
) -> Result<(Uapi, Vec<LineInfo>), ProgramError> {
    let (versions, lacking): (&[Uapi], &str) = match (config.read_back, config.api) {
        (true, _) => (
            &[Uapi::V2],
            "uAPI v2, which read_back needs.\nUse Linux 5.10 or later, or remove read_back.",
        ),
        (false, UapiChoice::V1) => (&[Uapi::V1], "uAPI v1.\nSet api = \"auto\" in [gpio]."),
        (false, UapiChoice::V2) => (&[Uapi::V2], "uAPI v2.\nSet api = \"auto\" in [gpio]."),
        (false, UapiChoice::Auto) => (
            &[Uapi::V1, Uapi::V2],
            "character-device interface that works.\nUse a kernel with CONFIG_GPIO_CDEV.",
        ),
    };
    for &uapi in versions {
        match host.lines(&chip.path, uapi) {
            Ok(lines) => return Ok((uapi, lines)),
            Err(error) if error.kind() == ErrorKind::InvalidInput => {}
            Err(error) => return Err(cannot_use(&chip.path, &error)),
        }
    }
    Err(Exit::Config.because(format!(
        "{}: this kernel has no GPIO {lacking}",
        config.file
    )))
}

/// Gives the cure for an error of the kernel's about `chip`.
pub fn cannot_use(chip: &Path, error: &io::Error) -> ProgramError {
    let chip = wording::path(chip);
    match error.kind() {
        ErrorKind::PermissionDenied => Exit::NotPermitted.because(format!(
            "No permission to open {chip}.\nJoin the gpio group (sudo adduser $USER gpio) and log \
             in again, or use the systemd service."
        )),
        ErrorKind::ResourceBusy => Exit::Unavailable.because(format!(
            "A line of {chip} was taken just now by someone else.\nRun `ks0108d check` to see by \
             whom."
        )),
        _ => Exit::Unavailable.because(format!(
            "Cannot use {chip} as a GPIO chip: {error}.\nCorrect chip in [gpio]: on a Pi, \
             \"auto\" finds it; elsewhere `gpiodetect` lists the chips."
        )),
    }
}
