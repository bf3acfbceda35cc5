//! The thread that waits for the buttons' edges.
//!
//! The event loop can be busy for longer than the kernel's queue of edges lasts, so this has a
//! thread of its own. At rest it sleeps in `poll`, with no timeout.

use std::io::{self, PipeReader, PipeWriter};
use std::thread::JoinHandle;
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use tokio::sync::mpsc;

use super::contacts::WatchedContact;
use crate::buttons::{Button, Contact, Keypad};
use crate::config::ButtonsConfig;
use crate::gpio::edge_time;

/// The thread waits when the event loop is this many presses behind.
const MOST_WAITING_PRESSES: usize = 1024;
/// A line that never stops chattering must not keep the others from being heard.
const MOST_EDGES_AT_ONCE: usize = 32_768;
/// An edge further ahead than this is stamped with the time of day.
const ANOTHER_CLOCK: Duration = Duration::from_secs(3600);

/// Gives presses. Dropping it releases the lines. The default has no buttons, and no thread.
#[derive(Default)]
pub struct ButtonListener(Option<ListenerThread>);

struct ListenerThread {
    presses: mpsc::Receiver<Button>,
    /// Closing it ends the thread.
    stop: PipeWriter,
    thread: JoinHandle<()>,
}

impl ButtonListener {
    /// Listens to `inputs`, which are wired as `buttons` says.
    pub fn start(inputs: Vec<WatchedContact>, buttons: &ButtonsConfig) -> Self {
        if inputs.is_empty() {
            return Self::default();
        }
        let running = spawn(inputs, buttons);
        Self(
            running
                .inspect_err(|error| tracing::warn!("Cannot listen to the buttons: {error}."))
                .ok(),
        )
    }

    /// The next press, if one ever comes. Safe to cancel.
    pub async fn next_press(&mut self) -> Button {
        if let Some(running) = &mut self.0
            && let Some(button) = running.presses.recv().await
        {
            return button;
        }
        std::future::pending().await
    }
}

impl Drop for ButtonListener {
    fn drop(&mut self) {
        if let Some(ListenerThread {
            presses,
            stop,
            thread,
        }) = self.0.take()
        {
            drop((presses, stop));
            let _ = thread.join();
        }
    }
}

fn spawn(mut inputs: Vec<WatchedContact>, buttons: &ButtonsConfig) -> io::Result<ListenerThread> {
    let closed_level = !buttons.active_low;
    let mut closed = Vec::new();
    for (contact, watch) in &mut inputs {
        closed.extend(
            watch
                .is_high()
                .is_ok_and(|level| level == closed_level)
                .then_some(*contact),
        );
    }
    let (stopped, stop) = io::pipe()?;
    let (sender, presses) = mpsc::channel(MOST_WAITING_PRESSES);
    let mut lines = ButtonLines {
        inputs,
        closed_level,
        stopped,
    };
    let mut keypad = Keypad::new(buttons.keypad, &closed);
    let listen = move || {
        while lines.wait(keypad.due()) {
            let presses = lines.presses(&mut keypad);
            if presses
                .into_iter()
                .any(|press| sender.blocking_send(press).is_err())
            {
                return;
            }
        }
    };
    let thread = std::thread::Builder::new()
        .name("buttons".into())
        .spawn(listen)?;
    Ok(ListenerThread {
        presses,
        stop,
        thread,
    })
}

struct ButtonLines {
    inputs: Vec<WatchedContact>,
    /// The level of a line whose contact is closed.
    closed_level: bool,
    stopped: PipeReader,
}

impl ButtonLines {
    /// Gives `keypad` what has happened until now.
    fn presses(&mut self, keypad: &mut Keypad) -> Vec<Button> {
        // Read first, so that no edge before this time is still to come.
        let now = edge_time();
        let edges = self.drain();
        let mut presses = Vec::new();
        for (index, &(time, contact, level)) in edges.iter().enumerate() {
            let time = if time > now + ANOTHER_CLOCK {
                now
            } else {
                time
            };
            let is_closed = level == Some(self.closed_level);
            let read = |wanted: Contact| {
                let moves_later = edges[index..].iter().any(|edge| edge.1 == wanted);
                (!moves_later).then(|| self.is_closed(wanted))?
            };
            presses.extend(keypad.edge(contact, is_closed, time, read));
        }
        presses.extend(keypad.advance(now, |contact| self.is_closed(contact)));
        presses
    }

    /// Reads a line. `None` if that fails, or if the line has moved since it was drained.
    fn is_closed(&mut self, contact: Contact) -> Option<bool> {
        let index = self.inputs.iter().position(|input| input.0 == contact)?;
        let level = self.inputs[index].1.is_high().ok()?;
        let (moved, _) = self.poll(Some(Duration::ZERO));
        (!moved.contains(&index)).then_some(level == self.closed_level)
    }

    /// Sleeps until an edge or `due`. False if it is time to stop.
    fn wait(&self, due: Option<Duration>) -> bool {
        let left = due.map(|due| due.saturating_sub(edge_time()));
        !self.poll(left).1
    }

    /// The inputs that have an edge waiting or have failed, and whether to stop.
    fn poll(&self, timeout: Option<Duration>) -> (Vec<usize>, bool) {
        let descriptors = self.inputs.iter().map(|(_, watch)| watch.descriptor());
        let mut polled: Vec<PollFd<'_>> = descriptors
            .map(|descriptor| PollFd::from_borrowed_fd(descriptor, PollFlags::IN))
            .collect();
        polled.push(PollFd::new(&self.stopped, PollFlags::IN));
        let timeout = timeout.and_then(|timeout| Timespec::try_from(timeout).ok());
        // A signal only makes it return early.
        let _ = poll(&mut polled, timeout.as_ref());
        let is_ready = |index: &usize| !polled[*index].revents().is_empty();
        (
            (0..self.inputs.len()).filter(is_ready).collect(),
            is_ready(&self.inputs.len()),
        )
    }

    /// The waiting edges of all lines in the order of their times, which an encoder's direction
    /// depends on. A line that has failed gives one with no level, and is let go.
    fn drain(&mut self) -> Vec<(Duration, Contact, Option<bool>)> {
        let mut edges = Vec::new();
        while edges.len() < MOST_EDGES_AT_ONCE {
            let (ready, _) = self.poll(Some(Duration::ZERO));
            if ready.is_empty() {
                break;
            }
            for index in ready.into_iter().rev() {
                let (contact, watch) = &mut self.inputs[index];
                match watch.edge() {
                    Ok(edge) => edges.push((edge.time, *contact, Some(edge.is_high))),
                    Err(error) => {
                        tracing::warn!(
                            "The line of {contact} has failed: {error}. A reload asks for it \
                             again."
                        );
                        edges.push((edge_time(), *contact, None));
                        self.inputs.remove(index);
                    }
                }
            }
        }
        edges.sort_by_key(|(time, ..)| *time);
        edges
    }
}
