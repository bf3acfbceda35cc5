//! Getting the buttons' lines. One that cannot be had is only warned of, so the panel stays up.

use std::io::{self, ErrorKind};

use crate::buttons::Contact;
use crate::config::{Config, ConfigDiagnostic, MappedPin, UapiChoice};
use crate::gpio::{self, GpioHost, LocatedPin, Pull, Uapi, WatchedLine};
use crate::program::ProgramError;
use crate::sim::Switches;

/// A contact, and the line that it is on.
pub type WatchedContact = (Contact, Box<dyn WatchedLine>);

/// The lines that could be had, and a warning for whatever went wrong.
pub fn watch_buttons(host: &dyn GpioHost, config: &Config) -> (Vec<WatchedContact>, Vec<String>) {
    let mut inputs = Vec::new();
    let mut warnings = Vec::new();
    for pin in &config.buttons.pins {
        let line = locate_button(host, config, pin);
        match line.and_then(|line| watch(host, config, &line, &mut warnings)) {
            Ok(watch) => inputs.push((pin.signal, watch)),
            Err(why) => warnings.push(format!(
                "{why}\nUntil that is mended and the pin map reloaded, {} does nothing.",
                pin.signal
            )),
        }
    }
    (inputs, warnings)
}

/// A button's line, if it exists and is not the panel's or another program's. An error is a whole
/// message.
pub fn locate_button(
    host: &dyn GpioHost,
    config: &Config,
    pin: &MappedPin<Contact>,
) -> Result<LocatedPin<MappedPin<Contact>>, String> {
    let mut found = gpio::locate_pins(host, config, std::slice::from_ref(pin))
        .map_err(|why| ProgramError::from(why).message)?;
    let line = found.remove(0);
    let panel = gpio::locate(host, config).unwrap_or_default();
    let is_same =
        |other: &&LocatedPin| other.chip.path == line.chip.path && other.offset == line.offset;
    let mistake = match panel.iter().find(is_same) {
        Some(other) => {
            let cause = format!(
                "{} and {} are both line {} of {}.",
                pin.signal, other.pin.signal, line.offset, line.chip
            );
            Some(ConfigDiagnostic::at(
                pin.line,
                cause,
                "Move the button to a line of its own.",
            ))
        }
        // `check` runs beside the daemon that holds them.
        None if line.is_held_by_ks0108d() => None,
        None => line.conflict(),
    };
    match mistake {
        Some(mistake) => Err(mistake.in_file(&config.file)),
        None => Ok(line),
    }
}

/// These contacts of the simulator, wired as `config` says.
pub fn watch_simulated(
    switches: &Switches,
    config: &Config,
    contacts: impl Iterator<Item = Contact>,
) -> Vec<WatchedContact> {
    let uapi = if config.read_back || config.api == UapiChoice::V2 {
        Uapi::V2
    } else {
        Uapi::V1
    };
    let connect = |contact: Contact| {
        let line = switches.connect(contact.name(), pull(config), uapi);
        Some((contact, line.ok()?))
    };
    contacts.filter_map(connect).collect()
}

fn pull(config: &Config) -> Pull {
    if config.buttons.active_low {
        Pull::Up
    } else {
        Pull::Down
    }
}

fn watch(
    host: &dyn GpioHost,
    config: &Config,
    line: &LocatedPin<MappedPin<Contact>>,
    warnings: &mut Vec<String>,
) -> Result<Box<dyn WatchedLine>, String> {
    let (signal, place) = (line.pin.signal, line.pin.line_name());
    let report = |cause: String, cure: &str| {
        ConfigDiagnostic::at(line.pin.line, cause, cure).in_file(&config.file)
    };
    let rail = if config.buttons.active_low {
        "3.3 V"
    } else {
        "ground"
    };
    let resistor = format!("A resistor is needed: 10 kΩ from the line to {rail}.");
    let cannot_watch = |error: io::Error| {
        let cure =
            "Use a line that is free and can interrupt; an expander needs its interrupt wired.";
        report(
            format!("{signal} is {place}, whose edges cannot be had: {error}."),
            cure,
        )
    };

    let mut watch = match line.watch(host, Some(pull(config))) {
        Err(error)
            if matches!(
                error.kind(),
                ErrorKind::InvalidInput | ErrorKind::Unsupported
            ) =>
        {
            let unpulled = line.watch(host, None).map_err(cannot_watch)?;
            warnings.push(report(
                format!("this kernel cannot set the pull of {signal}."),
                &resistor,
            ));
            return Ok(unpulled);
        }
        outcome => outcome.map_err(cannot_watch)?,
    };
    // A chip without pulls takes the request in silence. An encoder may well rest closed.
    let is_closed = watch.is_high().map_err(cannot_watch)? != config.buttons.active_low;
    if is_closed && matches!(signal, Contact::Button(_)) {
        let cure = format!(
            "Check active_low in [buttons]. Or else the chip cannot set a pull. {resistor}"
        );
        warnings.push(report(format!("{signal} reads as pressed already."), &cure));
    }
    Ok(watch)
}
