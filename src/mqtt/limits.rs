//! Bounds on what a broker's other clients can make the bridge do and hold.
//! `docs/home-assistant.md` states them.

use std::time::Duration;

/// One payload, in bytes.
pub const PAYLOAD: usize = 512 << 10;
/// The largest packet that the broker is asked to send. It drops a larger one without a word, so
/// this lies well above [`PAYLOAD`], and a payload between the two can be reported.
pub const PACKET: u32 = 4 << 20;
/// A payload that is read as JSON, in bytes. Parsed, it takes many times its size.
pub const JSON: usize = 64 << 10;
/// Of one bridge.
pub const SCREENS: usize = 16;
/// The name of a screen, in bytes. Its layer's name is longer.
pub const SCREEN_NAME: usize = 200;
/// The name of a bridge, in bytes.
pub const ID: usize = 64;

/// Messages that are acted on in a second, once a [`BURST`] is used up.
pub const RATE: u32 = 50;
/// Messages that are acted on without a pause.
pub const BURST: u32 = 100;
/// Messages that wait for their turn, of all topics together.
pub const WAITING: usize = 128;
/// Their payloads, in bytes: as much as a broker replays for all screens.
pub const WAITING_BYTES: usize = SCREENS * PAYLOAD;
/// Of those, for one screen or setting.
pub const WAITING_PER_TOPIC: usize = 16;
/// The same, once a payload of more than [`SMALL_PAYLOAD`] comes, which may be slow to decode.
pub const LARGE_WAITING_PER_TOPIC: usize = 3;
/// In bytes.
pub const SMALL_PAYLOAD: usize = 4096;
/// Of those, notifications and dismissals.
pub const WAITING_NOTIFICATIONS: usize = 32;
/// A notification that has waited this long for the daemon is no news any more.
pub const NOTIFICATION_AGE: Duration = Duration::from_secs(60);

/// The shortest time between two pictures of the panel.
pub const PICTURE_INTERVAL: Duration = Duration::from_secs(2);
