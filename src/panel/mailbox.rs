//! What waits for the bus thread, and which job it takes next.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use tokio::sync::oneshot;

use super::{Ticket, Wanted};
use crate::config::Config;
use crate::program::ProgramError;

/// Goes before all other work.
pub enum Order {
    Reconfigure(Box<Config>, oneshot::Sender<Result<(), ProgramError>>),
    Stop,
}

pub enum Job {
    Order(Order),
    /// Nothing is to be sent for this ticket.
    Answer(Ticket),
    Frame {
        wanted: Wanted,
        ticket: Ticket,
        initialise: bool,
    },
    Upkeep,
}

/// When the bus thread is ready for which work.
pub struct Agenda {
    pub next_frame_at: Instant,
    /// `None` is never.
    pub upkeep_at: Option<Instant>,
    /// Keeps a flood of frames from starving the refresh.
    pub is_upkeeps_turn: bool,
}

struct Mail {
    wanted: Wanted,
    ticket: Ticket,
    /// Whether the ticket asks for more than an answer.
    has_work: bool,
    initialise: bool,
    order: Option<Order>,
}

pub struct Mailbox {
    mail: Mutex<Mail>,
    arrived: Condvar,
}

impl Mailbox {
    /// Starts with ticket 1, which asks to initialise the panel with `wanted`.
    pub fn new(wanted: Wanted) -> Self {
        let mail = Mail {
            wanted,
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
    pub fn wanted(&self) -> Wanted {
        self.mail().wanted.clone()
    }

    pub fn ticket(&self) -> Ticket {
        self.mail().ticket
    }

    pub fn show(&self, wanted: Wanted) -> Ticket {
        self.post(|mail| {
            mail.wanted = wanted;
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
    pub fn order(&self, order: Order) {
        self.mail().order = Some(order);
        self.arrived.notify_one();
    }

    /// Blocks until a job is due. `done` is the last ticket that was dealt with.
    pub fn next_job(&self, agenda: &Agenda, done: Ticket) -> Job {
        let mut mail = self.mail();
        loop {
            if let Some(order) = mail.order.take() {
                return Job::Order(order);
            }
            if !mail.has_work && mail.ticket != done {
                return Job::Answer(mail.ticket);
            }
            let now = Instant::now();
            let frame_at = mail.has_work.then_some(agenda.next_frame_at);
            let is_due = |time: Option<Instant>| time.is_some_and(|time| time <= now);
            if is_due(agenda.upkeep_at) && (agenda.is_upkeeps_turn || !is_due(frame_at)) {
                return Job::Upkeep;
            }
            if is_due(frame_at) {
                mail.has_work = false;
                return Job::Frame {
                    wanted: mail.wanted.clone(),
                    ticket: mail.ticket,
                    initialise: std::mem::take(&mut mail.initialise),
                };
            }
            let Some(wake_at) = frame_at.into_iter().chain(agenda.upkeep_at).min() else {
                let woken = self.arrived.wait(mail);
                mail = woken.unwrap_or_else(PoisonError::into_inner);
                continue;
            };
            let woken = self.arrived.wait_timeout(mail, wake_at - now);
            mail = woken.unwrap_or_else(PoisonError::into_inner).0;
        }
    }

    fn post(&self, write: impl FnOnce(&mut Mail)) -> Ticket {
        let mut mail = self.mail();
        // With work waiting, the thread already knows when to come for it.
        if !mail.has_work {
            self.arrived.notify_one();
        }
        write(&mut mail);
        mail.ticket += 1;
        mail.ticket
    }

    fn mail(&self) -> MutexGuard<'_, Mail> {
        self.mail.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
