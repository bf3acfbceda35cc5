//! `ks0108ctl refresh`.

use super::Run;
use crate::ctl::client::Client;
use crate::dbus::interfaces::display;
use crate::program::ProgramError;

/// Initialise the panel again, and repaint it
#[derive(clap::Args)]
pub struct Refresh {}

impl Run for Refresh {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        client.ask(display::Refresh {}).await?;
        client.sync().await
    }
}
