//! The thread that owns the lines, and the mailbox through which everyone else reaches it.
//!
//! The mailbox holds one picture. A newer one replaces it, so drawing never waits for the bus.

mod hardware;
mod worker;

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;

pub use hardware::{Hardware, Link};
use tokio::sync::{oneshot, watch};

use crate::config::Config;
use crate::program::{Exit, ProgramError};
use crate::raster::Bitmap;

/// What the panel should look like.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Wanted {
    pub picture: Bitmap,
    pub power: bool,
    pub backlight: u8,
}

/// Requests are numbered, and one that is done stands for all before it.
pub type Ticket = u64;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Progress {
    pub done: Ticket,
    /// What is wrong with the hardware, as a message for users.
    pub fault: Option<String>,
}

struct Mail {
    wanted: Wanted,
    ticket: Ticket,
    /// Whether the ticket asks for more than an answer.
    has_work: bool,
    initialise: bool,
    order: Option<Order>,
}

enum Order {
    Reconfigure(Box<Config>, oneshot::Sender<Result<(), ProgramError>>),
    Stop,
}

struct Shared {
    mail: Mutex<Mail>,
    arrived: Condvar,
    frames: AtomicU64,
    transfers: AtomicU64,
    errors: AtomicU64,
}

impl Shared {
    fn mail(&self) -> MutexGuard<'_, Mail> {
        self.mail.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Dropping it applies `on_stop`, parks the lines and waits for the thread to end.
pub struct Panel {
    shared: Arc<Shared>,
    gpio_calls: Arc<AtomicU64>,
    pub progress: watch::Receiver<Progress>,
    thread: Option<JoinHandle<()>>,
}

impl Panel {
    /// Starts by initialising the panel with `wanted`, as ticket 1. `on_glass` is called after
    /// anything is sent.
    pub fn start(
        hardware: Hardware,
        link: Link,
        config: Config,
        wanted: Wanted,
        on_glass: impl Fn() + Send + 'static,
    ) -> Result<Self, ProgramError> {
        let mail = Mutex::new(Mail {
            wanted,
            ticket: 1,
            has_work: true,
            initialise: true,
            order: None,
        });
        let shared = Arc::new(Shared {
            mail,
            arrived: Condvar::new(),
            frames: 0.into(),
            transfers: 0.into(),
            errors: 0.into(),
        });
        let (reporter, progress) = watch::channel(Progress::default());
        let gpio_calls = hardware.calls.clone();
        let worker = worker::Worker::new(
            shared.clone(),
            reporter,
            hardware,
            link,
            config,
            Box::new(on_glass),
        );
        let thread = std::thread::Builder::new()
            .name("bus".into())
            .spawn(|| worker.run());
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

    pub fn show(&self, wanted: Wanted) -> Ticket {
        self.post(|mail| (mail.wanted, mail.has_work) = (wanted, true))
    }

    /// Resets and repaints the panel. If the lines are lost, it asks for them again at once.
    pub fn initialise(&self) -> Ticket {
        self.post(|mail| (mail.initialise, mail.has_work) = (true, true))
    }

    /// Asks only for a sign of life.
    pub fn ping(&self) -> Ticket {
        self.post(|_| {})
    }

    /// The newest request.
    pub fn ticket(&self) -> Ticket {
        self.shared.mail().ticket
    }

    /// Moves to another pin map, or stays with the old one if its lines cannot be had.
    /// Either way, nothing is painted until the next request.
    pub async fn reconfigure(&self, config: Config) -> Result<(), ProgramError> {
        let (answer, answered) = oneshot::channel();
        self.order(Order::Reconfigure(config.into(), answer));
        answered
            .await
            .unwrap_or_else(|_| Err(Exit::Unavailable.because("The bus thread has ended.")))
    }

    pub fn statistics(&self) -> [(&'static str, u64); 4] {
        let Shared {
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

    fn post(&self, write: impl FnOnce(&mut Mail)) -> Ticket {
        let mut mail = self.shared.mail();
        // With work waiting, the thread already knows when to come for it.
        if !mail.has_work {
            self.shared.arrived.notify_one();
        }
        write(&mut mail);
        mail.ticket += 1;
        mail.ticket
    }

    fn order(&self, order: Order) {
        self.shared.mail().order = Some(order);
        self.shared.arrived.notify_one();
    }
}

impl Drop for Panel {
    fn drop(&mut self) {
        self.order(Order::Stop);
        if let Some(thread) = self.thread.take() {
            let _ = thread.join();
        }
    }
}
