//! What both ends of D-Location share: names, members, paths, wire types, and finding a D-Location.

pub mod location;
pub mod owners;
pub mod paths;
pub mod schema;
mod wire;

/// The daemon's well-known name.
pub const NAME: &str = "org.ks0108d.Display1";
