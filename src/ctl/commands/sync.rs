//! `ks0108ctl sync`.

use super::Run;
use crate::ctl::client::Client;
use crate::program;
use crate::program::ProgramError;

/// Wait until everything drawn so far is on the panel
#[derive(clap::Args)]
pub struct Sync {}

impl Run for Sync {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        // A layer that is not there will never be on the glass.
        if let Some(name) = &client.layer
            && let Err(error) = client.layer(name).await
        {
            program::warn(error);
        }
        client.sync().await
    }
}
