//! `ks0108ctl clear`.

use super::Run;
use crate::ctl::client::Client;
use crate::program::ProgramError;
use crate::request::Entry;

/// Turn every dot off
#[derive(clap::Args)]
pub struct Clear {}

impl Run for Clear {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        client.show(&[Entry::new("clear")]).await
    }
}
