//! `ks0108ctl dial`.

use super::Run;
use crate::ctl::client::Client;
use crate::ctl::options::{Area, Range};
use crate::program::ProgramError;

/// Draw a needle gauge for a value, by default from 0 to 100
#[derive(clap::Args)]
pub struct Dial {
    #[command(flatten)]
    area: Area,
    /// Where the needle points
    value: f64,
    #[command(flatten)]
    range: Range,
}

impl Run for Dial {
    fn run(self, client: &mut Client) -> Result<(), ProgramError> {
        let entry = self.area.entry("dial").with("value", self.value);
        client.show(&[self.range.add_to(entry)])
    }
}
