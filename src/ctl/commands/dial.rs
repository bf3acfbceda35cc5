//! `ks0108ctl dial`.

use super::Run;
use crate::ctl::arguments::{AreaArgs, RangeOptions, ReadingOptions};
use crate::ctl::client::Client;
use crate::ctl::input;
use crate::ctl::pipe::Gauge;
use crate::program::ProgramError;

/// Draw a needle gauge for a value, by default from 0 to 100
#[derive(clap::Args)]
pub struct Dial {
    #[command(flatten)]
    area: AreaArgs,
    /// Such as 73% or temp=51.1, or null for no reading [default: each line of standard input]
    #[arg(value_parser = input::text())]
    value: Option<String>,
    #[command(flatten)]
    range: RangeOptions,
    #[command(flatten)]
    reading: ReadingOptions,
}

impl Run for Dial {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        let gauge = Gauge {
            notation: self.range.notation(),
            entry: self.range.add_to(self.area.entry("dial"))?,
            history: None,
        };
        gauge.show_or_follow(client, self.value, self.reading).await
    }
}
