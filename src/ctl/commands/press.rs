//! `ks0108ctl press`.

use super::Run;
use crate::ctl::client::Client;
use crate::dbus::interfaces::display::PressButton;
use crate::program::ProgramError;

/// Act as a press of a button, whether or not the pin map has it
#[derive(clap::Args)]
pub struct Press {
    /// up, down, left, right, enter, back, enter-long or back-long
    name: String,
}

impl Run for Press {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        client.ask(PressButton { name: self.name }).await?;
        client.sync().await
    }
}
