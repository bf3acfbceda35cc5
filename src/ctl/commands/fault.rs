//! `ks0108ctl fault`.

use super::Run;
use crate::ctl::client::Client;
use crate::dbus::interfaces::simulator::Inject;
use crate::dbus::paths::SIMULATOR_PATH;
use crate::program::ProgramError;

/// Give the simulated panel a fault, such as noise, dead:2 or open:db2; repair ends them
#[derive(clap::Args)]
pub struct Fault {
    fault: String,
}

impl Run for Fault {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        client
            .call(SIMULATOR_PATH, Inject { fault: self.fault })
            .await
    }
}
