//! Following standard input. It is read as fast as it comes, so a slow panel never holds up the
//! writer, and only the newest state is drawn.

mod field;
mod gauge;
mod history;
mod reading;
mod staleness;

use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use tokio::sync::Notify;

pub use self::field::FieldPicker;
pub use self::gauge::Gauge;
pub use self::history::GaugeHistory;
pub use self::reading::read_argument;
pub use self::staleness::StaleTimer;
use super::input::{self, LineSplitter};
use super::session::{Event, Session, Trouble};
use crate::program::{self, ProgramError};
use crate::request::Entry;

/// What a subcommand makes of its input.
pub trait Follower: Send + 'static {
    /// In bytes; the rest of a line is dropped. With `None`, [`Follower::absorb`] gets text as it
    /// comes, line ends and all.
    fn longest_line(&self) -> Option<usize>;

    /// Takes in one line, without its end. What it keeps must be bounded.
    fn absorb(&mut self, line: &str);
    /// What shows all that has been absorbed, or `None` if that is showing already.
    fn update(&mut self) -> Option<Update>;

    /// When [`Follower::update`] will have something though no input comes.
    fn due(&self) -> Option<Instant> {
        None
    }
    /// The daemon has refused the last update, so the one before it still shows.
    fn refused(&mut self) {}
    /// The canvas has this size now.
    fn resized(&mut self, _size: (i64, i64)) {}
    /// The layer has timed out, and its picture has gone with it.
    fn erased(&mut self) {}
    /// No more input will come. An error ends the command, once the last update has been drawn.
    fn input_ended(&mut self) -> Result<(), ProgramError> {
        Ok(())
    }
}

/// The next picture of a [`Follower`].
pub enum Update {
    /// It takes the place of the last.
    Whole(Vec<Entry>),
    /// `change` builds on the last, and `whole` gives the same picture on a blank canvas.
    Change {
        change: Vec<Entry>,
        whole: Vec<Entry>,
    },
}

/// What the reading thread and the drawing one share.
struct SharedFollower<F> {
    follower: Mutex<F>,
    has_input: Notify,
}

impl<F> SharedFollower<F> {
    fn follower(&self) -> MutexGuard<'_, F> {
        // A panic of the reading thread is reported when that thread ends.
        self.follower.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Draws on the chosen canvas until the input ends.
pub async fn follow(session: Session, follower: impl Follower) -> Result<(), ProgramError> {
    let shared = Arc::new(SharedFollower {
        follower: Mutex::new(follower),
        has_input: Notify::new(),
    });
    let for_reader = shared.clone();
    let mut reader = input::in_background(move || read(&for_reader));
    let canvas = session.chosen_canvas();
    let mut has_warned = false;
    let mut end = None;
    loop {
        // First, so that no update builds on a picture that has timed out.
        while let Some(event) = session.try_next()? {
            pass_on(&mut *shared.follower(), &session, &event);
        }
        let update = shared.follower().update();
        match update {
            Some(Update::Whole(entries)) => session.show(&canvas, entries),
            Some(Update::Change { change, whole }) => session.change(&canvas, change, whole),
            None if end.is_some() => break,
            None => {
                let due = shared.follower().due();
                tokio::select! {
                    event = session.next() => pass_on(&mut *shared.follower(), &session, &event?),
                    () = shared.has_input.notified() => {}
                    () = program::alarm(due) => {}
                    outcome = &mut reader => {
                        let verdict = shared.follower().input_ended();
                        end = Some(outcome?.map_err(input::unreadable).and(verdict));
                    }
                }
                continue;
            }
        }
        match session.settle().await {
            Ok(()) => {}
            Err(Trouble::Refused(_, refusal)) => {
                if !std::mem::replace(&mut has_warned, true) {
                    let blamed = refusal.entries.first();
                    let why = blamed.map_or(&refusal.error, |(_, error)| error);
                    program::warn(format!(
                        "A line cannot be drawn as it is, so such lines are cut short or skipped. \
                         {why}"
                    ));
                }
                shared.follower().refused();
            }
            Err(trouble) => return Err(trouble.into()),
        }
    }
    session.finish().await?;
    end.unwrap_or(Ok(()))
}

fn pass_on(follower: &mut impl Follower, session: &Session, event: &Event) {
    match event {
        Event::Resized(canvas) => follower.resized(session.size(canvas)),
        Event::TimedOut(_) => follower.erased(),
        _ => {}
    }
}

fn read<F: Follower>(shared: &SharedFollower<F>) -> io::Result<()> {
    let longest_line = shared.follower().longest_line();
    let limit = longest_line.unwrap_or(0);
    let mut lines = LineSplitter::new(limit);
    let outcome = input::read_text(io::stdin().lock(), |text| {
        let had_cut = lines.has_cut;
        let mut follower = shared.follower();
        match longest_line {
            Some(_) => lines.push(text, |line| follower.absorb(line)),
            None => follower.absorb(text),
        }
        shared.has_input.notify_one();
        if lines.has_cut && !had_cut {
            program::warn(format!(
                "A line is longer than {limit} bytes, so such lines are cut short."
            ));
        }
    });
    lines.finish(|line| shared.follower().absorb(line));
    outcome
}
