//! `org.freedesktop.DBus.Introspectable`: what an object offers.

use crate::dbus::Interface;
use crate::dbus::member::methods;

/// The interface's name.
pub const NAME: &str = "org.freedesktop.DBus.Introspectable";

/// The interface as data.
pub const INTERFACE: Interface = Interface {
    name: NAME,
    methods: METHODS,
    properties: &[],
    signals: &[],
};

methods! {
    /// The object's interfaces and children.
    Introspect() -> (xml: String);
}
