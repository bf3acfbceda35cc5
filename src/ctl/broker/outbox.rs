//! What waits to be sent to the broker.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tokio::sync::Notify;

/// Of the messages that are not retained. Past it, the oldest is dropped.
const MOST_WAITING: usize = 128;

/// A message for the broker.
#[derive(Clone, PartialEq, Eq)]
pub struct Publication {
    pub topic: String,
    pub payload: Vec<u8>,
    /// Whether the broker keeps it for clients that subscribe later.
    pub retain: bool,
}

impl Publication {
    /// Of a state, which the broker keeps.
    pub fn retained(topic: String, payload: impl Into<Vec<u8>>) -> Self {
        Self {
            retain: true,
            ..Self::event(topic, payload)
        }
    }

    /// Only for those who listen now.
    pub fn event(topic: String, payload: impl Into<Vec<u8>>) -> Self {
        Self {
            topic,
            payload: payload.into(),
            retain: false,
        }
    }
}

/// One thing to ask of the broker.
pub(super) enum BrokerRequest {
    Publish(Publication),
    Subscribe(String),
    Unsubscribe(String),
    Disconnect,
}

/// The way to a connection. Nothing here waits, and what it holds is bounded.
#[derive(Clone, Default)]
pub struct Outbox(Arc<OutboxState>);

#[derive(Default)]
struct OutboxState {
    queue: Mutex<Unsent>,
    filled: Notify,
}

#[derive(Default)]
struct Unsent {
    filters: Vec<String>,
    requests: VecDeque<BrokerRequest>,
}

impl Outbox {
    /// A retained message replaces one that still waits for its topic. What is published while
    /// there is no connection is lost.
    pub fn publish(&self, message: Publication) {
        let mut queue = self.queue();
        let is_rival = |request: &BrokerRequest| match request {
            BrokerRequest::Publish(other) if message.retain => other.topic == message.topic,
            BrokerRequest::Publish(other) => !other.retain,
            _ => false,
        };
        let most = if message.retain { 1 } else { MOST_WAITING };
        if queue
            .requests
            .iter()
            .filter(|request| is_rival(request))
            .count()
            >= most
            && let Some(oldest) = queue.requests.iter().position(is_rival)
        {
            queue.requests.remove(oldest);
        }
        self.push(queue, BrokerRequest::Publish(message));
    }

    /// For this connection and each later one. The broker replays what it has retained, also for
    /// a filter that is subscribed to already.
    pub fn subscribe(&self, filter: &str) {
        let mut queue = self.queue();
        if !queue.filters.iter().any(|other| other == filter) {
            queue.filters.push(filter.into());
        }
        self.push(queue, BrokerRequest::Subscribe(filter.into()));
    }

    /// Undoes [`Outbox::subscribe`].
    pub fn unsubscribe(&self, filter: &str) {
        let mut queue = self.queue();
        queue.filters.retain(|other| other != filter);
        self.push(queue, BrokerRequest::Unsubscribe(filter.into()));
    }

    /// Ends the connection once the broker has confirmed all that was published before. The last
    /// will is not sent.
    pub fn disconnect(&self) {
        self.push(self.queue(), BrokerRequest::Disconnect);
    }

    /// For a new connection: drops what was meant for the last one, and subscribes again.
    pub(super) fn start_afresh(&self) {
        let mut queue = self.queue();
        let Unsent { filters, requests } = &mut *queue;
        *requests = filters
            .iter()
            .cloned()
            .map(BrokerRequest::Subscribe)
            .collect();
    }

    pub(super) async fn next(&self) -> BrokerRequest {
        loop {
            if let Some(request) = self.queue().requests.pop_front() {
                return request;
            }
            self.0.filled.notified().await;
        }
    }

    fn push(&self, mut queue: MutexGuard<'_, Unsent>, request: BrokerRequest) {
        queue.requests.push_back(request);
        self.0.filled.notify_one();
    }

    fn queue(&self) -> MutexGuard<'_, Unsent> {
        self.0.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_flood_of_events_is_bounded_and_pushes_out_no_state() {
        let outbox = Outbox::default();
        let publish = |topic: &str, number: usize, retain| {
            outbox.publish(Publication {
                topic: topic.into(),
                payload: number.to_string().into(),
                retain,
            });
        };
        publish("state", 1, true);
        publish("state", 2, true);
        (0..1000).for_each(|number| publish("event", number, false));
        let queue = outbox.queue();
        assert_eq!(queue.requests.len(), 1 + MOST_WAITING);
        assert!(
            matches!(&queue.requests[0], BrokerRequest::Publish(first) if first.payload == b"2")
        );
        assert!(
            matches!(queue.requests.back(), Some(BrokerRequest::Publish(last)) if last.payload == b"999")
        );
    }
}
