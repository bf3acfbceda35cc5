//! Following standard input. It is read as fast as it comes, so a slow panel never holds up the
//! writer, and only the newest state is drawn.

pub mod gauge;

use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use tokio::sync::Notify;

use super::input::{self, LineSplitter};
use super::session::{Event, Session, Trouble};
use crate::program::{self, ProgramError};
use crate::request::{Entry, limits};

/// What a subcommand makes of its input.
pub trait Follower: Send + 'static {
    /// If false, [`Follower::absorb`] gets text as it comes, line ends and all.
    const TAKES_LINES: bool = true;

    /// Takes in one line, without its end. What it keeps must be bounded.
    fn absorb(&mut self, line: &str);
    /// What shows all that has been absorbed, or `None` if that is showing already.
    fn frame(&mut self) -> Option<Frame>;

    /// When [`Follower::frame`] will have something though no input comes.
    fn due(&self) -> Option<Instant> {
        None
    }
    /// The daemon has refused the last frame, so the one before it still shows.
    fn refused(&mut self) {}
    /// The canvas has this size now.
    fn resized(&mut self, _size: (i64, i64)) {}
    /// The layer has timed out, and its picture has gone with it.
    fn erased(&mut self) {}
}

/// The next picture of a [`Follower`].
pub enum Frame {
    /// It takes the place of the last.
    Whole(Vec<Entry>),
    /// `change` builds on the last, and `whole` gives the same picture on a blank canvas.
    Change {
        change: Vec<Entry>,
        whole: Vec<Entry>,
    },
}

/// What the reading thread and the drawing one share.
struct Shared<F> {
    follower: Mutex<F>,
    has_input: Notify,
}

impl<F> Shared<F> {
    fn follower(&self) -> MutexGuard<'_, F> {
        // A panic of the reading thread is reported when that thread ends.
        self.follower.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Draws on the chosen canvas until the input ends, and returns whether there was anything to draw.
pub async fn follow(session: Session, follower: impl Follower) -> Result<bool, ProgramError> {
    let shared = Arc::new(Shared {
        follower: Mutex::new(follower),
        has_input: Notify::new(),
    });
    let for_reader = shared.clone();
    let mut reader = input::in_background(move || read(&for_reader));
    let canvas = session.chosen_canvas();
    let (mut has_drawn, mut has_warned) = (false, false);
    let mut end = None;
    loop {
        // First, so that no frame builds on a picture that has timed out.
        while let Some(event) = session.try_next()? {
            heed(&mut *shared.follower(), &session, &event);
        }
        let frame = shared.follower().frame();
        match frame {
            Some(Frame::Whole(entries)) => session.show(&canvas, entries),
            Some(Frame::Change { change, whole }) => session.change(&canvas, change, whole),
            None if end.is_some() => break,
            None => {
                let due = shared.follower().due();
                tokio::select! {
                    event = session.next() => heed(&mut *shared.follower(), &session, &event?),
                    () = shared.has_input.notified() => {}
                    () = program::alarm(due) => {}
                    outcome = &mut reader => end = Some(outcome?),
                }
                continue;
            }
        }
        match session.settle().await {
            Ok(()) => has_drawn = true,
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
    end.transpose().map_err(input::unreadable)?;
    session.finish().await?;
    Ok(has_drawn)
}

fn heed(follower: &mut impl Follower, session: &Session, event: &Event) {
    match event {
        Event::Resized(canvas) => follower.resized(session.size(canvas)),
        Event::TimedOut(_) => follower.erased(),
        _ => {}
    }
}

fn read<F: Follower>(shared: &Shared<F>) -> io::Result<()> {
    let mut lines = LineSplitter::default();
    let outcome = input::read_text(io::stdin().lock(), |text| {
        let had_cut = lines.has_cut;
        let mut follower = shared.follower();
        match F::TAKES_LINES {
            true => lines.push(text, |line| follower.absorb(line)),
            false => follower.absorb(text),
        }
        shared.has_input.notify_one();
        if lines.has_cut && !had_cut {
            let limit = limits::TEXT;
            program::warn(format!(
                "A line is longer than {limit} bytes, so such lines are cut short."
            ));
        }
    });
    lines.finish(|line| shared.follower().absorb(line));
    outcome
}
