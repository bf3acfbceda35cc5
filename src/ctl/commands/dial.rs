//! `ks0108ctl dial`.

use super::Run;
use crate::ctl::arguments::{Area, Range};
use crate::ctl::client::Client;
use crate::ctl::pipe::gauge;
use crate::program::ProgramError;
use crate::readings::number;

/// Draw a needle gauge for a value, by default from 0 to 100
#[derive(clap::Args)]
pub struct Dial {
    #[command(flatten)]
    area: Area,
    /// Such as 73% or temp=51.1 [default: each line of standard input]
    #[arg(value_parser = number::argument)]
    value: Option<f64>,
    #[command(flatten)]
    range: Range,
}

impl Run for Dial {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        let entry = self.range.add_to(self.area.entry("dial"));
        gauge::show_or_follow(client, entry, self.value).await
    }
}
