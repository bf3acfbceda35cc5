//! The signals that ask a command to end.

use tokio::signal::unix::{Signal, SignalKind, signal};

use crate::program::{Exit, ProgramError};

/// SIGTERM and SIGINT. Once this exists, they no longer end the program by themselves.
pub struct StopSignals {
    terminate: Signal,
    interrupt: Signal,
}

impl StopSignals {
    /// From now on.
    pub fn listen() -> Result<Self, ProgramError> {
        let cannot_listen =
            |error| Exit::Unavailable.because(format!("Cannot listen for signals: {error}."));
        Ok(Self {
            terminate: signal(SignalKind::terminate()).map_err(cannot_listen)?,
            interrupt: signal(SignalKind::interrupt()).map_err(cannot_listen)?,
        })
    }

    /// Returns when either has come. Safe to cancel.
    pub async fn received(&mut self) {
        tokio::select! {
            _ = self.terminate.recv() => {}
            _ = self.interrupt.recv() => {}
        }
    }
}
