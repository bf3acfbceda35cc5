//! `ks0108ctl bar`.

use super::Run;
use crate::ctl::arguments::{Area, Range};
use crate::ctl::client::Client;
use crate::ctl::pipe::gauge;
use crate::program::ProgramError;
use crate::readings::number;

/// Draw a bar for a value, by default from 0 to 100
#[derive(clap::Args)]
pub struct Bar {
    #[command(flatten)]
    area: Area,
    /// Such as 73% or temp=51.1 [default: each line of standard input]
    #[arg(value_parser = number::argument)]
    value: Option<f64>,
    /// Fill upwards [default: if it is taller than wide]
    #[arg(long)]
    vertical: bool,
    #[command(flatten)]
    range: Range,
}

impl Run for Bar {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        let entry = self
            .area
            .entry("bar")
            .maybe("vertical", self.vertical.then_some(true));
        gauge::show_or_follow(client, self.range.add_to(entry), self.value).await
    }
}
