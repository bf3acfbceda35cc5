//! For subcommands that keep running: outliving the daemon, and keeping to a timetable.

use std::io::{self, Write};
use std::time::{Duration, Instant};

use tokio::sync::mpsc;

use super::blueprint::Blueprint;
use super::client::Client;
use crate::buttons::Button;
use crate::dbus::interfaces::layer::TakeButtons;
use crate::program;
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
    /// Set once [`Session::wait`] needs it, for this daemon.
    presses: Option<mpsc::Receiver<Button>>,
    /// Whether the user has been told that the daemon is away.
    is_waiting: bool,
    last_beat: Option<Instant>,
}

/// Why [`Session::wait`] has returned.
pub enum Wake<T> {
    /// A press that the session's layer got; without a layer, any press.
    Press(Button),
    /// From the inbox. `None` is its end.
    Message(Option<T>),
    /// The time that was asked for.
    Time,
    /// The daemon is back, and has the layer again. Draw everything anew.
    NewDaemon,
}

impl<'a> Session<'a> {
    /// Draws where the user said. A layer that a restart loses is made again as it is now.
    pub fn new(client: &'a mut Client) -> Result<Self, ProgramError> {
        let layer = match &client.layer {
            Some(name) => Some(Blueprint::of(client, name)?),
            None => None,
        };
        Ok(Self {
            client,
            layer,
            is_new_daemon: false,
            presses: None,
            is_waiting: false,
            last_beat: None,
        })
    }

    /// Draws on `layer`, which the first step makes if it is missing.
    pub fn on_own_layer(client: &'a mut Client, layer: Blueprint) -> Self {
        client.layer = Some(layer.name.clone());
        Self {
            client,
            layer: Some(layer),
            is_new_daemon: true,
            presses: None,
            is_waiting: false,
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
                    self.await_daemon(None);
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

    /// Blocks, without polling, until a press, a message, `until`, or the return of a daemon that
    /// left.
    pub fn wait<T>(
        &mut self,
        inbox: &mut mpsc::Receiver<T>,
        until: Option<Instant>,
    ) -> Result<Wake<T>, ProgramError> {
        match self.furnish().and_then(|()| self.listen()) {
            Err(error) if !self.is_loss(&error) => return Err(error),
            _ => {}
        }
        if let Some(presses) = &mut self.presses {
            let wake = self.client.block_on(async {
                tokio::select! {
                    biased;
                    press = presses.recv() => press.map(Wake::Press),
                    () = program::alarm(until) => Some(Wake::Time),
                    message = inbox.recv() => Some(Wake::Message(message)),
                }
            });
            if let Some(wake) = wake {
                return Ok(wake);
            }
        }
        if !self.await_daemon(until) {
            return Ok(Wake::Time);
        }
        self.persist(|_| Ok(Wake::NewDaemon))
    }

    /// False if it is `until` first.
    fn await_daemon(&mut self, until: Option<Instant>) -> bool {
        if !self.is_waiting {
            let _ = writeln!(
                io::stderr(),
                "ks0108d has stopped. Waiting for it to return."
            );
        }
        self.presses = None;
        self.is_new_daemon = true;
        self.is_waiting = !self.client.reconnect(until);
        !self.is_waiting
    }

    fn furnish(&mut self) -> Result<(), ProgramError> {
        if let Some(layer) = self.layer.as_ref().filter(|_| self.is_new_daemon) {
            layer.build_if_missing(self.client)?;
            if layer.takes_buttons {
                // First, so that no press falls in between.
                self.listen()?;
                self.client.call(&self.client.canvas(), TakeButtons {})?;
            }
        }
        self.is_new_daemon = false;
        Ok(())
    }

    fn listen(&mut self) -> Result<(), ProgramError> {
        if self.presses.is_none() {
            self.presses = Some(self.client.presses()?);
        }
        Ok(())
    }

    fn is_loss(&self, failure: &ProgramError) -> bool {
        failure.exit == Exit::Unavailable && !self.client.is_answered()
    }
}
