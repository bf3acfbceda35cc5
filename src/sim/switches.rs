//! Contacts on input lines, for the simulated panel's buttons.

use std::collections::{BTreeMap, VecDeque};
use std::io;
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::time::Duration;

use rustix::event::{EventfdFlags, eventfd};

use crate::gpio::{Edge, Pull, Watch, edge_time};
use crate::wording::{listed, quoted};

/// On one line. As in the kernel, further edges are lost.
const MOST_WAITING: usize = 8192;
/// How far ahead of the time now a move may lie.
const HORIZON: Duration = Duration::from_secs(60);

/// A contact closes or opens.
#[derive(Clone, Debug)]
pub struct Move {
    /// As it was named to [`Switches::connect`].
    pub contact: String,
    /// Whether it is closed afterwards.
    pub closes: bool,
    /// Since the move before it.
    pub delay: Duration,
}

/// Every clone is the same board of contacts.
#[derive(Clone, Default)]
pub struct Switches(Arc<Mutex<Board>>);

#[derive(Default)]
struct Board {
    lines: BTreeMap<String, Line>,
    last_move_at: Duration,
}

struct Line {
    pull: Pull,
    is_closed: bool,
    edges: VecDeque<Edge>,
    /// Counts the edges that wait. It is gone once nobody holds the line.
    bell: Weak<OwnedFd>,
}

impl Line {
    /// A contact closes to the rail that the line is not pulled to.
    fn is_high(&self) -> bool {
        self.is_closed == (self.pull == Pull::Down)
    }
}

impl Switches {
    /// Wires an open contact of this name to a line.
    pub fn connect(&self, contact: &str, pull: Pull) -> io::Result<Box<dyn Watch>> {
        let bell = Arc::new(eventfd(0, EventfdFlags::SEMAPHORE | EventfdFlags::CLOEXEC)?);
        let line = Line {
            pull,
            is_closed: false,
            edges: VecDeque::new(),
            bell: Arc::downgrade(&bell),
        };
        self.board().lines.insert(contact.into(), line);
        Ok(Box::new(Input {
            switches: self.clone(),
            contact: contact.into(),
            bell,
        }))
    }

    /// Makes all of `moves` or none. Their edges arrive at once, each stamped with its own time, so
    /// that a busy machine cannot stretch a bounce. An error is a whole message.
    pub fn play(&self, moves: &[Move]) -> Result<(), String> {
        let mut board = self.board();
        board.lines.retain(|_, line| line.bell.strong_count() > 0);
        if let Some(unknown) = moves
            .iter()
            .find(|step| !board.lines.contains_key(&step.contact))
        {
            let wired = listed(board.lines.keys(), "and");
            return Err(format!(
                "No contact {} is wired. The keys of [buttons] give {wired}.",
                quoted(&unknown.contact)
            ));
        }
        let now = edge_time();
        let mut time = board.last_move_at.max(now);
        if time + moves.iter().map(|step| step.delay).sum::<Duration>() > now + HORIZON {
            return Err(format!(
                "The moves reach more than {HORIZON:?} ahead. Send fewer."
            ));
        }
        for step in moves {
            time += step.delay;
            if let Some(line) = board.lines.get_mut(&step.contact) {
                line.is_closed = step.closes;
                ring(line, time);
            }
        }
        board.last_move_at = time;
        Ok(())
    }

    fn board(&self) -> MutexGuard<'_, Board> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn ring(line: &mut Line, time: Duration) {
    let bell = line
        .bell
        .upgrade()
        .filter(|_| line.edges.len() < MOST_WAITING);
    if bell.is_some_and(|bell| rustix::io::write(&bell, &1_u64.to_ne_bytes()).is_ok()) {
        let is_high = line.is_high();
        line.edges.push_back(Edge { is_high, time });
    }
}

struct Input {
    switches: Switches,
    contact: String,
    bell: Arc<OwnedFd>,
}

impl Watch for Input {
    fn descriptor(&self) -> BorrowedFd<'_> {
        self.bell.as_fd()
    }

    fn is_high(&mut self) -> io::Result<bool> {
        let level = self
            .switches
            .board()
            .lines
            .get(&self.contact)
            .map(Line::is_high);
        level.ok_or(io::ErrorKind::NotFound.into())
    }

    fn edge(&mut self) -> io::Result<Edge> {
        rustix::io::read(&self.bell, &mut [0; 8])?;
        let mut board = self.switches.board();
        let edge = board
            .lines
            .get_mut(&self.contact)
            .and_then(|line| line.edges.pop_front());
        edge.ok_or(io::ErrorKind::NotFound.into())
    }
}
