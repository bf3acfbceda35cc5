//! `ks0108d`: its command line, and what each subcommand starts.

mod connect;
mod logging;
mod private_dbus;
mod run;
mod store;
mod systemd;
mod viewer;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use clap::{Args, CommandFactory, Parser, Subcommand};

use crate::config::{
    Config, {self},
};
use crate::dbus::location;
use crate::gpio::Host;
use crate::gpio::clock::{
    SharedClock, {self},
};
use crate::panel::Hardware;
use crate::program::{
    ProgramError, manual, {self},
};
use crate::sim::{Fault, Simulator};
use crate::{bringup, gpio};

/// Drive a KS0108 graphic LCD from GPIO lines, and let other programs draw on it over D-Bus
#[derive(Parser)]
#[command(
    name = "ks0108d",
    version,
    after_help = "To try it without a panel: ks0108d --simulate"
)]
struct Cli {
    #[command(flatten)]
    options: Options,
    #[command(subcommand)]
    action: Option<Action>,
}

#[derive(Args)]
struct Options {
    /// The pin map [default: /etc/ks0108d/config.toml; with --simulate, a built-in one]
    #[arg(long, global = true, value_name = "FILE")]
    config: Option<PathBuf>,
    /// The bus to serve on [default: system; with --simulate, session]
    #[arg(long)]
    bus: Option<location::Choice>,
    /// Drive a simulated panel, and show it if this is a terminal
    #[arg(long, global = true)]
    simulate: bool,
    /// Record every change of the lines
    #[arg(long, global = true, value_name = "FILE.vcd")]
    trace: Option<PathBuf>,
    /// Give the simulated panel a fault, such as open:db2, dead:1 or selects:01,10
    #[arg(long, global = true, requires = "simulate")]
    fault: Vec<Fault>,
    /// What each simulated GPIO call takes: 1150ns on a Pi 4, 16500ns on a Zero
    #[arg(long, global = true, requires = "simulate", value_name = "TIME", value_parser = parse_call_cost)]
    call_cost: Option<Duration>,
    /// Log more
    #[arg(long, short, global = true)]
    verbose: bool,
}

#[derive(Subcommand)]
enum Action {
    /// Validate the pin map and inspect its lines, without driving any
    Check,
    /// Show what to connect to what
    Wiring {
        /// Draw it as an SVG picture, too
        #[arg(long, value_name = "FILE.svg")]
        svg: Option<PathBuf>,
    },
    /// Find wiring faults; the service must be stopped
    Probe,
    /// Write the man pages and shell completions
    #[command(hide = true)]
    Manual { folder: PathBuf },
}

fn parse_call_cost(text: &str) -> Result<Duration, &'static str> {
    humantime::parse_duration(text)
        .ok()
        .filter(|cost| *cost <= Duration::from_millis(1))
        .ok_or("write a time of at most 1ms, such as 1150ns")
}

impl Options {
    fn config(&self) -> Result<Config, ProgramError> {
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

    /// The tools share the daemon's options, and need only some of them.
    fn warn_of_idle(&self, action: &Action) {
        program::warn_of_idle(
            "--bus",
            self.bus.is_some(),
            "on this command, which serves nothing",
        );
        if !matches!(action, Action::Probe) {
            for (option, is_given) in [
                ("--trace", self.trace.is_some()),
                ("--fault", !self.fault.is_empty()),
                ("--call-cost", self.call_cost.is_some()),
            ] {
                program::warn_of_idle(option, is_given, "on this command, which drives no line");
            }
        }
    }

    /// A simulation does not look at this machine's chips.
    fn host(&self) -> Option<&'static dyn Host> {
        (!self.simulate).then_some(&gpio::Kernel)
    }

    fn hardware(&self, config: &Config, clock: SharedClock) -> Result<Hardware, ProgramError> {
        let simulator = self.simulate.then(|| {
            let simulator = Simulator::new(
                config.selects.patterns(),
                clock.clone(),
                self.call_cost.unwrap_or_default(),
                0x0108,
            );
            self.fault
                .iter()
                .for_each(|fault| simulator.module().inject(fault.clone()));
            simulator
        });
        let mut hardware = Hardware::new(clock, simulator);
        self.trace
            .iter()
            .try_for_each(|path| hardware.trace_to(path, config))?;
        Ok(hardware)
    }
}

pub fn main() -> ExitCode {
    let Cli { options, action } = Cli::parse();
    let log = logging::start(options.verbose);
    if let Some(action) = &action {
        options.warn_of_idle(action);
    }
    let outcome = match action {
        None => run::run(&options, &log),
        Some(Action::Check) => options
            .config()
            .and_then(|config| bringup::check(&gpio::Kernel, &config))
            .and_then(program::output),
        Some(Action::Wiring { svg }) => options
            .config()
            .and_then(|config| bringup::wiring(&config, svg.as_deref())),
        Some(Action::Probe) => {
            // A simulated panel is measured in simulated time, which this machine's load cannot
            // blur.
            let clock = if options.simulate {
                clock::simulated()
            } else {
                clock::real()
            };
            options
                .config()
                .and_then(|config| bringup::probe(&options.hardware(&config, clock)?, &config))
        }
        Some(Action::Manual { folder }) => manual::write(Cli::command(), &folder),
    };
    outcome.map_or_else(
        |failure| {
            tracing::error!("{failure}");
            ExitCode::from(failure.exit as u8)
        },
        |()| ExitCode::SUCCESS,
    )
}
