//! `ks0108ctl fonts`.

use super::Run;
use crate::ctl::client::Client;
use crate::program;
use crate::program::ProgramError;

/// List the fonts
#[derive(clap::Args)]
pub struct Fonts {}

impl Run for Fonts {
    fn run(self, client: &mut Client) -> Result<(), ProgramError> {
        program::output_lines(client.display()?.fonts.iter())
    }
}
