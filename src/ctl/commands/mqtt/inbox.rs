//! What has come from the broker, and waits to be acted on.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::fmt::Display;
use std::time::{Duration, Instant};

use tokio::sync::Notify;
use tokio::sync::futures::Notified;

use super::refusals::RefusalLog;
use super::reporter::OFFLINE;
use crate::ctl::broker::{BrokerEvent, BrokerMessage, Outbox};
use crate::mqtt::{
    BridgeId, BrokerAddress, HOME_ASSISTANT_STATUS, InputTopic, MessageQueue, OutputTopic,
    QueuedMessage, announces_picture, limits, payload,
};
use crate::program;

/// Filling it never waits, and what it holds is bounded.
pub struct Inbox {
    pub queue: RefCell<MessageQueue>,
    /// The screen whose payload has left the queue, and is not yet shown or refused.
    pub unfinished_screen: RefCell<Option<String>>,
    /// The screens that have an accepted payload. The daemon may not have been sent it yet.
    pub accepted_screens: RefCell<BTreeSet<String>>,
    /// The broker or Home Assistant may have lost what was published.
    pub must_publish_again: Cell<bool>,
    /// Another bridge with the same id has said `offline`.
    pub has_twin_left: Cell<bool>,
    /// An earlier run has announced the picture, or another bridge that has left since.
    pub was_picture_announced: Cell<bool>,
    /// Another bridge with the same id has announced the picture, and not yet said `offline`.
    has_twin_with_picture: Cell<bool>,
    changed: Notify,
    id: BridgeId,
    refusals: RefusalLog,
    connections: Cell<u64>,
    start: Instant,
}

impl Inbox {
    /// Subscribes to all that the bridge `id` has to hear.
    pub fn subscribe(id: &BridgeId, outbox: &Outbox) -> Self {
        let others = [
            id.output(OutputTopic::Status),
            id.announcement(),
            HOME_ASSISTANT_STATUS.into(),
        ];
        for filter in id.input_filters().iter().chain(&others) {
            outbox.subscribe(filter);
        }
        Self {
            queue: RefCell::default(),
            unfinished_screen: RefCell::default(),
            accepted_screens: RefCell::default(),
            must_publish_again: Cell::new(false),
            has_twin_left: Cell::new(false),
            was_picture_announced: Cell::new(false),
            has_twin_with_picture: Cell::new(false),
            changed: Notify::new(),
            id: id.clone(),
            refusals: RefusalLog::new(id, outbox.clone()),
            connections: Cell::new(0),
            start: Instant::now(),
        }
    }

    /// The time by which messages are dated.
    pub fn now(&self) -> Duration {
        self.start.elapsed()
    }

    /// Waits until [`Inbox::now`] is `time`, or for ever.
    pub async fn alarm(&self, time: Option<Duration>) {
        program::alarm(time.map(|time| self.start + time)).await;
    }

    /// Ends at the first [`Inbox::wake_all`] after this call, even if it is awaited later.
    pub fn changed(&self) -> Notified<'_> {
        self.changed.notified()
    }

    /// For a change to the inbox or to the display.
    pub fn wake_all(&self) {
        self.changed.notify_waiters();
    }

    /// Waits until `is_so`.
    pub async fn until(&self, is_so: impl Fn() -> bool) {
        while !is_so() {
            self.changed().await;
        }
    }

    /// The next message whose topic `is_meant`, if its turn has come.
    pub fn pop(&self, is_meant: impl Fn(&InputTopic) -> bool) -> Option<QueuedMessage> {
        self.queue.borrow_mut().pop(self.now(), is_meant)
    }

    /// Waits for the turn of the next message whose topic `is_meant`.
    pub async fn next(&self, is_meant: impl Fn(&InputTopic) -> bool) -> QueuedMessage {
        loop {
            if let Some(message) = self.pop(&is_meant) {
                return message;
            }
            let turn = self.queue.borrow().next_turn(&is_meant);
            tokio::select! {
                () = self.changed() => {}
                () = self.alarm(turn) => {}
            }
        }
    }

    /// Whether a payload for this screen has come, and is not yet shown or refused.
    pub fn has_screen(&self, name: &str) -> bool {
        self.unfinished_screen.borrow().as_deref() == Some(name)
            || self.queue.borrow().has(&InputTopic::Screen(name.into()))
    }

    /// Says why a message on `topic` has not had its effect.
    pub fn refuse(&self, topic: &InputTopic, reason: impl Display) {
        self.refusals.report(self.now(), topic, reason);
    }

    /// Takes in what the connection to `broker` tells.
    pub fn hear(&self, broker: &BrokerAddress, event: BrokerEvent<'_>) {
        match event {
            BrokerEvent::Connected => {
                let prefix = self.id.prefix();
                program::note(format!(
                    "Connected to {broker}. The topics start with {prefix}"
                ));
                self.connections.set(self.connections.get() + 1);
                self.must_publish_again.set(true);
            }
            BrokerEvent::Disconnected(error) => program::warn(format!("{error} Trying again.")),
            BrokerEvent::Denied(error) => program::warn(error),
            BrokerEvent::Message(message) => match self.id.input_of(message.topic) {
                Some(topic) => self.enqueue(topic, &message),
                None => self.hear_of_others(&message),
            },
        }
        self.wake_all();
    }

    fn enqueue(&self, topic: InputTopic, message: &BrokerMessage<'_>) {
        let takes_a_replay = match topic {
            InputTopic::Notify | InputTopic::Dismiss => false,
            InputTopic::Screen(_) => true,
            // After a lost connection, it would undo what a person has chosen since.
            _ => self.connections.get() == 1,
        };
        if message.is_replay && !takes_a_replay {
            return;
        }
        if let Err(error) = payload::check(&topic, message.payload) {
            return self.refuse(&topic, error);
        }
        let dropped = self.queue.borrow_mut().push(QueuedMessage {
            input: topic,
            payload: message.payload.into(),
            is_replay: message.is_replay,
            time: self.now(),
        });
        for topic in dropped {
            let reason = format_args!(
                "Too many messages wait, so this one is dropped. The limit is {} a second.",
                limits::RATE
            );
            self.refuse(&topic, reason);
        }
    }

    /// From Home Assistant, or from another bridge with the same id.
    fn hear_of_others(&self, message: &BrokerMessage<'_>) {
        let BrokerMessage { topic, payload, .. } = *message;
        let has_picture = topic == self.id.announcement() && announces_picture(payload);
        if message.is_replay {
            if has_picture {
                self.was_picture_announced.set(true);
            }
        } else if has_picture {
            self.has_twin_with_picture.set(true);
        } else if topic == HOME_ASSISTANT_STATUS && payload == b"online" {
            self.must_publish_again.set(true);
        } else if topic == self.id.output(OutputTopic::Status) && payload == OFFLINE.as_bytes() {
            self.has_twin_left.set(true);
            if self.has_twin_with_picture.take() {
                self.was_picture_announced.set(true);
            }
        }
    }
}
