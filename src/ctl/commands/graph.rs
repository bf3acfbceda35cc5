//! `ks0108ctl graph`.

use super::Run;
use crate::ctl::arguments::series::{self, Series};
use crate::ctl::arguments::{Area, Range};
use crate::ctl::client::Client;
use crate::ctl::pipe::gauge;
use crate::program::ProgramError;
use crate::request::limits;

/// Draw a series of values, scaled to fit unless a range is given
#[derive(clap::Args)]
pub struct Graph {
    #[command(flatten)]
    area: Area,
    /// Oldest first; null leaves a gap [default: each line of standard input]
    #[arg(value_parser = series::series)]
    values: Vec<Series>,
    /// How to show the values
    #[arg(long, value_parser = ["line", "columns"])]
    style: Option<String>,
    #[command(flatten)]
    range: Range,
}

impl Run for Graph {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        let entry = self.area.entry("graph").maybe("style", self.style);
        let entry = self.range.add_to(entry);
        if self.values.is_empty() {
            let room = i64::from(self.area.width).clamp(1, limits::GRAPH_VALUES) as usize;
            return gauge::follow(client, room, move |newest| {
                entry.clone().with("values", newest.to_vec())
            })
            .await;
        }
        client
            .show(&[series::with_values(entry, self.values)])
            .await
    }
}
