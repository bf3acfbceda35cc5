//! `ks0108ctl graph`.

use super::Run;
use crate::ctl::client::Client;
use crate::ctl::options::{Area, Range};
use crate::program::ProgramError;

/// Draw a series of values, scaled to fit unless a range is given
#[derive(clap::Args)]
pub struct Graph {
    #[command(flatten)]
    area: Area,
    /// Oldest first
    #[arg(required = true, value_delimiter = ',')]
    values: Vec<f64>,
    /// How to show the values
    #[arg(long, value_parser = ["line", "columns"])]
    style: Option<String>,
    #[command(flatten)]
    range: Range,
}

impl Run for Graph {
    fn run(self, client: &mut Client) -> Result<(), ProgramError> {
        let entry = self
            .area
            .entry("graph")
            .with("values", self.values)
            .maybe("style", self.style);
        client.show(&[self.range.add_to(entry)])
    }
}
