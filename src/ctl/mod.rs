//! `ks0108ctl`, the client. It reaches the daemon only over D-Bus.

mod arguments;
mod blueprint;
mod client;
mod command_line;
mod commands;
mod input;
mod lines;
mod picture;
mod pump;
mod readings;
mod session;

use std::process::ExitCode;

use self::client::Client;
use self::command_line::{Action, Cli};
use self::commands::Run;
use crate::program::{self, ProgramError, manual};

/// The whole program.
pub fn main() -> ExitCode {
    let cli = command_line::parse().unwrap_or_else(|error| error.exit());
    program::report(run(cli))
}

fn run(cli: Cli) -> Result<(), ProgramError> {
    match cli.action {
        Action::Manual { folder } => manual::write(command_line::command(), &folder),
        Action::RenderSvg(renderer) => renderer.run(),
        Action::Call(subcommand) => subcommand.run(&mut Client::connect(cli.bus, cli.layer)?),
    }
}
