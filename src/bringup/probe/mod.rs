//! `ks0108d probe`: finding wiring faults, by reading the panel or by asking the user.

mod by_eye;
mod by_reading;
mod data_lines;
mod interruption;
mod page;
mod selects;

use std::io;

use self::interruption::Interruption;
use crate::config::{Config, PanelSignal, Terminal};
use crate::ks0108::{Driver, mask};
use crate::panel::Hardware;
use crate::program::{Exit, ProgramError};

/// What a test says of a sound panel, or else the faults that it found.
type StageResult = Result<String, Vec<String>>;

struct Probe<'a> {
    hardware: &'a Hardware,
    config: &'a Config,
    interruption: Interruption,
}

impl Probe<'_> {
    fn say(&self, text: &str) -> Result<(), ProgramError> {
        self.interruption.output(format!("{text}\n"))
    }

    /// Lets `work` drive the panel as `trial` describes it, and parks the lines however that ends.
    fn drive<T>(
        &self,
        trial: &Config,
        work: impl FnOnce(&mut Driver) -> io::Result<T>,
    ) -> Result<T, ProgramError> {
        let lines = self.hardware.lines(self.config)?;
        let enable = mask(self.config, PanelSignal::Enable);
        let lines = self.interruption.guard(lines, enable);
        let mut driver = Driver::new(lines, self.hardware.clock.clone(), trial);
        let outcome = work(&mut driver);
        driver.bus.park().map_err(gpio_failed)?;
        outcome.map_err(gpio_failed)
    }
}

/// Succeeds only for a sound panel.
pub fn probe(hardware: &Hardware, config: &Config) -> Result<(), ProgramError> {
    let probe = Probe {
        hardware,
        config,
        interruption: Interruption::listen()?,
    };
    let faults = if config.read_back {
        by_reading::examine(&probe)
    } else {
        by_eye::examine(&probe)
    };
    // A signal comes first: it is the cause of whatever else went wrong.
    probe.interruption.check()?;
    let faults = faults?;
    for fault in &faults {
        probe.say(&format!("FAULT: {fault}"))?;
    }
    if !faults.is_empty() {
        return Err(Exit::Unavailable
            .because("The panel is not sound. Switch off, mend what is listed, and probe again."));
    }
    match hardware.simulator {
        Some(_) => probe.say("The simulated panel is sound."),
        None => probe.say("The panel is sound."),
    }
}

fn gpio_failed(error: io::Error) -> ProgramError {
    Exit::Io.because(format!(
        "A GPIO call failed: {error}.\nRun `ks0108d check`."
    ))
}

/// Both ends of a signal's wire: "DB2 (module pin 9, GPIO13, header pin 33)".
fn wire_of(config: &Config, signal: PanelSignal) -> String {
    let wires = super::wires::module_wires(config);
    let terminal = Terminal::Logic(signal);
    let mut ends = Vec::new();
    if let Some(wire) = wires.into_iter().find(|wire| wire.terminal == terminal) {
        if let Some(number) = wire.number {
            ends.push(format!("module pin {number}"));
        }
        ends.push(wire.goes_to);
        if let Some(position) = wire.header_pin {
            ends.push(format!("header pin {position}"));
        }
    }
    format!("{} ({})", signal.label(), ends.join(", "))
}
