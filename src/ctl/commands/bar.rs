//! `ks0108ctl bar`.

use super::Run;
use crate::ctl::arguments::{AreaArgs, RangeOptions, ReadingOptions};
use crate::ctl::client::Client;
use crate::ctl::input;
use crate::ctl::pipe::Gauge;
use crate::program::ProgramError;

/// Draw a bar for a value, by default from 0 to 100
#[derive(clap::Args)]
pub struct Bar {
    #[command(flatten)]
    area: AreaArgs,
    /// Such as 73% or temp=51.1, or null for no reading [default: each line of standard input]
    #[arg(value_parser = input::text())]
    value: Option<String>,
    /// Fill upwards [default: if it is taller than wide]
    #[arg(long)]
    vertical: bool,
    #[command(flatten)]
    range: RangeOptions,
    #[command(flatten)]
    reading: ReadingOptions,
}

impl Run for Bar {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        let entry = self
            .area
            .entry("bar")
            .maybe("vertical", self.vertical.then_some(true));
        let gauge = Gauge {
            notation: self.range.notation(),
            entry: self.range.add_to(entry)?,
            history: None,
        };
        gauge.show_or_follow(client, self.value, self.reading).await
    }
}
