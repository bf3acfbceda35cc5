//! `ks0108ctl print`. Input is read as fast as it comes, and only what can still show waits to be shown.

mod backlog;

use std::io;

use self::backlog::{Backlog, Grid};
use super::Run;
use crate::ctl::client::Client;
use crate::ctl::input;
use crate::ctl::pump::Pump;
use crate::ctl::session::Session;
use crate::dbus::interfaces::display::MeasureText;
use crate::program;
use crate::program::ProgramError;
use crate::request::{Entry, limits};

/// Print text, or standard input, as on a console that wraps and scrolls
#[derive(clap::Args)]
pub struct Print {
    /// Printed with a newline, as by echo [default: standard input]
    #[arg(value_parser = input::text())]
    text: Vec<String>,
    /// One of `ks0108ctl fonts` [default: 6x8]
    #[arg(long)]
    font: Option<String>,
    /// Add no newline after the text
    #[arg(short, long)]
    no_newline: bool,
}

impl Run for Print {
    fn run(self, client: &mut Client) -> Result<(), ProgramError> {
        let mut backlog = Backlog::new(self.grid(client)?);
        if self.text.is_empty() || self.text == ["-"] {
            program::warn_of_idle(
                "--no-newline",
                self.no_newline,
                "on standard input, to which none is added",
            );
            return self.follow_input(client, backlog);
        }
        let text = self.text.join(" ") + if self.no_newline { "" } else { "\n" };
        let text = if text.len() > limits::TEXT as usize {
            backlog.push(&text);
            backlog.take()
        } else {
            text
        };
        for part in calls_for(&text) {
            client.draw(&self.entry(part))?;
        }
        client.sync()
    }
}

impl Print {
    fn entry(&self, text: &str) -> [Entry; 1] {
        [Entry::new("print")
            .with("text", text)
            .maybe("font", self.font.clone())]
    }

    fn grid(&self, client: &Client) -> Result<Grid, ProgramError> {
        let (width, height) = client.size()?;
        let font = self.font.clone().unwrap_or_default();
        let (advance, line_height) = client.ask(MeasureText {
            text: "0".into(),
            font,
        })?;
        let count = |room: i64, each: i32| (room / i64::from(each.max(1))).max(1) as usize;
        Ok(Grid {
            columns: count(width, advance),
            rows: count(height, line_height),
        })
    }

    fn follow_input(&self, client: &mut Client, backlog: Backlog) -> Result<(), ProgramError> {
        // Someone else's layer should not wait for the first line to be refused.
        client.draw(&self.entry(""))?;
        let mut session = Session::new(client)?;

        let pump = Pump::start(backlog, |inlet| {
            input::read_text(io::stdin().lock(), |text| {
                inlet.update(|backlog| backlog.push(text))
            })
        });
        while let Some(text) = pump.take(Backlog::take) {
            if text.is_empty() {
                continue;
            }
            for part in calls_for(&text) {
                session.persist(|client| client.draw(&self.entry(part)))?;
            }
            session.keep_pace()?;
        }
        pump.finish()?;
        session.finish()
    }
}

/// `text` in parts that each fit one call. There is at least one.
fn calls_for(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let text = rest?;
        let longest = text.len().min(limits::TEXT as usize);
        let end = (0..=longest).rfind(|&end| text.is_char_boundary(end))?;
        let (part, after) = text.split_at(end);
        rest = Some(after).filter(|after| !after.is_empty());
        Some(part)
    })
}
