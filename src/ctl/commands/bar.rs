//! `ks0108ctl bar`.

use super::Run;
use crate::ctl::client::Client;
use crate::ctl::options::{Area, Range};
use crate::program::ProgramError;

/// Draw a bar for a value, by default from 0 to 100
#[derive(clap::Args)]
pub struct Bar {
    #[command(flatten)]
    area: Area,
    value: f64,
    /// Fill upwards [default: if it is taller than wide]
    #[arg(long)]
    vertical: bool,
    #[command(flatten)]
    range: Range,
}

impl Run for Bar {
    fn run(self, client: &mut Client) -> Result<(), ProgramError> {
        let entry = self
            .area
            .entry("bar")
            .with("value", self.value)
            .maybe("vertical", self.vertical.then_some(true));
        client.show(&[self.range.add_to(entry)])
    }
}
