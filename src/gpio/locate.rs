//! Finding the lines of a pin map on this machine, without driving any.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::fmt::Display;
use std::io;

use super::chip::{self, LocateError};
use super::{CONSUMER, ChipInfo, GpioHost, LineInfo, Pull, Uapi, WatchedLine};
use crate::config::{Config, ConfigDiagnostic, LineId, MappedPin, header};
use crate::program::Exit;
use crate::wording::{did_you_mean, listed, quoted};

/// A pin of the pin map, found on this machine.
#[derive(Clone, Debug)]
pub struct LocatedPin<P = MappedPin> {
    /// As the pin map has it.
    pub pin: P,
    /// The chip that has the line.
    pub chip: ChipInfo,
    pub(super) uapi: Uapi,
    /// The line's number on that chip, which is known to exist.
    pub offset: u32,
    /// As [`LineInfo::holder`], at the time of looking.
    pub holder: Option<String>,
}

impl<End: Display> LocatedPin<MappedPin<End>> {
    /// Holds the line as an input.
    pub fn watch(
        &self,
        host: &dyn GpioHost,
        pull: Option<Pull>,
    ) -> io::Result<Box<dyn WatchedLine>> {
        host.watch(&self.chip.path, self.uapi, self.offset, pull)
    }

    /// Whether some `ks0108d` holds the line, be it this process or another.
    pub fn is_held_by_ks0108d(&self) -> bool {
        self.holder.as_deref() == Some(CONSUMER)
    }

    /// Who holds the line, if anyone does, and how to get it back.
    pub fn conflict(&self) -> Option<ConfigDiagnostic> {
        let holder = match self.holder.as_deref()? {
            "" => "a kernel driver".into(),
            holder => quoted(holder),
        };
        let (signal, place) = (&self.pin.signal, self.pin.line_name());
        let cause = format!("{signal} is {place}, which {holder} already holds.");
        let cure = if self.is_held_by_ks0108d() {
            "Another ks0108d is running. Stop it first: sudo systemctl stop ks0108d".into()
        } else if self.chip.is_header()
            && let Some((_, turn_off)) = header::peripheral_on(self.offset)
        {
            format!("Move the wire to a free pin, stop that program, or {turn_off}.")
        } else {
            "Move the wire to a free pin, or stop that program or driver.".into()
        };
        Some(ConfigDiagnostic::at(self.pin.line, cause, cure))
    }
}

/// Finds every line of the pin map, in the order of `config.pins`, and drives none.
pub fn locate(host: &dyn GpioHost, config: &Config) -> Result<Vec<LocatedPin>, LocateError> {
    locate_pins(host, config, &config.pins)
}

/// As [`locate`], for any pins of the pin map.
pub fn locate_pins<End: Display + Clone>(
    host: &dyn GpioHost,
    config: &Config,
    pins: &[MappedPin<End>],
) -> Result<Vec<LocatedPin<MappedPin<End>>>, LocateError> {
    let mut chips = HashMap::new();
    let mut found = Vec::new();
    let mut diagnostics = Vec::new();
    for pin in pins {
        let wanted = pin.place.chip.as_deref().or(config.chip.as_deref());
        let chip = match chips.entry(wanted) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(unknown) => unknown.insert(chip::inspect(host, wanted, config)?),
        };
        match find_offset(pin, &chip.info, &chip.lines) {
            Ok(offset) => {
                let line = LocatedPin {
                    pin: pin.clone(),
                    chip: chip.info.clone(),
                    uapi: chip.uapi,
                    offset,
                    holder: chip.lines[offset as usize].holder.clone(),
                };
                diagnostics.extend(used_twice(&line, &found));
                found.push(line);
            }
            Err(diagnostic) => diagnostics.push(diagnostic),
        }
    }
    if !diagnostics.is_empty() {
        let error = Exit::Config.because(config.describe(diagnostics));
        return Err(LocateError::Other(error));
    }
    Ok(found)
}

/// Tells each pin which chip it is on, and whether that is a Pi's header. If none is found, the
/// map's word stands.
pub fn identify(host: &dyn GpioHost, config: &mut Config) {
    let map = config.clone();
    identify_pins(host, &map, &mut config.pins);
    identify_pins(host, &map, &mut config.buttons.pins);
}

fn identify_pins(
    host: &dyn GpioHost,
    config: &Config,
    pins: &mut [MappedPin<impl Display + Clone>],
) {
    let located = locate_pins(host, config, pins).unwrap_or_default();
    for (pin, line) in pins.iter_mut().zip(located) {
        pin.gpio = line.chip.is_header().then_some(line.offset);
        pin.chip_label = Some(line.chip.label);
    }
}

/// What the kernel says of a GPIO of the Pi's header, if this is a Pi.
pub fn header_line(host: &dyn GpioHost, config: &Config, gpio: u32) -> Option<LineInfo> {
    let chip = chip::inspect(host, None, config).ok()?;
    chip.lines.into_iter().nth(gpio as usize)
}

/// A name and an offset can be the same line, which the pin map alone does not show.
fn used_twice<End: Display>(
    line: &LocatedPin<MappedPin<End>>,
    earlier: &[LocatedPin<MappedPin<End>>],
) -> Option<ConfigDiagnostic> {
    let is_same =
        |other: &&LocatedPin<_>| other.chip.path == line.chip.path && other.offset == line.offset;
    let other = earlier.iter().find(is_same)?;
    let cause = format!(
        "{} and {} (line {}) are both line {} of {}.",
        line.pin.signal, other.pin.signal, other.pin.line, line.offset, line.chip
    );
    let cure = "Each signal needs a line of its own: move one of the wires.";
    Some(ConfigDiagnostic::at(line.pin.line, cause, cure))
}

/// The offset is always one of `lines`.
fn find_offset(
    pin: &MappedPin<impl Display>,
    chip: &ChipInfo,
    lines: &[LineInfo],
) -> Result<u32, ConfigDiagnostic> {
    let offset = match &pin.place.line {
        LineId::Header(_) if !chip.is_header() => {
            let cure = "Positions such as \"pin22\" are the Pi's: write the line's offset or name.";
            return Err(mismatch(pin, chip, "is not a Pi's header", cure));
        }
        LineId::Offset(offset) | LineId::Header(offset) => *offset,
        LineId::Name(name) => find_name(name, pin, chip, lines)?,
    };
    if offset as usize >= lines.len() {
        let why = format!("has only {} lines", lines.len());
        let cure = "Write the line's offset on its chip, from 0; `gpioinfo` lists them.";
        return Err(mismatch(pin, chip, &why, cure));
    }
    Ok(offset)
}

fn find_name(
    name: &str,
    pin: &MappedPin<impl Display>,
    chip: &ChipInfo,
    lines: &[LineInfo],
) -> Result<u32, ConfigDiagnostic> {
    let named: Vec<u32> = (0..)
        .zip(lines)
        .filter(|(_, line)| line.name.eq_ignore_ascii_case(name))
        .map(|(offset, _)| offset)
        .collect();
    match (named.as_slice(), header::gpio_named(name)) {
        ([offset], _) => Ok(*offset),
        ([], Some(gpio)) if chip.is_header() => Ok(gpio),
        ([], _) => {
            let nearest = did_you_mean(name, lines.iter().map(|line| &line.name));
            let cure = format!("{nearest}`gpioinfo` lists the names.");
            Err(mismatch(pin, chip, "has no line of that name", &cure))
        }
        _ => {
            let why = format!("gives that name to lines {}", listed(&named, "and"));
            Err(mismatch(pin, chip, &why, "Write the line's offset."))
        }
    }
}

fn mismatch(
    pin: &MappedPin<impl Display>,
    chip: &ChipInfo,
    why: &str,
    cure: &str,
) -> ConfigDiagnostic {
    let cause = format!("{} is {}, but {chip} {why}.", pin.signal, pin.line_name());
    ConfigDiagnostic::at(pin.line, cause, cure)
}
