//! `ks0108ctl sync`.

use super::Run;
use crate::ctl::client::Client;
use crate::program::ProgramError;

/// Wait until everything drawn so far is on the glass
#[derive(clap::Args)]
pub struct Sync {}

impl Run for Sync {
    fn run(self, client: &mut Client) -> Result<(), ProgramError> {
        client.sync()
    }
}
