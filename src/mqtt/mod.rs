//! The MQTT bridge's topics, payloads and limits, and how it presents itself to Home Assistant.
//! There is no I/O here, and the time is an argument.

mod account;
mod address;
mod announcement;
pub mod limits;
pub mod payload;
mod queue;
mod rate_limit;
mod topics;

pub use account::{BridgeFile, BrokerAccount};
pub use address::BrokerAddress;
pub use announcement::{PictureEntity, announcement, announces_picture};
pub use queue::{MessageQueue, QueuedMessage};
pub use rate_limit::RateLimit;
pub use topics::{BridgeId, HOME_ASSISTANT_STATUS, InputTopic, OutputTopic, is_a_filter};
