//! `ks0108ctl clear`.

use super::Run;
use crate::ctl::client::Client;
use crate::program::ProgramError;
use crate::request::Entry;

/// Turn every dot off
#[derive(clap::Args)]
pub struct Clear {}

impl Run for Clear {
    fn run(self, client: &mut Client) -> Result<(), ProgramError> {
        client.show(&[Entry::new("clear")])
    }
}
