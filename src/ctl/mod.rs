//! `ks0108ctl`, the client. It reaches the daemon only over D-Bus.

mod arguments;
mod arranging;
mod broker;
mod client;
mod command_line;
mod commands;
mod input;
mod menu;
mod picture;
mod pipe;
mod session;
mod sources;

use std::process::ExitCode;

use tokio::task::LocalSet;

use self::client::Client;
use self::command_line::{Action, Cli};
#[cfg(any(test, feature = "fuzzing"))]
pub(crate) use self::picture::xbm::decode as decode_xbm;
use crate::program::{self, ProgramError, manual};

/// The whole program.
pub fn main() -> ExitCode {
    let cli = command_line::parse().unwrap_or_else(|error| program::exit_with_usage(error));
    program::report(run(cli))
}

fn run(cli: Cli) -> Result<(), ProgramError> {
    match cli.action {
        Action::Manual { folder } => manual::write(command_line::command(), &folder),
        Action::RenderSvg(renderer) => renderer.run(),
        Action::RenderPicture(renderer) => renderer.run(),
        Action::Call(subcommand) => {
            let client = Client::new(cli.bus, cli.layer);
            let runtime = program::runtime()?;
            let outcome = LocalSet::new().block_on(&runtime, subcommand.carry_out(client));
            // A read that hangs must not keep the program from ending.
            runtime.shutdown_background();
            outcome
        }
    }
}
