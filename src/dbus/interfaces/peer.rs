//! `org.freedesktop.DBus.Peer`: what every path answers.

use crate::dbus::Interface;
use crate::dbus::member::methods;

/// The interface's name.
pub const NAME: &str = "org.freedesktop.DBus.Peer";

/// The interface as data.
pub const INTERFACE: Interface = Interface {
    name: NAME,
    methods: METHODS,
    properties: &[],
    signals: &[],
};

methods! {
    /// Does nothing.
    Ping();
    /// The identity of the machine.
    GetMachineId() -> (machine_uuid: String);
}
