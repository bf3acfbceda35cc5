//! A gauge that follows standard input, one reading a line.

use std::collections::VecDeque;

use super::{Follower, Frame};
use crate::ctl::client::Client;
use crate::ctl::session::{Interests, Session};
use crate::draw::Command;
use crate::program::{self, Exit, ProgramError};
use crate::readings::number::{self, Reading, Unreadable};
use crate::request::Entry;
use crate::wording::quoted;

/// Draws what `gauge` makes of the newest `room` readings, oldest first, until the input ends.
pub async fn follow(
    client: &Client,
    room: usize,
    gauge: impl Fn(&[f64]) -> Entry + Send + 'static,
) -> Result<(), ProgramError> {
    // A wrong option should not wait for the first reading to be noticed.
    Command::parse(&gauge(&[0.0]))?;
    let readings = Readings {
        gauge,
        room: room.max(1),
        newest: VecDeque::new(),
        is_fresh: false,
        warned_of: Vec::new(),
        has_warned_of_commas: false,
    };
    let session = Session::start(client, Interests::default()).await?;
    if super::follow(session, readings).await? {
        return Ok(());
    }
    Err(Exit::BadData.because(
        "Standard input ended without a reading, so nothing was drawn.\nPipe in one number a \
         line, or give the value as an argument.",
    ))
}

struct Readings<G> {
    gauge: G,
    room: usize,
    newest: VecDeque<f64>,
    is_fresh: bool,
    /// One warning for each reason is enough.
    warned_of: Vec<Unreadable>,
    has_warned_of_commas: bool,
}

impl<G> Readings<G> {
    fn keep(
        &mut self,
        line: &str,
        Reading {
            value,
            as_thousands,
        }: Reading,
    ) {
        if let Some(large) = as_thousands.filter(|_| !self.has_warned_of_commas) {
            self.has_warned_of_commas = true;
            program::warn(format!(
                "{} is read as {value}, since a comma in a pipe is a decimal comma. For {large}, \
                 take the commas out: tr -d ,",
                quoted(line)
            ));
        }
        if self.newest.len() == self.room {
            self.newest.pop_front();
        }
        self.newest.push_back(value);
        self.is_fresh = true;
    }
}

impl<G: Fn(&[f64]) -> Entry + Send + 'static> Follower for Readings<G> {
    fn absorb(&mut self, line: &str) {
        // A spreadsheet saves an empty row as its separators.
        if line
            .chars()
            .all(|character| character.is_whitespace() || ",;\"".contains(character))
        {
            return;
        }
        match number::read(line) {
            Ok(reading) => self.keep(line, reading),
            Err(why) if self.warned_of.contains(&why) => {}
            Err(why) => {
                self.warned_of.push(why);
                program::warn(format!(
                    "The line {} {}. It is skipped, and so are further such lines.",
                    quoted(line),
                    why.explained()
                ));
            }
        }
    }

    fn frame(&mut self) -> Option<Frame> {
        let is_fresh = std::mem::take(&mut self.is_fresh);
        is_fresh.then(|| Frame::Whole(vec![(self.gauge)(self.newest.make_contiguous())]))
    }

    fn resized(&mut self, _: (i64, i64)) {
        // The canvas may have had no room for the gauge.
        self.is_fresh = !self.newest.is_empty();
    }
}

/// Draws a gauge of one value: `value`, or else each reading of standard input. `entry` lacks only
/// that field.
pub async fn show_or_follow(
    client: &Client,
    entry: Entry,
    value: Option<f64>,
) -> Result<(), ProgramError> {
    match value {
        Some(value) => client.show(&[entry.with("value", value)]).await,
        None => {
            follow(client, 1, move |newest| {
                entry.clone().with("value", newest[0])
            })
            .await
        }
    }
}
