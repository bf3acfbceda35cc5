//! Contacts on input lines, for the simulated panel's buttons.

use std::collections::{BTreeMap, VecDeque};
use std::io;
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::time::Duration;

use rustix::event::{EventfdFlags, eventfd};

use crate::gpio::{Edge, Pull, Uapi, WatchedLine, edge_time};
use crate::wording::{listed, quoted};

/// How long the reader of a line is taken to need, from an edge until it has emptied the kernel's
/// queue. It counts in the edges' own time, so that a busy machine loses no more than an idle one.
const READER_LATENCY: Duration = Duration::from_micros(250);
/// Bounds the memory for one line's edges that lie ahead.
const MOST_WAITING: usize = 8192;
/// How far ahead of the time now a move may lie.
const HORIZON: Duration = Duration::from_secs(60);

/// A contact closes or opens.
#[derive(Clone, Debug)]
pub struct ContactMove {
    /// As it was named to [`Switches::connect`].
    pub contact: String,
    /// Whether it is closed afterwards.
    pub closes: bool,
    /// Since the move before it.
    pub delay: Duration,
}

/// Every clone is the same board of contacts.
#[derive(Clone, Default)]
pub struct Switches(Arc<Mutex<ContactBoard>>);

#[derive(Default)]
struct ContactBoard {
    lines: BTreeMap<String, ContactLine>,
    last_move_at: Duration,
}

struct ContactLine {
    pull: Pull,
    uapi: Uapi,
    is_closed: bool,
    edges: VecDeque<Edge>,
    /// How many of the newest `edges` share the kernel's queue, and when the reader empties it.
    queued: usize,
    emptied_at: Duration,
    /// Counts the edges that wait. It is gone once nobody holds the line.
    edge_counter: Weak<OwnedFd>,
}

impl ContactLine {
    /// A contact closes to the rail that the line is not pulled to.
    fn is_high(&self) -> bool {
        self.is_closed == (self.pull == Pull::Down)
    }

    /// Reports the present level. From a full queue, uAPI v1 drops this edge, and v2 the oldest.
    fn report_edge(&mut self, time: Duration) {
        if time >= self.emptied_at {
            self.queued = 0;
            self.emptied_at = time + READER_LATENCY;
        }
        self.queued = self.queued.min(self.edges.len());
        let room = match self.uapi {
            Uapi::V1 => 16,
            Uapi::V2 => 256,
        };
        let edge = Edge {
            is_high: self.is_high(),
            time,
        };
        if self.queued < room && self.edges.len() < MOST_WAITING {
            let ring = |edge_counter: Arc<OwnedFd>| {
                rustix::io::write(&edge_counter, &1_u64.to_ne_bytes()).is_ok()
            };
            if self.edge_counter.upgrade().is_some_and(ring) {
                self.edges.push_back(edge);
                self.queued += 1;
            }
        } else if self.uapi == Uapi::V2 {
            self.edges.remove(self.edges.len() - self.queued.max(1));
            self.edges.push_back(edge);
        }
    }
}

impl Switches {
    /// Wires an open contact of this name to a line, which loses edges as `uapi` does.
    pub fn connect(
        &self,
        contact: &str,
        pull: Pull,
        uapi: Uapi,
    ) -> io::Result<Box<dyn WatchedLine>> {
        let edge_counter = Arc::new(eventfd(0, EventfdFlags::SEMAPHORE | EventfdFlags::CLOEXEC)?);
        let line = ContactLine {
            pull,
            uapi,
            is_closed: false,
            edges: VecDeque::new(),
            queued: 0,
            emptied_at: Duration::ZERO,
            edge_counter: Arc::downgrade(&edge_counter),
        };
        self.board().lines.insert(contact.into(), line);
        Ok(Box::new(WatchedContactLine {
            switches: self.clone(),
            contact: contact.into(),
            edge_counter,
        }))
    }

    /// Makes all of `moves` or none. Their edges arrive at once, each stamped with its own time, so
    /// that a busy machine cannot stretch a bounce. An error is a whole message.
    pub fn play(&self, moves: &[ContactMove]) -> Result<(), String> {
        let mut board = self.board();
        board
            .lines
            .retain(|_, line| line.edge_counter.strong_count() > 0);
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
                line.report_edge(time);
            }
        }
        board.last_move_at = time;
        Ok(())
    }

    fn board(&self) -> MutexGuard<'_, ContactBoard> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

struct WatchedContactLine {
    switches: Switches,
    contact: String,
    edge_counter: Arc<OwnedFd>,
}

impl WatchedLine for WatchedContactLine {
    fn descriptor(&self) -> BorrowedFd<'_> {
        self.edge_counter.as_fd()
    }

    fn is_high(&mut self) -> io::Result<bool> {
        let level = self
            .switches
            .board()
            .lines
            .get(&self.contact)
            .map(ContactLine::is_high);
        level.ok_or(io::ErrorKind::NotFound.into())
    }

    fn edge(&mut self) -> io::Result<Edge> {
        rustix::io::read(&self.edge_counter, &mut [0; 8])?;
        let mut board = self.switches.board();
        let edge = board
            .lines
            .get_mut(&self.contact)
            .and_then(|line| line.edges.pop_front());
        edge.ok_or(io::ErrorKind::NotFound.into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The numbers of the edges that arrive, out of 300 that are `gap` apart.
    fn arriving(uapi: Uapi, gap: Duration) -> Vec<u128> {
        let switches = Switches::default();
        let _line = switches.connect("up", Pull::Up, uapi);
        let step = |number: u32| ContactMove {
            contact: "up".into(),
            closes: number.is_multiple_of(2),
            delay: gap,
        };
        let moves: Vec<ContactMove> = (0..300).map(step).collect();
        assert_eq!(switches.play(&moves), Ok(()));
        let board = switches.board();
        let number =
            |edge: &Edge| 299 - (board.last_move_at - edge.time).as_nanos() / gap.as_nanos();
        board.lines["up"].edges.iter().map(number).collect()
    }

    #[test]
    fn a_full_queue_loses_the_newest_edges_under_v1_and_the_oldest_under_v2() {
        let (fast, slow) = (Duration::from_nanos(100), Duration::from_micros(100));
        assert_eq!(arriving(Uapi::V1, fast), Vec::from_iter(0..16));
        assert_eq!(arriving(Uapi::V2, fast), Vec::from_iter(44..300));
        assert_eq!(arriving(Uapi::V1, slow), Vec::from_iter(0..300));
    }
}
