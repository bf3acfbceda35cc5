//! Where sources leave their readings until the dashboard takes them.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use serde_json::Value;
use tokio::sync::Notify;

use super::SourceFailure;
use crate::ctl::broker::BrokerPool;
use crate::program;
use crate::wording::quoted;

/// A reading, or why there is none.
pub type SourceResult = Result<Value, SourceFailure>;

/// What one source has read.
pub struct SourceUpdate {
    pub name: String,
    pub outcome: SourceResult,
}

/// The dashboard's end. It holds only what each source posted last, so it cannot grow.
#[derive(Default)]
pub struct SourceInbox {
    state: Arc<InboxState>,
    /// For the sources that read from MQTT.
    pub(super) brokers: BrokerPool,
}

#[derive(Default)]
struct InboxState {
    slots: Mutex<OpenSources>,
    posted: Notify,
}

#[derive(Default)]
struct OpenSources {
    /// By number, since a reload may start a source before it stops the one of the same name.
    open: BTreeMap<u64, Undelivered>,
    last_number: u64,
}

struct Undelivered {
    name: String,
    waiting: Vec<SourceResult>,
    has_failed: bool,
}

impl InboxState {
    fn slots(&self) -> MutexGuard<'_, OpenSources> {
        self.slots.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl SourceInbox {
    /// Waits for at least one update. Each source's are in order. Cancelling it loses none.
    pub async fn next(&self) -> Vec<SourceUpdate> {
        loop {
            let mut updates = Vec::new();
            for Undelivered { name, waiting, .. } in self.state.slots().open.values_mut() {
                let update = |outcome| SourceUpdate {
                    name: name.clone(),
                    outcome,
                };
                updates.extend(waiting.drain(..).map(update));
            }
            if !updates.is_empty() {
                return updates;
            }
            self.state.posted.notified().await;
        }
    }

    pub(super) fn outbox(&self, name: &str) -> SourceOutbox {
        let mut slots = self.state.slots();
        slots.last_number += 1;
        let number = slots.last_number;
        let slot = Undelivered {
            name: name.into(),
            waiting: Vec::new(),
            has_failed: false,
        };
        slots.open.insert(number, slot);
        SourceOutbox {
            shared: self.state.clone(),
            number,
        }
    }
}

/// One source's end.
#[derive(Clone)]
pub(super) struct SourceOutbox {
    shared: Arc<InboxState>,
    number: u64,
}

impl SourceOutbox {
    pub fn post(&self, outcome: SourceResult) {
        self.post_all(vec![outcome]);
    }

    /// Replaces what is still waiting. Logs the first of a run of failures, and its end.
    pub fn post_all(&self, outcomes: Vec<SourceResult>) {
        let mut slots = self.shared.slots();
        let Some((slot, newest)) = slots.open.get_mut(&self.number).zip(outcomes.last()) else {
            return;
        };
        let name = quoted(&slot.name);
        match (newest, slot.has_failed) {
            (Err(failure), false) => {
                program::warn(format!("Source {name} has no value: {failure}."))
            }
            (Ok(_), true) => log_recovery(&format!("Source {name}")),
            _ => {}
        }
        slot.has_failed = newest.is_err();
        slot.waiting = outcomes;
        self.shared.posted.notify_one();
    }

    /// Logs something about this source that is no failure.
    pub fn warn(&self, predicate: &str) {
        if let Some(slot) = self.shared.slots().open.get(&self.number) {
            program::warn(format!("Source {} {predicate}", quoted(&slot.name)));
        }
    }

    /// Nothing of this source is delivered from now on.
    pub fn close(&self) {
        self.shared.slots().open.remove(&self.number);
    }
}

pub(super) fn log_recovery(subject: &str) {
    let _ = writeln!(io::stderr(), "{subject} has a value again.");
}
