//! What the machine says of itself: its addresses, disks, sensors and load, and where it finds
//! other hosts.

mod address;
mod background;
mod changes;
mod disk;
mod fields;
mod host;
mod interface;
mod load;
mod monitor;
mod mounts;
mod numbers;
mod sensor;
mod thermometer;

pub use self::address::check_link;
pub use self::background::on_own_thread;
pub use self::disk::{NoDisk, no_such_disk};
pub use self::fields::unknown_field;
pub use self::host::{NoConnection, connect};
pub use self::monitor::{Monitor, ReadingsToTake, SystemReadings};
pub use self::sensor::check_sensor;
