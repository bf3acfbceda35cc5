//! What the machine says of itself: its addresses, disks, sensors and load.

pub mod address;
pub mod disk;
pub mod monitor;
mod numbers;
pub mod sensor;
