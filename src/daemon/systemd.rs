//! Telling systemd how we are. Without systemd, all of this does nothing.

use std::convert::Infallible;
use std::time::{Duration, Instant};

use sd_notify::NotifyState;

use crate::panel::{Panel, Ticket};
use crate::program::alarm;

/// How long the event loop may wait for D-Bus before the watchdog takes it for stuck.
const LONGEST_STALL: Duration = Duration::from_secs(300);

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

    /// Feeds the watchdog for as long as it is awaited, up to [`LONGEST_STALL`], and never returns.
    /// Restarting the daemon would not help a broker that has stopped reading.
    pub fn feed_while_dbus_stalls(&self) -> impl Future<Output = Infallible> + use<> {
        let feeding = self.feeding;
        async move {
            if let Some((period, mut due)) = feeding {
                let start = Instant::now();
                // A call that waits only a moment says nothing of the bus thread.
                due = due.max(start + period / 2);
                while due < start + LONGEST_STALL {
                    alarm(Some(due)).await;
                    notify(NotifyState::Watchdog);
                    due = Instant::now() + period;
                }
            }
            std::future::pending().await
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
