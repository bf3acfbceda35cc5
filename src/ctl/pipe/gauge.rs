//! A gauge that follows standard input, one reading a record.

use std::time::Instant;

use super::field::FieldPicker;
use super::history::GaugeHistory;
use super::reading::{SkippedRecord, WarningKind, read_argument, read_record};
use super::staleness::StaleTimer;
use super::{Follower, Update};
use crate::ctl::arguments::ReadingOptions;
use crate::ctl::client::Client;
use crate::ctl::session::{Interests, Session};
use crate::draw::Command;
use crate::program::{self, Exit, ProgramError};
use crate::readings::{LONGEST_RECORD, Notation, Reading, Record, RecordSplitter, Unreadable};
use crate::request::Entry;

/// A bar, a dial or a graph that lacks only its readings.
pub struct Gauge {
    pub entry: Entry,
    /// How its maximum is written.
    pub notation: Notation,
    /// What a graph keeps of a pipe. `None` for a gauge of one value.
    pub history: Option<GaugeHistory>,
}

impl Gauge {
    /// Draws the reading in `argument`, or else each reading of standard input.
    pub async fn show_or_follow(
        self,
        client: &Client,
        argument: Option<String>,
        options: ReadingOptions,
    ) -> Result<(), ProgramError> {
        let Some(argument) = argument else {
            return self.follow(client, options).await;
        };
        options.warn_of_idle_stale("without a pipe");
        let value = read_argument(&argument, options.field, self.notation)?;
        let entry = self.entry.with("value", value.unwrap_or(f64::NAN));
        client.show(&[entry.allowing_gaps()]).await
    }

    /// Draws each reading of standard input, until that ends.
    pub async fn follow(
        self,
        client: &Client,
        options: ReadingOptions,
    ) -> Result<(), ProgramError> {
        let mut follower = GaugeFollower {
            entry: self.entry,
            is_graph: self.history.is_some(),
            history: self.history.unwrap_or(GaugeHistory::of_newest(1)),
            notation: self.notation,
            splitter: RecordSplitter::default(),
            picker: options.field.map(FieldPicker::new),
            timer: StaleTimer::start(options.stale),
            has_read: false,
            has_changed: false,
            is_erased: false,
            warned_of: Vec::new(),
        };
        // A wrong option should not wait for the first reading to be noticed.
        Command::parse(&follower.entry_for(vec![0.0]))?;
        let session = Session::start(client, Interests::default()).await?;
        // A slow start is no silence of the pipe.
        follower.timer.renew();
        super::follow(session, follower).await
    }
}

struct GaugeFollower {
    entry: Entry,
    is_graph: bool,
    history: GaugeHistory,
    notation: Notation,
    splitter: RecordSplitter,
    picker: Option<FieldPicker>,
    timer: StaleTimer,
    has_read: bool,
    /// Since the last update.
    has_changed: bool,
    /// The layer has timed out, and only a reading brings it back.
    is_erased: bool,
    warned_of: Vec<WarningKind>,
}

impl GaugeFollower {
    fn entry_for(&self, values: Vec<f64>) -> Entry {
        let entry = self.entry.clone();
        let entry = match self.is_graph {
            true => entry.with("values", values),
            false => entry.maybe("value", values.last().copied()),
        };
        entry.allowing_gaps()
    }

    fn take(&mut self, record: Record<'_>) {
        let Some(outcome) = read_record(record, self.picker.as_mut(), self.notation) else {
            return;
        };
        match outcome.and_then(|(reading, source)| self.number_of(reading, &source)) {
            Ok(number) => {
                // The daemon may have been away, so that nothing has looked at the timer.
                self.note_silence();
                self.timer.renew();
                self.history.push(number.unwrap_or(f64::NAN));
                (self.has_read, self.has_changed, self.is_erased) = (true, true, false);
            }
            Err(SkippedRecord { concern, message }) => self.warn_once(concern, || match record {
                Record::Json(_) => format!("{message} Such lines are skipped."),
                _ => format!("The line {message} It is skipped, and so are further such lines."),
            }),
        }
    }

    fn number_of(&mut self, reading: Reading, source: &str) -> Result<Option<f64>, SkippedRecord> {
        match reading.number_in(self.notation) {
            Err(why @ Unreadable::TwoWays(decimal, thousands)) => {
                self.warn_once(why.into(), || {
                    format!(
                        "{source} is read as {decimal}, since a comma in a pipe is a decimal \
                         comma. For {thousands}, take the commas out: tr -d ,"
                    )
                });
                Ok(Some(decimal))
            }
            outcome => outcome.map_err(|why| SkippedRecord::unreadable(source, why)),
        }
    }

    fn note_silence(&mut self) {
        if self.timer.take_expiry() {
            self.history.push(f64::NAN);
            self.has_changed |= !self.is_erased;
        }
    }

    fn warn_once(&mut self, concern: WarningKind, message: impl FnOnce() -> String) {
        if !self.warned_of.contains(&concern) {
            self.warned_of.push(concern);
            program::warn(message());
        }
    }
}

impl Follower for GaugeFollower {
    fn longest_line(&self) -> Option<usize> {
        Some(LONGEST_RECORD)
    }

    fn absorb(&mut self, line: &str) {
        let mut splitter = std::mem::take(&mut self.splitter);
        splitter.push(line, |record| self.take(record));
        self.splitter = splitter;
    }

    fn update(&mut self) -> Option<Update> {
        self.note_silence();
        self.picker.iter_mut().for_each(FieldPicker::warn_if_due);
        let has_changed = std::mem::take(&mut self.has_changed);
        has_changed.then(|| Update::Whole(vec![self.entry_for(self.history.values())]))
    }

    fn due(&self) -> Option<Instant> {
        let warning = self.picker.as_ref().and_then(FieldPicker::due);
        self.timer.due().into_iter().chain(warning).min()
    }

    fn resized(&mut self, _: (i64, i64)) {
        // The canvas may have had no room for the gauge.
        self.has_changed |= !self.is_erased && !self.history.values().is_empty();
    }

    fn erased(&mut self) {
        self.is_erased = !self.has_changed;
    }

    fn input_ended(&mut self) -> Result<(), ProgramError> {
        std::mem::take(&mut self.splitter).finish(|record| self.take(record));
        self.timer.expire();
        if self.has_read {
            return Ok(());
        }
        let cure = self.picker.as_ref().and_then(FieldPicker::complaint);
        let cure = cure.unwrap_or_else(|| {
            "Pipe in one number a line, or give the value as an argument.".into()
        });
        Err(Exit::BadData.because(format!(
            "Standard input ended without a reading, so nothing was drawn.\n{cure}"
        )))
    }
}
