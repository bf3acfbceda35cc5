//! `ks0108ctl bar`.

use super::Run;
use crate::ctl::arguments::{AreaArgs, RangeOptions, ReadingOptions};
use crate::ctl::client::Client;
use crate::ctl::input;
use crate::ctl::pipe::Gauge;
use crate::program::ProgramError;
use crate::readings::Notation;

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
        let (notation, value) = match self.range.has_no_length() {
            // Players print all sorts of things as the position in a stream, or nothing.
            true => (Notation::Either, self.value.map(|_| "0".into())),
            false => (self.range.notation(), self.value),
        };
        let field = self
            .reading
            .field
            .filter(|_| value.is_none() || notation != Notation::Either);
        let gauge = Gauge {
            notation,
            entry: self.range.add_to(entry)?,
            history: None,
        };
        let options = ReadingOptions {
            field,
            ..self.reading
        };
        gauge.show_or_follow(client, value, options).await
    }
}
