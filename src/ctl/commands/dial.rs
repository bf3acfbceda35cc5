//! `ks0108ctl dial`.

use super::Run;
use crate::ctl::arguments::{Area, Range};
use crate::ctl::client::Client;
use crate::ctl::readings;
use crate::program::ProgramError;

/// Draw a needle gauge for a value, by default from 0 to 100
#[derive(clap::Args)]
pub struct Dial {
    #[command(flatten)]
    area: Area,
    /// Such as 73% or temp=51.1 [default: each line of standard input]
    #[arg(value_parser = readings::argument)]
    value: Option<f64>,
    #[command(flatten)]
    range: Range,
}

impl Run for Dial {
    fn run(self, client: &mut Client) -> Result<(), ProgramError> {
        let entry = self.range.add_to(self.area.entry("dial"));
        readings::show_or_follow(client, entry, self.value)
    }
}
