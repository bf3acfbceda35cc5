//! Reading input on a thread of its own, so that a slow panel never holds up the writer.

use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, mpsc};
use std::thread::JoinHandle;

use super::input;
use crate::program::ProgramError;

/// The drawing end of a state that a reader keeps up to date.
pub struct Pump<S> {
    state: Arc<Mutex<S>>,
    nudges: mpsc::Receiver<()>,
    reader: JoinHandle<io::Result<()>>,
}

/// The reader's end.
pub struct Inlet<S> {
    state: Arc<Mutex<S>>,
    nudge: mpsc::SyncSender<()>,
}

impl<S: Send + 'static> Pump<S> {
    /// Runs `read` on a new thread.
    pub fn start(state: S, read: impl FnOnce(Inlet<S>) -> io::Result<()> + Send + 'static) -> Self {
        let state = Arc::new(Mutex::new(state));
        let (nudge, nudges) = mpsc::sync_channel(1);
        let inlet = Inlet {
            state: state.clone(),
            nudge,
        };
        let reader = std::thread::spawn(move || read(inlet));
        Self {
            state,
            nudges,
            reader,
        }
    }

    /// Waits for an update, and takes from the state. `None` at the end of the input.
    pub fn take<T>(&self, take: impl FnOnce(&mut S) -> T) -> Option<T> {
        self.nudges.recv().ok()?;
        Some(take(&mut locked(&self.state)))
    }

    /// Fails if the input ended in an error.
    pub fn finish(self) -> Result<(), ProgramError> {
        self.reader
            .join()
            .unwrap_or(Ok(()))
            .map_err(input::unreadable)
    }
}

impl<S> Inlet<S> {
    /// Changes the state, and never waits for the drawing.
    pub fn update(&self, change: impl FnOnce(&mut S)) {
        change(&mut locked(&self.state));
        // If a nudge is waiting already, that one will do.
        let _ = self.nudge.try_send(());
    }
}

fn locked<S>(state: &Mutex<S>) -> MutexGuard<'_, S> {
    state.lock().unwrap_or_else(PoisonError::into_inner)
}
