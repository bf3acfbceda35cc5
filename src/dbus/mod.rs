//! What both ends of D-Bus share: names, members, paths, wire types, and finding a D-Bus.

mod error;
mod header;
pub mod interfaces;
mod introspection;
pub mod location;
mod member;
pub mod owners;
pub mod paths;
mod socket;
mod value;
mod wire;

pub use error::{CallError, ERROR_PREFIX, STANDARD_ERROR_PREFIX};
pub use introspection::{Argument, Interface, Member, Property, introspect};
pub use member::{Handle, Method, Setting, Signal};
pub use value::{Value, Values};

/// The daemon's well-known name.
pub const NAME: &str = "org.ks0108d.Display1";
