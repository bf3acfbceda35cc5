//! What waits for the bus thread, and which job it takes next.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use tokio::sync::oneshot;

use super::{Appearance, Ticket};
use crate::config::Config;
use crate::program::ProgramError;

/// Goes before all other work.
pub enum UrgentJob {
    Reconfigure(Box<Config>, oneshot::Sender<Result<(), ProgramError>>),
    Stop,
}

pub enum Job {
    Order(UrgentJob),
    /// Nothing is to be sent for this ticket.
    Answer(Ticket),
    Frame {
        appearance: Appearance,
        ticket: Ticket,
        initialise: bool,
    },
    Upkeep,
}

/// When the bus thread is ready for which work.
pub struct DueTimes {
    pub next_frame_at: Instant,
    /// `None` is never.
    pub upkeep_at: Option<Instant>,
    /// Keeps a flood of frames from starving the refresh.
    pub is_upkeeps_turn: bool,
}

struct PendingWork {
    appearance: Appearance,
    ticket: Ticket,
    /// Whether the ticket asks for more than an answer.
    has_work: bool,
    initialise: bool,
    order: Option<UrgentJob>,
}

pub struct Mailbox {
    mail: Mutex<PendingWork>,
    arrived: Condvar,
}

impl Mailbox {
    /// Starts with ticket 1, which asks to initialise the panel with `appearance`.
    pub fn new(appearance: Appearance) -> Self {
        let mail = PendingWork {
            appearance,
            ticket: 1,
            has_work: true,
            initialise: true,
            order: None,
        };
        Self {
            mail: Mutex::new(mail),
            arrived: Condvar::new(),
        }
    }

    /// The newest picture, whether or not it has been taken.
    pub fn appearance(&self) -> Appearance {
        self.mail().appearance.clone()
    }

    pub fn ticket(&self) -> Ticket {
        self.mail().ticket
    }

    pub fn show(&self, appearance: Appearance) -> Ticket {
        self.post(|mail| {
            mail.appearance = appearance;
            mail.has_work = true;
        })
    }

    pub fn initialise(&self) -> Ticket {
        self.post(|mail| {
            mail.initialise = true;
            mail.has_work = true;
        })
    }

    pub fn ping(&self) -> Ticket {
        self.post(|_| {})
    }

    /// Replaces an order that has not been taken yet.
    pub fn order(&self, order: UrgentJob) {
        self.mail().order = Some(order);
        self.arrived.notify_one();
    }

    /// Blocks until a job is due. `done` is the last ticket that was dealt with.
    pub fn next_job(&self, due_times: &DueTimes, done: Ticket) -> Job {
        let mut mail = self.mail();
        loop {
            if let Some(order) = mail.order.take() {
                return Job::Order(order);
            }
            if !mail.has_work && mail.ticket != done {
                return Job::Answer(mail.ticket);
            }
            let now = Instant::now();
            let frame_at = mail.has_work.then_some(due_times.next_frame_at);
            let is_due = |time: Option<Instant>| time.is_some_and(|time| time <= now);
            if is_due(due_times.upkeep_at) && (due_times.is_upkeeps_turn || !is_due(frame_at)) {
                return Job::Upkeep;
            }
            if is_due(frame_at) {
                mail.has_work = false;
                return Job::Frame {
                    appearance: mail.appearance.clone(),
                    ticket: mail.ticket,
                    initialise: std::mem::take(&mut mail.initialise),
                };
            }
            let Some(wake_at) = frame_at.into_iter().chain(due_times.upkeep_at).min() else {
                let woken = self.arrived.wait(mail);
                mail = woken.unwrap_or_else(PoisonError::into_inner);
                continue;
            };
            let woken = self.arrived.wait_timeout(mail, wake_at - now);
            mail = woken.unwrap_or_else(PoisonError::into_inner).0;
        }
    }

    fn post(&self, write: impl FnOnce(&mut PendingWork)) -> Ticket {
        let mut mail = self.mail();
        // With work waiting, the thread already knows when to come for it.
        if !mail.has_work {
            self.arrived.notify_one();
        }
        write(&mut mail);
        mail.ticket += 1;
        mail.ticket
    }

    fn mail(&self) -> MutexGuard<'_, PendingWork> {
        self.mail.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
