//! The messages on an MQTT topic, each of which is a reading.

use std::time::Duration;

use super::failure::SourceFailure;
use super::inbox::SourceOutbox;
use super::{MAX_OUTPUT, parse};
use crate::ctl::broker::Subscription;
use crate::dashboard::source::Parsing;

/// Between two readings. Of the messages that come meanwhile, the newest counts.
const SHORTEST_INTERVAL: Duration = Duration::from_millis(10);

/// Posts each message, and each loss of the broker.
pub async fn follow(mut subscription: Subscription, parsing: &Parsing, outbox: &SourceOutbox) {
    loop {
        outbox.post(match subscription.next().await {
            Err(error) => Err(SourceFailure::Broker(error)),
            // This is how a retained message is cleared.
            Ok(payload) if payload.is_empty() => Err(SourceFailure::Cleared),
            Ok(payload) if payload.len() > MAX_OUTPUT => Err(SourceFailure::TooLong {
                what: "the message",
                limit: MAX_OUTPUT,
            }),
            Ok(payload) => parse::whole(&payload, parsing),
        });
        tokio::time::sleep(SHORTEST_INTERVAL).await;
    }
}
