//! A connection to an MQTT broker that comes back by itself, for the bridge and for dashboards.

mod connection;
mod failure;
mod outbox;
mod password;
mod pool;
mod tls;

pub use connection::{Broker, BrokerEvent, BrokerMessage};
pub use outbox::{Outbox, Publication};
pub use pool::{BrokerPool, Subscription};
