//! `ks0108d`: its command line, and what each subcommand starts.

mod connect;
mod example;
mod keys;
mod log_writer;
mod logging;
mod options;
mod private_dbus;
mod render;
mod run;
mod scene_setup;
mod state_file;
mod systemd;
mod viewer;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use self::options::Options;
use crate::bringup;
use crate::gpio::{Kernel, clock};
use crate::program::{self, ProgramError, manual};

/// Drive a KS0108 graphic LCD from GPIO lines, and let other programs draw on it over D-Bus
#[derive(Parser)]
#[command(
    name = "ks0108d",
    version,
    after_help = "To try it without a panel: ks0108d --simulate"
)]
struct CommandLine {
    #[command(flatten)]
    options: Options,
    #[command(subcommand)]
    tool: Option<Tool>,
}

#[derive(Subcommand)]
enum Tool {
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

/// Runs `ks0108d` with this process's arguments. Any error has been logged when it returns.
pub fn main() -> ExitCode {
    let CommandLine { options, tool } =
        CommandLine::try_parse().unwrap_or_else(|error| program::exit_with_usage(error));
    let log = logging::start(options.verbose, tool.is_some());
    let outcome = match tool {
        Some(tool) => run_tool(tool, &options),
        None => run::run(&options, &log),
    };
    let code = match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            tracing::error!("{error}");
            ExitCode::from(error.exit as u8)
        }
    };
    log.finish();
    code
}

fn run_tool(tool: Tool, options: &Options) -> Result<(), ProgramError> {
    let drives_lines = matches!(tool, Tool::Probe);
    options.warn_of_idle(drives_lines);
    match tool {
        Tool::Check => program::output(bringup::check(&Kernel, &options.config()?)?),
        Tool::Wiring { svg } => bringup::wiring(&options.config()?, svg.as_deref()),
        Tool::Probe => probe(options),
        Tool::Manual { folder } => manual::write(CommandLine::command(), &folder),
    }
}

fn probe(options: &Options) -> Result<(), ProgramError> {
    // A simulated panel is measured in simulated time, which this machine's load cannot blur.
    let clock = if options.simulate {
        clock::simulated()
    } else {
        clock::real()
    };
    let config = options.config()?;
    let hardware = options.hardware(&config, clock)?;
    bringup::probe(&hardware, &config)
}
