//! The options that the daemon and its tools share, and what they choose.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;

use crate::config::{self, Config};
use crate::dbus::location::BusChoice;
use crate::gpio::clock::SharedClock;
use crate::gpio::{self, GpioHost};
use crate::panel::Hardware;
use crate::program::{self, ProgramError};
use crate::sim::{Fault, Module, Simulator};

/// Fixed, so that a simulated panel always powers up with the same garbage.
const SEED: u64 = 0x0108;

#[derive(Args)]
pub struct Options {
    /// The pin map [default: /etc/ks0108d/config.toml; with --simulate, a built-in one]
    #[arg(long, global = true, value_name = "FILE")]
    config: Option<PathBuf>,
    /// The bus to serve on [default: system; with --simulate, session]
    #[arg(long)]
    bus: Option<BusChoice>,
    /// Drive a simulated panel, and show it if this is a terminal
    #[arg(long, global = true)]
    pub simulate: bool,
    /// Record every change of the lines
    #[arg(long, global = true, value_name = "FILE.vcd")]
    trace: Option<PathBuf>,
    /// Give the simulated panel a fault, such as open:db2, dead:1 or selects:01,10
    #[arg(long, global = true, requires = "simulate")]
    fault: Vec<Fault>,
    /// What each simulated GPIO call takes: 1150ns on a Pi 4, 16500ns on a Zero
    #[arg(long, global = true, requires = "simulate")]
    #[arg(value_name = "TIME", value_parser = parse_call_cost)]
    call_cost: Option<Duration>,
    /// Log more
    #[arg(long, short, global = true)]
    pub verbose: bool,
}

fn parse_call_cost(text: &str) -> Result<Duration, &'static str> {
    humantime::parse_duration(text)
        .ok()
        .filter(|cost| *cost <= Duration::from_millis(1))
        .ok_or("write a time of at most 1ms, such as 1150ns")
}

impl Options {
    pub fn config(&self) -> Result<Config, ProgramError> {
        let mut config = match &self.config {
            Some(path) => Config::load(path),
            None if self.simulate => Config::built_in(),
            None => Config::load(Path::new(config::DEFAULT_PATH)),
        }?;
        if let Some(host) = self.host() {
            gpio::identify(host, &mut config);
        }
        Ok(config)
    }

    /// The D-Bus to serve on.
    pub fn dbus(&self) -> BusChoice {
        let usual = if self.simulate {
            BusChoice::Session
        } else {
            BusChoice::System
        };
        self.bus.unwrap_or(usual)
    }

    /// The tools share the daemon's options, and need only some of them.
    pub fn warn_of_idle(&self, drives_lines: bool) {
        program::warn_of_idle(
            "--bus",
            self.bus.is_some(),
            "on this command, which serves nothing",
        );
        if drives_lines {
            return;
        }
        for (option, is_given) in [
            ("--trace", self.trace.is_some()),
            ("--fault", !self.fault.is_empty()),
            ("--call-cost", self.call_cost.is_some()),
        ] {
            program::warn_of_idle(option, is_given, "on this command, which drives no line");
        }
    }

    /// A simulation does not look at this machine's chips.
    pub fn host(&self) -> Option<&'static dyn GpioHost> {
        (!self.simulate).then_some(&gpio::Kernel)
    }

    pub fn hardware(&self, config: &Config, clock: SharedClock) -> Result<Hardware, ProgramError> {
        let simulator = self.simulate.then(|| self.simulator(config, clock.clone()));
        let mut hardware = Hardware::new(clock, simulator);
        if let Some(path) = &self.trace {
            hardware.trace_to(path, config)?;
        }
        Ok(hardware)
    }

    fn simulator(&self, config: &Config, clock: SharedClock) -> Simulator {
        let call_cost = self.call_cost.unwrap_or_default();
        let module = Module::new(config.selects.patterns(), config.glass_width, SEED);
        let simulator = Simulator::new(module, clock, call_cost);
        for fault in &self.fault {
            simulator.module().inject(fault.clone());
        }
        simulator
    }
}
