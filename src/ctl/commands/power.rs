//! `ks0108ctl power`.

use super::Run;
use crate::ctl::arguments::Switch;
use crate::ctl::client::Client;
use crate::dbus::interfaces::display::Setting;
use crate::program::ProgramError;

/// Switch the display on or off; the picture is kept
#[derive(clap::Args)]
pub struct Power {
    state: Switch,
}

impl Run for Power {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        client.set(Setting::Power, self.state == Switch::On).await?;
        client.sync().await
    }
}
