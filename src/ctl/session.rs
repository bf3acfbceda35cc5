//! For subcommands that keep running: outliving the daemon, and keeping to a timetable.

use std::io::{self, Write};
use std::time::{Duration, Instant};

use super::blueprint::Blueprint;
use super::client::Client;
use crate::program::{Exit, ProgramError};

/// A pause at least this long watches for the daemon to leave. A shorter one is not worth the
/// calls.
const WATCHED_PAUSE: Duration = Duration::from_secs(1);
/// Further behind than this, the timetable starts afresh, and does not race.
const LONGEST_STALL: Duration = Duration::from_secs(1);

/// A client that waits for a daemon that has gone, and makes its layer again.
pub struct Session<'a> {
    client: &'a mut Client,
    layer: Option<Blueprint>,
    /// Whether the daemon may lack the layer.
    is_new_daemon: bool,
    last_beat: Option<Instant>,
}

impl<'a> Session<'a> {
    /// Draws where the user said. A layer that a restart loses is made again as it is now.
    pub fn new(client: &'a mut Client) -> Result<Self, ProgramError> {
        let layer = client
            .layer
            .as_deref()
            .map(|name| Blueprint::of(client, name))
            .transpose()?;
        Ok(Self {
            client,
            layer,
            is_new_daemon: false,
            last_beat: None,
        })
    }

    /// Draws on a layer of its own, which the first step makes.
    pub fn on_own_layer(client: &'a mut Client, layer: Blueprint) -> Self {
        client.layer = Some(layer.name.clone());
        Self {
            client,
            layer: Some(layer),
            is_new_daemon: true,
            last_beat: None,
        }
    }

    /// For calls that should fail if the daemon has gone.
    pub fn client(&self) -> &Client {
        self.client
    }

    /// Runs `step`. If the daemon goes before that has succeeded, runs it again when one is back.
    pub fn persist<T>(
        &mut self,
        mut step: impl FnMut(&Client) -> Result<T, ProgramError>,
    ) -> Result<T, ProgramError> {
        loop {
            match self.furnish().and_then(|()| step(self.client)) {
                Err(failure) if self.is_loss(&failure) => {
                    let _ = writeln!(
                        io::stderr(),
                        "ks0108d has stopped. Waiting for it to return."
                    );
                    self.client.reconnect();
                    self.is_new_daemon = true;
                }
                outcome => return outcome,
            }
        }
    }

    /// Gives a layer of its own the size that the display has now, which a reload can change.
    pub fn follow_the_display(&mut self) -> Result<(), ProgramError> {
        match self.layer.clone() {
            Some(layer) => self.persist(|client| layer.follow_the_display(client)),
            None => Ok(()),
        }
    }

    /// Waits for the glass. A panel or a daemon that is away for a while is no reason to stop.
    pub fn keep_pace(&self) -> Result<(), ProgramError> {
        match self.client.sync() {
            Err(failure) if failure.exit == Exit::Io || self.is_loss(&failure) => Ok(()),
            outcome => outcome,
        }
    }

    /// Waits for the glass at the end. What a daemon took before it left is its own to keep.
    pub fn finish(self) -> Result<(), ProgramError> {
        match self.client.sync() {
            Err(failure) if self.is_loss(&failure) => Ok(()),
            outcome => outcome,
        }
    }

    /// Returns `delay` after its last return, so that drawing does not slow an animation down.
    /// If the daemon leaves it may return early, so that the next step can wait for it.
    pub fn beat(&mut self, delay: Duration) {
        let now = Instant::now();
        let last = self
            .last_beat
            .filter(|&last| now < last + delay + LONGEST_STALL);
        let due = last.unwrap_or(now) + delay;
        let left = due.saturating_duration_since(now);
        if delay >= WATCHED_PAUSE {
            self.client.pause(left);
        } else {
            std::thread::sleep(left);
        }
        self.last_beat = Some(due.min(Instant::now()));
    }

    fn furnish(&mut self) -> Result<(), ProgramError> {
        if let Some(layer) = self.layer.as_ref().filter(|_| self.is_new_daemon) {
            layer.build_if_missing(self.client)?;
        }
        self.is_new_daemon = false;
        Ok(())
    }

    fn is_loss(&self, failure: &ProgramError) -> bool {
        failure.exit == Exit::Unavailable && !self.client.is_answered()
    }
}
