//! Where the lines come from: the kernel or the simulator, with or without a trace.

use std::io;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use crate::config::{Config, PwmOutput, Signal};
use crate::gpio::clock::SharedClock;
use crate::gpio::{
    Counted, Host, Kernel, Lines, Trace, {self},
};
use crate::ks0108::{Driver, Frame, idle_levels, request_groups};
use crate::panel::Wanted;
use crate::program::{Exit, ProgramError};
use crate::sim::{
    Simulator, {self},
};
use crate::{backlight, wording};

pub struct Hardware {
    pub clock: SharedClock,
    pub simulator: Option<Simulator>,
    pub calls: Arc<AtomicU64>,
    /// Where the lines are, unless there is a simulator.
    pub host: Box<dyn Host + Send>,
    trace: Option<Trace>,
}

/// Held lines, and what drives them.
pub struct Link {
    pub driver: Driver,
    pwm: Option<backlight::Channel>,
}

impl Hardware {
    pub fn new(clock: SharedClock, simulator: Option<Simulator>) -> Self {
        Self {
            clock,
            simulator,
            calls: Arc::default(),
            host: Box::new(Kernel),
            trace: None,
        }
    }

    pub fn trace_to(&mut self, path: &Path, config: &Config) -> Result<(), ProgramError> {
        let trace = Trace::create(path, &names(config), self.clock.clone()).map_err(|error| {
            Exit::CannotCreate.because(format!(
                "Cannot write the trace to {}: {error}.\nChoose a folder that you may write to.",
                wording::path(path)
            ))
        })?;
        self.trace = Some(trace);
        Ok(())
    }

    pub fn flush_trace(&self) {
        self.trace.iter().for_each(Trace::flush);
    }

    /// The map's lines, at their idle levels.
    pub fn lines(&self, config: &Config) -> Result<Box<dyn Lines>, ProgramError> {
        let levels = idle_levels(config);
        let lines = match &self.simulator {
            None => gpio::claim(
                &*self.host,
                config,
                &request_groups(config),
                levels,
                &self.calls,
            )?,
            Some(simulator) => {
                simulator.module().fit(config.selects.patterns());
                let wires = simulator.connect(
                    config
                        .pins
                        .iter()
                        .map(|pin| simulated_pin(pin.signal))
                        .collect(),
                    levels,
                );
                let wires = wires.map_err(|error| {
                    Exit::Unavailable
                        .because(format!("Cannot use the simulated GPIO chip: {error}."))
                })?;
                Box::new(Counted::new(wires, self.calls.clone()))
            }
        };
        Ok(match &self.trace {
            Some(trace) => trace.watch(lines, &names(config), levels),
            None => lines,
        })
    }

    pub fn driver(&self, config: &Config) -> Result<Driver, ProgramError> {
        Ok(Driver::new(self.lines(config)?, self.clock.clone(), config))
    }

    pub fn link(&self, config: &Config) -> Result<Link, ProgramError> {
        // A simulation must not dim a real backlight, unless its folder is spelled out.
        let is_meant = |output: &PwmOutput| {
            self.simulator.is_none()
                || matches!(output, PwmOutput::Device(folder, _) if folder.starts_with('/'))
        };
        let pwm = config
            .backlight
            .pwm
            .as_ref()
            .filter(|pwm| is_meant(&pwm.output));
        Ok(Link {
            driver: self.driver(config)?,
            pwm: pwm
                .map(|pwm| backlight::Channel::open(Path::new(backlight::SYSFS), pwm))
                .transpose()?,
        })
    }
}

impl Link {
    pub fn show(&mut self, wanted: &Wanted, config: &Config) -> io::Result<()> {
        self.driver
            .show(&Frame::new(&wanted.picture, config), wanted.power)?;
        let active_low = config.backlight.active_low;
        match &mut self.pwm {
            Some(channel) => channel.set(if active_low {
                100 - wanted.backlight
            } else {
                wanted.backlight
            }),
            None => self
                .driver
                .bus
                .set_backlight_line((wanted.backlight > 0) != active_low),
        }
    }
}

fn names(config: &Config) -> Vec<String> {
    config
        .pins
        .iter()
        .map(|pin| pin.signal.to_string())
        .collect()
}

fn simulated_pin(signal: Signal) -> sim::Pin {
    match signal {
        Signal::Enable => sim::Pin::E,
        Signal::ReadWrite => sim::Pin::Rw,
        Signal::RegisterSelect => sim::Pin::Rs,
        Signal::Select(index) => sim::Pin::Cs(index + 1),
        Signal::Reset => sim::Pin::Reset,
        Signal::Backlight => sim::Pin::Backlight,
        Signal::Data(bit) => sim::Pin::Db(bit),
    }
}
