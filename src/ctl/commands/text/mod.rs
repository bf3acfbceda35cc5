//! `ks0108ctl text`.

mod field;
mod follow;
mod wait;

use std::path::Path;

use super::Run;
use crate::ctl::arguments::{InkOptions, PositionArgs, ReadingOptions};
use crate::ctl::client::Client;
use crate::ctl::input;
use crate::program::{self, ProgramError};
use crate::request::limits;

/// Draw text; with a width or height, in a box that clears itself
#[derive(clap::Args)]
pub struct Text {
    #[command(flatten)]
    at: PositionArgs,
    /// What to draw; - is a dash [default: standard input]
    #[arg(allow_hyphen_values = true, value_parser = input::text())]
    text: Option<String>,
    /// Joined to it with blanks
    #[arg(value_name = "WORDS", value_parser = input::text())]
    more: Vec<String>,
    /// Draw each line of standard input in place of the one before
    #[arg(long, conflicts_with = "text")]
    follow: bool,
    #[command(flatten)]
    reading: ReadingOptions,
    /// Read \n as a new line, \t as a tab, and \\ as a backslash
    #[arg(long)]
    escapes: bool,
    /// One of `ks0108ctl fonts`; an outline font takes a size, as in DejaVuSans:14 [default: 6x8]
    #[arg(long)]
    font: Option<String>,
    /// Make each dot this many dots wide and tall
    #[arg(long)]
    scale: Option<i32>,
    #[command(flatten)]
    inks: InkOptions,
    /// The width of the box; words wrap to it
    #[arg(long)]
    width: Option<i32>,
    /// The height of the box
    #[arg(long)]
    height: Option<i32>,
    /// Across the box, which without a width reaches the right edge
    #[arg(long, value_parser = ["left", "center", "centre", "right"])]
    align: Option<String>,
    /// Down the box, which without a height reaches the bottom edge
    #[arg(long, value_parser = ["top", "middle", "bottom"])]
    valign: Option<String>,
    /// Cut long lines short, and do not wrap them
    #[arg(long)]
    no_wrap: bool,
    /// Do not mark a cut with an ellipsis
    #[arg(long)]
    no_ellipsis: bool,
    /// If it is too long for the box, keep it scrolling
    #[arg(long)]
    marquee: bool,
    /// Of the marquee, in dots a second [default: 18]
    #[arg(long)]
    speed: Option<i32>,
    /// Return only when the marquee has passed once
    #[arg(long, conflicts_with = "follow")]
    wait: bool,
    /// Turn the text clockwise within its box: 0, 90, 180 or 270
    #[arg(long, value_name = "DEGREES")]
    rotate: Option<i32>,
}

impl Run for Text {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        self.warn_of_idle_options();
        let entry = self
            .at
            .entry("text")
            .maybe("font", self.font)
            .maybe("scale", self.scale)
            .maybe("width", self.width)
            .maybe("height", self.height)
            .maybe("align", self.align)
            .maybe("valign", self.valign)
            .with("wrap", !self.no_wrap)
            .with("ellipsis", !self.no_ellipsis)
            .maybe("marquee", self.marquee.then_some(true))
            .maybe("speed", self.speed)
            .maybe("rotate", self.rotate);
        let style = self.inks.add_to(entry);
        let prepare: fn(&str) -> String = if self.escapes {
            unescaped
        } else {
            str::to_owned
        };
        let text = match self.text {
            Some(first) => [vec![first], self.more].concat().join(" "),
            None if self.follow => {
                return follow::follow(client, style, prepare, self.reading).await;
            }
            None => standard_input()?,
        };
        let text = match self.reading.field {
            Some(path) => field::last_in(&text, path)?,
            None => text,
        };
        let entries = [style.with("text", prepare(&text))];
        client.show(&entries).await?;
        if self.wait {
            wait::for_one_round(client, &entries[0]).await?;
        }
        Ok(())
    }
}

impl Text {
    fn warn_of_idle_options(&self) {
        if !self.follow {
            self.reading.warn_of_idle_stale("without --follow");
        }
        let is_marquee = self.marquee || self.speed.is_some();
        program::warn_of_idle("--wait", self.wait && !is_marquee, "without --marquee");

        let (length, depth) = match self.rotate {
            Some(90 | 270) => (self.height, self.width),
            _ => (self.width, self.height),
        };
        let limits_lines = length.is_some() || self.align.is_some();
        let has_box = limits_lines || depth.is_some() || self.valign.is_some();
        for (option, is_given, can_apply) in [
            ("--no-wrap", self.no_wrap, limits_lines),
            ("--no-ellipsis", self.no_ellipsis, has_box),
        ] {
            let circumstance = match is_marquee {
                true => "on a marquee",
                false => "without a box that limits the text",
            };
            program::warn_of_idle(option, is_given && (is_marquee || !can_apply), circumstance);
        }
    }
}

/// All of it, less its last line end.
fn standard_input() -> Result<String, ProgramError> {
    let bytes = input::read(Path::new("-"), limits::MESSAGE as u64)?;
    let text = input::decode(&bytes)
        .replace("\r\n", "\n")
        .replace('\r', "\n");
    // D-Bus cannot carry a NUL.
    Ok(text.strip_suffix('\n').unwrap_or(&text).replace('\0', ""))
}

/// Any other backslash stays text.
fn unescaped(text: &str) -> String {
    let between_backslashes = text.split(r"\\");
    let parts: Vec<String> = between_backslashes
        .map(|part| part.replace(r"\n", "\n").replace(r"\t", "\t"))
        .collect();
    parts.join(r"\")
}
