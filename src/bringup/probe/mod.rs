//! `ks0108d probe`: finding wiring faults, by reading the panel or by asking the user.

mod by_eye;
mod by_reading;
mod data_lines;
mod interruption;
mod selects;

use std::io;

use self::interruption::Interruption;
use crate::config::{Config, Signal};
use crate::ks0108::{Driver, mask};
use crate::panel::Hardware;
use crate::program::{
    Exit, ProgramError, {self},
};

struct Probe<'a> {
    hardware: &'a Hardware,
    config: &'a Config,
    interruption: Interruption,
}

impl Probe<'_> {
    /// Lets `work` drive the panel as `trial` describes it, and parks the lines however that ends.
    fn drive<T>(
        &self,
        trial: &Config,
        work: impl FnOnce(&mut Driver) -> io::Result<T>,
    ) -> Result<T, ProgramError> {
        let lines = self.interruption.guard(
            self.hardware.lines(self.config)?,
            mask(self.config, Signal::Enable),
        );
        let mut driver = Driver::new(lines, self.hardware.clock.clone(), trial);
        let outcome = work(&mut driver);
        driver.bus.park().and(outcome).map_err(gpio_failed)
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
    probe.interruption.check()?;
    let faults = faults?;
    faults
        .iter()
        .try_for_each(|fault| say(&format!("FAULT: {fault}")))?;
    if !faults.is_empty() {
        return Err(Exit::Unavailable
            .because("The panel is not sound. Switch off, mend what is listed, and probe again."));
    }
    say(&format!(
        "The {}panel is sound.",
        if hardware.simulator.is_some() {
            "simulated "
        } else {
            ""
        }
    ))
}

fn say(text: &str) -> Result<(), ProgramError> {
    program::output(format!("{text}\n"))
}

fn gpio_failed(error: io::Error) -> ProgramError {
    Exit::Io.because(format!(
        "A GPIO call failed: {error}.\nRun `ks0108d check`."
    ))
}

/// Both ends of a signal's wire: "DB2 (module pin 9, GPIO13, header pin 33)".
fn wire_of(config: &Config, signal: Signal) -> String {
    let wire = super::wiring::wires(config)
        .into_iter()
        .find(|wire| wire.terminal == crate::config::Terminal::Logic(signal));
    let ends = wire.into_iter().flat_map(|wire| {
        [
            wire.number.map(|number| format!("module pin {number}")),
            Some(wire.goes_to),
            wire.header_pin
                .map(|position| format!("header pin {position}")),
        ]
    });
    format!(
        "{} ({})",
        signal.label(),
        ends.flatten().collect::<Vec<_>>().join(", ")
    )
}
