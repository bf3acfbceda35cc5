//! Telling systemd how we are. Without systemd, all of this does nothing.

use std::time::{Duration, Instant};

use sd_notify::NotifyState;

use crate::panel::{Panel, Ticket};

pub struct Systemd {
    status: String,
    /// How often to feed the watchdog, and when next.
    feeding: Option<(Duration, Instant)>,
    awaited: Option<Ticket>,
}

pub fn notify(state: NotifyState<'_>) {
    if let Err(error) = sd_notify::notify(&[state]) {
        tracing::debug!("cannot notify systemd: {error}");
    }
}

impl Systemd {
    pub fn new() -> Self {
        Self {
            status: String::new(),
            feeding: sd_notify::watchdog_enabled().map(|limit| (limit / 3, Instant::now())),
            awaited: None,
        }
    }

    pub fn due(&self) -> Option<Instant> {
        self.feeding.map(|(_, due)| due)
    }

    /// The watchdog is fed only when the bus thread has answered.
    pub fn ping(&mut self, panel: &Panel) {
        if let Some((period, due)) = &mut self.feeding {
            *due = Instant::now() + *period;
        }
        if self.awaited.is_none() {
            self.awaited = Some(panel.ping());
        }
    }

    /// `working` is the status line while all is well.
    pub fn update(&mut self, panel: &Panel, working: &str) {
        let progress = panel.progress.borrow();
        if self.awaited.is_some_and(|ticket| ticket <= progress.done) {
            self.awaited = None;
            notify(NotifyState::Watchdog);
        }
        let fault = progress.fault.as_deref().unwrap_or_default();
        let status = fault.lines().next().unwrap_or(working);
        if status != self.status {
            self.status = status.into();
            notify(NotifyState::Status(status));
        }
    }
}
