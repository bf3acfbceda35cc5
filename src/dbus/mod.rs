//! What both ends of D-Bus share: names, members, paths, wire types, and finding a D-Bus.

pub mod location;
pub mod owners;
pub mod paths;
pub mod schema;
mod wire;

/// The daemon's well-known name.
pub const NAME: &str = "org.ks0108d.Display1";
