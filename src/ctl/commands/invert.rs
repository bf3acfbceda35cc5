//! `ks0108ctl invert`.

use super::Run;
use crate::ctl::arguments::Switch;
use crate::ctl::client::Client;
use crate::dbus::interfaces::display::Setting;
use crate::program::ProgramError;

/// Swap dark and light
#[derive(clap::Args)]
pub struct Invert {
    state: Switch,
}

impl Run for Invert {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        client
            .set(Setting::Inverted, self.state == Switch::On)
            .await?;
        client.sync().await
    }
}
