//! The thread that owns the lines, and the mailbox through which everyone else reaches it.
//!
//! The mailbox holds one picture. A newer one replaces it, so drawing never waits for the bus.

mod bus_thread;
mod contacts;
mod fault_log;
mod hardware;
mod listener;
mod mailbox;
#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::thread::JoinHandle;

pub(crate) use contacts::{locate_button, watch_buttons, watch_simulated};
pub use hardware::Hardware;
pub(crate) use hardware::PanelOutputs;
pub(crate) use listener::ButtonListener;
use tokio::sync::{oneshot, watch};

use self::mailbox::{Mailbox, UrgentJob};
use crate::config::Config;
use crate::program::{Exit, ProgramError};
use crate::raster::Bitmap;

/// What the panel should look like.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Appearance {
    /// As callers see it, before rotation and mirroring.
    pub picture: Bitmap,
    /// Whether the glass shows the picture. The panel keeps it either way.
    pub power: bool,
    /// In percent, at most 100. Without PWM, all but 0 is fully on.
    pub backlight: u8,
}

/// Requests are numbered, and one that is done stands for all before it.
pub type Ticket = u64;

/// What the bus thread last reported.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Progress {
    /// The newest request that has been dealt with. It reached the glass only if there is no
    /// fault.
    pub done: Ticket,
    /// What is wrong with the hardware, as a message for users.
    pub fault: Option<String>,
}

struct SharedWithBusThread {
    mailbox: Mailbox,
    frames: AtomicU64,
    transfers: AtomicU64,
    errors: AtomicU64,
}

/// Dropping it applies `on_stop`, parks the lines and waits for the thread to end.
pub struct Panel {
    shared: Arc<SharedWithBusThread>,
    gpio_calls: Arc<AtomicU64>,
    /// Changes only when there is news, and closes when the thread ends.
    pub progress: watch::Receiver<Progress>,
    thread: Option<JoinHandle<()>>,
}

impl Panel {
    /// Starts by initialising the panel with `appearance`, as ticket 1. `on_glass` is called after
    /// anything is sent.
    pub fn start(
        hardware: Hardware,
        outputs: PanelOutputs,
        config: Config,
        appearance: Appearance,
        after_sending: impl Fn() + Send + 'static,
    ) -> Result<Self, ProgramError> {
        let shared = Arc::new(SharedWithBusThread {
            mailbox: Mailbox::new(appearance),
            frames: 0.into(),
            transfers: 0.into(),
            errors: 0.into(),
        });
        let (reporter, progress) = watch::channel(Progress::default());
        let gpio_calls = hardware.calls.clone();
        let bus_thread = bus_thread::BusThread::new(
            shared.clone(),
            reporter,
            hardware,
            outputs,
            config,
            Box::new(after_sending),
        );
        let thread = std::thread::Builder::new()
            .name("bus".into())
            .spawn(|| bus_thread.run());
        let thread = thread.map_err(|error| {
            Exit::Unavailable.because(format!("Cannot start the bus thread: {error}."))
        })?;
        Ok(Self {
            shared,
            gpio_calls,
            progress,
            thread: Some(thread),
        })
    }

    /// Returns at once. If a newer picture comes before this one is taken, it is never sent.
    pub fn show(&self, appearance: Appearance) -> Ticket {
        self.shared.mailbox.show(appearance)
    }

    /// Resets and repaints the panel. If the lines are lost, it asks for them again at once.
    pub(crate) fn initialise(&self) -> Ticket {
        self.shared.mailbox.initialise()
    }

    /// Asks only for a sign of life.
    pub(crate) fn ping(&self) -> Ticket {
        self.shared.mailbox.ping()
    }

    /// The newest request.
    pub(crate) fn ticket(&self) -> Ticket {
        self.shared.mailbox.ticket()
    }

    /// Moves to another pin map, or stays with the old one if its lines cannot be had.
    /// Either way, nothing is painted until the next request.
    pub(crate) async fn reconfigure(&self, config: Config) -> Result<(), ProgramError> {
        let (answer, answered) = oneshot::channel();
        self.shared
            .mailbox
            .order(UrgentJob::Reconfigure(config.into(), answer));
        match answered.await {
            Ok(outcome) => outcome,
            Err(_) => Err(Exit::Unavailable.because("The bus thread has ended.")),
        }
    }

    /// Totals since the start, under the names that callers see.
    pub(crate) fn statistics(&self) -> [(&'static str, u64); 4] {
        let SharedWithBusThread {
            frames,
            transfers,
            errors,
            ..
        } = &*self.shared;
        [
            ("frames", frames),
            ("transfers", transfers),
            ("gpio_calls", &*self.gpio_calls),
            ("errors", errors),
        ]
        .map(|(name, counter)| (name, counter.load(Ordering::Relaxed)))
    }
}

impl Drop for Panel {
    fn drop(&mut self) {
        self.shared.mailbox.order(UrgentJob::Stop);
        if let Some(thread) = self.thread.take() {
            let _ = thread.join();
        }
    }
}
