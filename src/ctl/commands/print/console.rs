//! Printing a pipe, and keeping enough of it to print again on a blank canvas.

use std::collections::VecDeque;

use super::backlog::{Backlog, ConsoleSize};
use crate::ctl::client::{Failure, Link};
use crate::ctl::pipe::{Follower, Update};
use crate::dbus::interfaces::display::MeasureText;
use crate::request::{Entry, limits};

/// How many texts of the greatest length fit one batch.
const TEXTS_A_BATCH: usize = (limits::BATCH_TEXT / limits::TEXT) as usize;

/// A `print` entry that lacks only its text, and the size of a character in its font.
pub struct PrintStyle {
    entry: Entry,
    cell: (i32, i32),
}

impl PrintStyle {
    /// Refuses a wrong font.
    pub async fn measure(link: &Link, entry: Entry) -> Result<Self, Failure> {
        let font = entry.text("font").map_err(Failure::Refused)?;
        let call = MeasureText {
            text: "0".into(),
            font: font.unwrap_or_default().into(),
        };
        let cell = link.ask(call).await?;
        Ok(Self { entry, cell })
    }

    /// The console on a canvas of this size.
    pub fn grid(&self, (width, height): (i64, i64)) -> ConsoleSize {
        let count = |room: i64, each: i32| (room / i64::from(each.max(1))).max(1) as usize;
        ConsoleSize {
            columns: count(width, self.cell.0),
            rows: count(height, self.cell.1),
        }
    }

    /// `text` in parts that each fit one entry.
    pub fn entries(&self, text: &str) -> Vec<Entry> {
        parts(text).map(|part| self.entry_for(part)).collect()
    }

    fn entry_for(&self, text: &str) -> Entry {
        self.entry.clone().with("text", text)
    }
}

/// The state of `print` on a pipe.
pub struct PrintFollower {
    style: PrintStyle,
    grid: ConsoleSize,
    backlog: Backlog,
    /// What has left the backlog, in parts that each fit one call.
    waiting: VecDeque<String>,
    /// What has been printed, as far as it still shows.
    history: Backlog,
}

impl PrintFollower {
    /// For a canvas of this size.
    pub fn new(style: PrintStyle, size: (i64, i64)) -> Self {
        let grid = style.grid(size);
        Self {
            style,
            grid,
            backlog: Backlog::new(grid),
            // Someone else's layer should not wait for the first line to be refused.
            waiting: [String::new()].into(),
            history: Backlog::new(grid),
        }
    }
}

impl Follower for PrintFollower {
    fn longest_line(&self) -> Option<usize> {
        None
    }

    fn absorb(&mut self, text: &str) {
        self.backlog.push(text);
    }

    fn update(&mut self) -> Option<Update> {
        if self.waiting.is_empty() {
            let text = self.backlog.take();
            let parts = parts(&text).filter(|part| !part.is_empty());
            self.waiting.extend(parts.map(Into::into));
        }
        let part = self.waiting.pop_front()?;
        self.history.push(&part);
        let showing = self.history.take();
        self.history.push(&showing);
        let mut whole = self.style.entries(&showing);
        whole.drain(..whole.len().saturating_sub(TEXTS_A_BATCH));
        let change = vec![self.style.entry_for(&part)];
        Some(Update::Change { change, whole })
    }

    fn resized(&mut self, size: (i64, i64)) {
        self.grid = self.style.grid(size);
        self.backlog.set_grid(self.grid);
        self.history.set_grid(self.grid);
    }

    fn erased(&mut self) {
        self.history = Backlog::new(self.grid);
    }
}

/// `text` in parts that each fit one entry. There is at least one.
pub(super) fn parts(text: &str) -> impl Iterator<Item = &str> {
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
