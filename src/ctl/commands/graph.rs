//! `ks0108ctl graph`.

use super::Run;
use crate::ctl::arguments::series::series;
use crate::ctl::arguments::{AreaArgs, RangeOptions, ReadingOptions};
use crate::ctl::client::Client;
use crate::ctl::input;
use crate::ctl::pipe::{Gauge, GaugeHistory, read_argument};
use crate::program::{self, Exit, ProgramError};
use crate::readings::Notation;
use crate::request::limits;

/// Draw a series of values, scaled to fit unless a range is given
#[derive(clap::Args)]
pub struct Graph {
    #[command(flatten)]
    area: AreaArgs,
    /// Oldest first; null leaves a gap [default: each line of standard input]
    #[arg(value_parser = input::text())]
    values: Vec<String>,
    /// How to show the values
    #[arg(long, value_parser = ["line", "columns"])]
    style: Option<String>,
    /// Spread any number of values over the box, and keep spikes [default: drop the oldest]
    #[arg(long)]
    fit: bool,
    #[command(flatten)]
    range: RangeOptions,
    #[command(flatten)]
    reading: ReadingOptions,
}

impl Run for Graph {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        let entry = self
            .area
            .entry("graph")
            .maybe("style", self.style)
            .maybe("fit", self.fit.then_some(true));
        let notation = self.range.notation();
        let entry = self.range.add_to(entry)?;
        if self.values.is_empty() {
            let room = i64::from(self.area.width).clamp(1, limits::GRAPH_VALUES) as usize;
            let history = Some(match self.fit {
                true => GaugeHistory::of_all(),
                false => GaugeHistory::of_newest(room),
            });
            let gauge = Gauge {
                entry,
                notation,
                history,
            };
            return gauge.follow(client, self.reading).await;
        }
        self.reading.warn_of_idle_stale("without a pipe");
        let values = read_values(&self.values, self.reading.field.as_ref(), notation)?;
        let entry = entry.with("values", values);
        client.show(&[entry.allowing_gaps()]).await
    }
}

/// The values in all arguments, with a NaN for each gap. Warns of the first that is in doubt.
fn read_values(
    arguments: &[String],
    field: Option<&String>,
    notation: Notation,
) -> Result<Vec<f64>, ProgramError> {
    let (mut values, mut doubt) = (Vec::new(), None);
    for argument in arguments {
        // The commas of an object separate its fields, which are no series.
        if field.is_some() || argument.trim_start().starts_with('{') {
            for record in records_in(argument) {
                values.push(read_argument(record, field.cloned(), notation)?);
            }
            continue;
        }
        let read = series(argument, notation).map_err(|why| Exit::CommandLine.because(why))?;
        values.extend(read.values);
        doubt = doubt.or(read.doubt);
    }
    doubt.into_iter().for_each(program::warn);
    let numbers = values.into_iter().map(|value| value.unwrap_or(f64::NAN));
    Ok(numbers.collect())
}

/// `"$(cat log.jsonl)"` is one object a line. Anything else is one record.
fn records_in(argument: &str) -> Vec<&str> {
    let lines: Vec<&str> = argument.trim().lines().collect();
    let is_object = |line: &&str| line.starts_with('{') && line.ends_with('}');
    if !lines.is_empty() && lines.iter().all(is_object) {
        lines
    } else {
        vec![argument]
    }
}
