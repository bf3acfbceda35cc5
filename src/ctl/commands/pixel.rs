//! `ks0108ctl pixel`.

use super::Run;
use crate::ctl::arguments::{InkOption, PositionArgs};
use crate::ctl::client::Client;
use crate::program::ProgramError;

/// Set one dot
#[derive(clap::Args)]
pub struct Pixel {
    #[command(flatten)]
    at: PositionArgs,
    #[command(flatten)]
    ink: InkOption,
}

impl Run for Pixel {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        let entry = self.at.entry("pixel");
        client.show(&[self.ink.add_to(entry)]).await
    }
}
