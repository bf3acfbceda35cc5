//! Saying why a payload was refused.

use std::cell::{Cell, RefCell};
use std::fmt::Display;
use std::time::Duration;

use crate::ctl::broker::{Outbox, Publication};
use crate::mqtt::{BridgeId, InputTopic, OutputTopic, RateLimit, limits};
use crate::program;
use crate::wording::escaped;

/// Past these, the log gets one refusal a minute.
const LOGGED_AT_ONCE: u32 = 10;

/// The topic `error`, and the log. A flood of bad payloads floods neither.
pub struct RefusalLog {
    topic: String,
    outbox: Outbox,
    published: RefCell<RateLimit>,
    logged: RefCell<RateLimit>,
    has_skipped: Cell<bool>,
}

impl RefusalLog {
    pub fn new(id: &BridgeId, outbox: Outbox) -> Self {
        let interval = Duration::from_secs(1) / limits::RATE;
        Self {
            topic: id.output(OutputTopic::Error),
            outbox,
            published: RateLimit::new(limits::BURST, interval).into(),
            logged: RateLimit::new(LOGGED_AT_ONCE, Duration::from_secs(60)).into(),
            has_skipped: Cell::new(false),
        }
    }

    /// Others' text in `reason` must be escaped already.
    pub fn report(&self, now: Duration, input: &InputTopic, reason: impl Display) {
        if !self.published.borrow_mut().take(now) {
            return;
        }
        let topic = input.to_string();
        let topic: String = topic.chars().take(limits::SCREEN_NAME).collect();
        let message = format!("{}: {reason}", escaped(&topic)).replace('\n', " ");
        if self.logged.borrow_mut().take(now) {
            program::warn(&message);
        } else if !self.has_skipped.replace(true) {
            program::warn(format!(
                "After a burst of refusals, only one a minute is logged. {} has the others.",
                self.topic
            ));
        }
        self.outbox
            .publish(Publication::event(self.topic.clone(), message));
    }
}
