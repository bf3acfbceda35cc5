//! From a pin map to held lines, with a cure for each way in which that fails.

use std::io::{
    ErrorKind, {self},
};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use super::joined::{Joined, positions, share_of};
use super::{CONSUMER, ChipInfo, Counted, Host, Levels, LineInfo, Lines, Uapi, pack};
use crate::config::{Api, Config, ConfigDiagnostic, LineId, Pin, header};
use crate::program::{Exit, ProgramError};
use crate::wording::{
    did_you_mean, escaped, listed, quoted, {self},
};

/// Why the lines of a map cannot be looked at.
#[derive(Debug)]
pub enum NoLines {
    /// The map may be right, for another machine.
    NoChip(ProgramError),
    Other(ProgramError),
}

impl From<NoLines> for ProgramError {
    fn from(why: NoLines) -> Self {
        let (NoLines::NoChip(failure) | NoLines::Other(failure)) = why;
        failure
    }
}

/// A pin of the map, found on this machine.
#[derive(Clone, Debug)]
pub struct Located {
    pub pin: Pin,
    pub chip: ChipInfo,
    pub uapi: Uapi,
    pub offset: u32,
    pub holder: Option<String>,
}

impl Located {
    pub fn is_held_by_ks0108d(&self) -> bool {
        self.holder.as_deref() == Some(CONSUMER)
    }

    /// Who holds the line, if anyone does, and how to get it back.
    pub fn conflict(&self) -> Option<ConfigDiagnostic> {
        let holder = self.holder.as_deref()?;
        let peripheral = header::peripheral_on(self.offset).filter(|_| is_header(&self.chip));
        let cure = match peripheral {
            _ if self.is_held_by_ks0108d() => {
                "Another ks0108d is running. Stop it first: sudo systemctl stop ks0108d".into()
            }
            Some((_, turn_off)) => {
                format!("Move the wire to a free pin, stop that program, or {turn_off}.")
            }
            None => "Move the wire to a free pin, or stop that program or driver.".into(),
        };
        let holder = if holder.is_empty() {
            "a kernel driver".into()
        } else {
            quoted(holder)
        };
        Some(ConfigDiagnostic::at(
            self.pin.line,
            format!(
                "{} is {}, which {holder} already holds.",
                self.pin.signal, self.pin.place
            ),
            cure,
        ))
    }
}

/// Finds every line of the map, in the order of `config.pins`, and drives none.
pub fn locate(host: &dyn Host, config: &Config) -> Result<Vec<Located>, NoLines> {
    let mut chips: Vec<(Option<&str>, ChipInfo, Uapi, Vec<LineInfo>)> = Vec::new();
    let mut found: Vec<Located> = Vec::new();
    let mut problems = Vec::new();
    for pin in &config.pins {
        let wanted = pin.place.chip.as_deref().or(config.chip.as_deref());
        if chips.iter().all(|(name, ..)| *name != wanted) {
            let chip = find_chip(host, wanted)?;
            let (uapi, lines) = inspect(host, &chip, config).map_err(NoLines::Other)?;
            chips.push((wanted, chip, uapi, lines));
        }
        let Some((_, chip, uapi, lines)) = chips.iter().find(|(name, ..)| *name == wanted) else {
            continue;
        };
        match find_offset(pin, chip, lines) {
            Err(problem) => problems.push(problem),
            Ok(offset) => {
                if let Some(other) = found
                    .iter()
                    .find(|other| other.chip.path == chip.path && other.offset == offset)
                {
                    let cause = format!(
                        "{} and {} (line {}) are both line {offset} of {}.",
                        pin.signal,
                        other.pin.signal,
                        other.pin.line,
                        describe(chip)
                    );
                    problems.push(ConfigDiagnostic::at(
                        pin.line,
                        cause,
                        "Each signal needs a line of its own: move one of the wires.",
                    ));
                }
                let holder = lines[offset as usize].holder.clone();
                found.push(Located {
                    pin: pin.clone(),
                    chip: chip.clone(),
                    uapi: *uapi,
                    offset,
                    holder,
                });
            }
        }
    }
    if problems.is_empty() {
        Ok(found)
    } else {
        Err(NoLines::Other(
            Exit::Config.because(config.describe(problems)),
        ))
    }
}

/// Tells each pin whether it is on a Pi's header, by the chip that is found. Without one, the map's
/// word stands.
pub fn identify(host: &dyn Host, config: &mut Config) {
    let located = locate(host, config).unwrap_or_default();
    for (pin, line) in config.pins.iter_mut().zip(located) {
        pin.gpio = is_header(&line.chip).then_some(line.offset);
    }
}

/// What the kernel says of a GPIO of the Pi's header, if this is a Pi.
pub fn header_line(host: &dyn Host, config: &Config, gpio: u32) -> Option<LineInfo> {
    let (_, lines) = inspect(host, &find_chip(host, None).ok()?, config).ok()?;
    lines.into_iter().nth(gpio as usize)
}

/// Requests the map's lines as outputs at `levels`: each of `groups` in turn, with one request for
/// each of its chips.
pub fn claim(
    host: &dyn Host,
    config: &Config,
    groups: &[Levels],
    levels: Levels,
    calls: &Arc<AtomicU64>,
) -> Result<Box<dyn Lines>, ProgramError> {
    let located = locate(host, config)?;
    refuse_held(config, &located)?;
    let mut joined = Joined::default();
    for &group in groups {
        let mut waiting = group;
        while let Some(Located { chip, uapi, .. }) = located.get(waiting.trailing_zeros() as usize)
        {
            let members = waiting & pack(located.iter().map(|line| line.chip.path == chip.path));
            waiting &= !members;
            let offsets: Vec<u32> = positions(members)
                .map(|position| located[position].offset)
                .collect();
            let explain = |error| cannot_use(&chip.path, &error);
            let request = host
                .request(&chip.path, *uapi, &offsets, share_of(levels, members))
                .map_err(explain)?;
            joined
                .add(
                    Box::new(Counted(request, calls.clone())),
                    chip,
                    members,
                    levels,
                )
                .map_err(explain)?;
            tracing::debug!(
                "holding lines {offsets:?} of {} through uAPI {uapi:?}",
                describe(chip)
            );
        }
    }
    Ok(Box::new(joined))
}

fn refuse_held(config: &Config, located: &[Located]) -> Result<(), ProgramError> {
    // A second daemon holds every line, and one line says it all.
    let conflicts: Vec<ConfigDiagnostic> =
        match located.iter().find(|line| line.is_held_by_ks0108d()) {
            Some(line) => line.conflict().into_iter().collect(),
            None => located.iter().filter_map(Located::conflict).collect(),
        };
    if conflicts.is_empty() {
        Ok(())
    } else {
        Err(Exit::Unavailable.because(config.describe(conflicts)))
    }
}

fn is_header(chip: &ChipInfo) -> bool {
    header::CHIP_LABELS.contains(&chip.label.as_str())
}

fn describe(chip: &ChipInfo) -> String {
    format!("{} ({})", escaped(&chip.name), escaped(&chip.label))
}

fn find_chip(host: &dyn Host, wanted: Option<&str>) -> Result<ChipInfo, NoLines> {
    if let Some(path) = wanted.filter(|wanted| wanted.contains('/')).map(Path::new) {
        return host.chip(path).map_err(|error| match error.kind() {
            ErrorKind::NotFound => NoLines::NoChip(cannot_use(path, &error)),
            _ => NoLines::Other(cannot_use(path, &error)),
        });
    }
    let is_wanted = |chip: &ChipInfo| match wanted {
        Some(wanted) => {
            wanted.eq_ignore_ascii_case(&chip.label) || wanted.eq_ignore_ascii_case(&chip.name)
        }
        None => is_header(chip),
    };
    let mut others = Vec::new();
    let mut unreadable = None;
    for path in host.chip_paths() {
        match host.chip(&path) {
            Ok(chip) if is_wanted(&chip) => return Ok(chip),
            Ok(chip) => others.push(describe(&chip)),
            Err(error) => unreadable = unreadable.or(Some(cannot_use(&path, &error))),
        }
    }
    if let Some(failure) = unreadable {
        return Err(NoLines::Other(failure));
    }
    let chips = listed(&others, "and");
    Err(match wanted {
        _ if others.is_empty() => NoLines::NoChip(Exit::Unavailable.because(
            "This machine has no GPIO chip: there is no /dev/gpiochip*.\nRun ks0108d on the Pi \
             itself (in a container, pass the device in), or try it without a panel: ks0108d \
             --simulate",
        )),
        None => NoLines::NoChip(Exit::Unavailable.because(format!(
            "No GPIO chip here belongs to a Raspberry Pi's header; there is {chips}.\nSet chip in \
             [gpio] to the one that the panel is wired to."
        ))),
        Some(wanted) => NoLines::Other(Exit::Unavailable.because(format!(
            "There is no GPIO chip {}; there is {chips}.\nName one of those in the pin map, or \
             load the missing chip's driver.",
            quoted(wanted)
        ))),
    })
}

/// Lists a chip's lines through the first version of the interface that the map allows and the
/// kernel has.
fn inspect(
    host: &dyn Host,
    chip: &ChipInfo,
    config: &Config,
) -> Result<(Uapi, Vec<LineInfo>), ProgramError> {
    let (versions, lacking): (&[Uapi], &str) = match config.api {
        _ if config.read_back => (
            &[Uapi::V2],
            "uAPI v2, which read_back needs.\nUse Linux 5.10 or later, or remove read_back.",
        ),
        Api::V1 => (&[Uapi::V1], "uAPI v1.\nSet api = \"auto\" in [gpio]."),
        Api::V2 => (&[Uapi::V2], "uAPI v2.\nSet api = \"auto\" in [gpio]."),
        Api::Auto => (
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

fn find_offset(pin: &Pin, chip: &ChipInfo, lines: &[LineInfo]) -> Result<u32, ConfigDiagnostic> {
    let wrong = |why: String, cure: String| {
        Err(ConfigDiagnostic::at(
            pin.line,
            format!(
                "{} is {}, but {} {why}.",
                pin.signal,
                pin.place,
                describe(chip)
            ),
            cure,
        ))
    };
    let offset = match &pin.place.line {
        LineId::Header(_) if !is_header(chip) => {
            return wrong(
                "is not a Pi's header".into(),
                "Positions such as \"pin22\" are the Pi's: write the line's offset or name.".into(),
            );
        }
        LineId::Offset(offset) | LineId::Header(offset) => *offset,
        LineId::Name(name) => {
            let named: Vec<u32> = (0..)
                .zip(lines)
                .filter(|(_, line)| line.name.eq_ignore_ascii_case(name))
                .map(|(offset, _)| offset)
                .collect();
            match (named.as_slice(), header::gpio_named(name)) {
                ([offset], _) => *offset,
                ([], Some(gpio)) if is_header(chip) => gpio,
                ([], _) => {
                    let nearest = did_you_mean(name, lines.iter().map(|line| &line.name));
                    return wrong(
                        "has no line of that name".into(),
                        format!("{nearest}`gpioinfo` lists the names."),
                    );
                }
                _ => {
                    return wrong(
                        format!("gives that name to lines {}", listed(&named, "and")),
                        "Write the line's offset.".into(),
                    );
                }
            }
        }
    };
    if offset as usize >= lines.len() {
        return wrong(
            format!("has only {} lines", lines.len()),
            "Write the line's offset on its chip, from 0; `gpioinfo` lists them.".into(),
        );
    }
    Ok(offset)
}

fn cannot_use(chip: &Path, error: &io::Error) -> ProgramError {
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
