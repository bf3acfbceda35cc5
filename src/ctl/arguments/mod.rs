//! Arguments that several subcommands share. The daemon checks the values, so that there is one set
//! of rules.

pub mod seconds;
pub mod series;

use std::time::Duration;

use clap::{Args, ValueEnum};

use crate::ctl::input;
use crate::program::{self, Exit, ProgramError};
use crate::raster::Rect;
use crate::readings::{Notation, Reading, Unreadable};
use crate::request::Entry;
use crate::wording::{self, quoted};

/// On or off.
#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Switch {
    #[value(alias = "true")]
    On,
    #[value(alias = "false")]
    Off,
}

/// A position on the canvas.
#[derive(Args)]
pub struct PositionArgs {
    /// From the left
    pub x: i32,
    /// From the top
    pub y: i32,
}

/// A rectangle on the canvas.
#[derive(Args)]
pub struct AreaArgs {
    #[command(flatten)]
    pub corner: PositionArgs,
    /// In dots
    pub width: i32,
    /// In dots
    pub height: i32,
}

/// The ink of a shape.
#[derive(Args)]
pub struct InkOption {
    /// What happens to the dots [default: on]
    #[arg(long, value_parser = ["on", "off", "invert"])]
    ink: Option<String>,
}

/// The ink, and the background.
#[derive(Args)]
pub struct InkOptions {
    #[command(flatten)]
    ink: InkOption,
    /// What happens to the dots behind it [default: the opposite of the ink]
    #[arg(long, value_parser = ["on", "off", "none"])]
    background: Option<String>,
}

/// A closed shape's options.
#[derive(Args)]
pub struct ShapeOptions {
    /// Paint the inside, too
    #[arg(long)]
    fill: bool,
    /// Of the outline, in dots; it grows inwards [default: 1]
    #[arg(long)]
    thickness: Option<i32>,
    #[command(flatten)]
    ink: InkOption,
}

/// A gauge's options.
#[derive(Args)]
pub struct RangeOptions {
    /// The value at the empty end
    #[arg(long, value_parser = end_of_range)]
    min: Option<Reading>,
    /// The value at the full end; with one such as 3:45, the values are times too
    #[arg(long, value_parser = end_of_range)]
    max: Option<Reading>,
    #[command(flatten)]
    ink: InkOption,
}

/// How a gauge or a text reads its input.
#[derive(Args)]
pub struct ReadingOptions {
    /// Take this value out of JSON, such as power, ENERGY.Power or cells.0.volts
    #[arg(long, value_name = "PATH", value_parser = input::text())]
    pub field: Option<String>,
    /// Show no reading once the pipe has brought none for this long, such as 90 or 5m, or has ended
    #[arg(long, value_name = "DURATION", value_parser = seconds::parse_duration)]
    pub stale: Option<Duration>,
}

impl ReadingOptions {
    /// For a command that follows no pipe.
    pub fn warn_of_idle_stale(&self, circumstance: &str) {
        program::warn_of_idle("--stale", self.stale.is_some(), circumstance);
    }
}

impl PositionArgs {
    /// An entry for `op`, with these fields.
    pub fn entry(&self, op: &str) -> Entry {
        Entry::new(op).with("x", self.x).with("y", self.y)
    }
}

impl AreaArgs {
    /// An entry for `op`, with these fields.
    pub fn entry(&self, op: &str) -> Entry {
        self.corner
            .entry(op)
            .with("width", self.width)
            .with("height", self.height)
    }
}

impl InkOption {
    /// `entry`, with the options that were given.
    pub fn add_to(self, entry: Entry) -> Entry {
        entry.maybe("ink", self.ink)
    }
}

impl InkOptions {
    /// `entry`, with the options that were given.
    pub fn add_to(self, entry: Entry) -> Entry {
        self.ink.add_to(entry).maybe("background", self.background)
    }
}

impl ShapeOptions {
    /// `entry`, with the options that were given.
    pub fn add_to(self, entry: Entry) -> Entry {
        let is_idle = self.fill && self.thickness.is_some();
        program::warn_of_idle("--thickness", is_idle, "with --fill");
        let entry = entry
            .with("fill", self.fill)
            .maybe("thickness", self.thickness);
        self.ink.add_to(entry)
    }
}

impl RangeOptions {
    /// How the values have to be written.
    pub fn notation(&self) -> Notation {
        match self.max {
            Some(Reading::Time(_)) => Notation::Times,
            _ => Notation::Numbers,
        }
    }

    /// Whether it runs from 0 to 0, as a player's does for a stream.
    pub fn has_no_length(&self) -> bool {
        let is_zero = |end| Notation::of(Some(end)) == Notation::Either;
        self.max.is_some_and(is_zero) && self.min.is_none_or(is_zero)
    }

    /// `entry`, with the options that were given.
    pub fn add_to(self, entry: Entry) -> Result<Entry, ProgramError> {
        let notation = self.notation();
        let number = |option: &str, end: Option<Reading>| {
            let number = end.map_or(Ok(None), |end| end.number_in(notation));
            number.map_err(|why| Exit::CommandLine.because(format!("{option} {why}.")))
        };
        let entry = self.ink.add_to(entry);
        Ok(entry
            .maybe("min", number("--min", self.min)?)
            .maybe("max", number("--max", self.max)?))
    }
}

/// The value parser of `--min` and `--max`.
fn end_of_range(text: &str) -> Result<Reading, String> {
    // The daemon says what is wrong with NaN and infinity.
    if let Ok(number) = text.parse() {
        return Ok(Reading::Number(number));
    }
    let why = match Reading::from_text(text) {
        Ok(Reading::Missing) => Unreadable::NoNumber,
        Ok(Reading::Ambiguous { decimal, thousands }) => Unreadable::TwoWays(decimal, thousands),
        Ok(reading) => return Ok(reading),
        Err(why) => why,
    };
    Err(format!("{} {why}", quoted(text)))
}

/// A box on the canvas.
#[derive(Args)]
pub struct BoxOptions {
    /// The left of the box
    #[arg(long, short, default_value_t = 0)]
    x: i32,
    /// The top of the box
    #[arg(long, short, default_value_t = 0)]
    y: i32,
    /// Of the box [default: as far as the right edge]
    #[arg(long, value_parser = clap::value_parser!(i64).range(1..=1024))]
    width: Option<i64>,
    /// Of the box [default: as far as the bottom edge]
    #[arg(long, value_parser = clap::value_parser!(i64).range(1..=1024))]
    height: Option<i64>,
}

impl BoxOptions {
    /// The box, on a canvas of this size.
    pub fn area(&self, (canvas_width, canvas_height): (i64, i64)) -> Rect {
        let x = i64::from(self.x);
        let y = i64::from(self.y);
        let to_the_edge = |room: i64| room.clamp(1, 1024);
        let width = self.width.unwrap_or(to_the_edge(canvas_width - x));
        let height = self.height.unwrap_or(to_the_edge(canvas_height - y));
        Rect::new(x, y, width, height)
    }
}

/// The choice between prose and JSON.
#[derive(Args)]
pub struct Report {
    /// Print JSON, for scripts
    #[arg(long)]
    json: bool,
}

impl Report {
    /// Prints one of the two forms of the same facts.
    pub fn output(&self, json: serde_json::Value, prose: String) -> Result<(), ProgramError> {
        if self.json {
            program::output(wording::json(&json) + "\n")
        } else {
            program::output(prose)
        }
    }
}
