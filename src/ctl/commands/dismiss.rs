//! `ks0108ctl dismiss`.

use super::Run;
use crate::ctl::client::Client;
use crate::dbus::interfaces::display;
use crate::program::ProgramError;

/// Take the current notification down
#[derive(clap::Args)]
pub struct Dismiss {
    /// Those that are queued, too
    #[arg(long)]
    all: bool,
}

impl Run for Dismiss {
    fn run(self, client: &mut Client) -> Result<(), ProgramError> {
        if self.all {
            client.ask(display::DismissAll {})?;
        } else {
            client.ask(display::Dismiss {})?;
        }
        client.sync()
    }
}
