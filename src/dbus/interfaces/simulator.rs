//! `org.ks0108d.Simulator1`: looking at the simulated panel, and breaking it.

use std::collections::BTreeMap;

use serde_bytes::ByteBuf;

use crate::dbus::Interface;
use crate::dbus::member::methods;

/// The interface's name.
pub const NAME: &str = "org.ks0108d.Simulator1";

/// The interface as data.
pub const INTERFACE: Interface = Interface {
    name: NAME,
    methods: METHODS,
    properties: &[],
    signals: &[],
};

methods! {
    /// What the glass shows now, faults and all.
    Glass() -> (width: i32, height: i32, rows: ByteBuf);
    /// How often each rule of the datasheets has been broken.
    BrokenRules() -> (counts: BTreeMap<String, u64>);
    /// The level at one of the module's pins.
    IsHigh(pin: String) -> (high: bool);
    /// Gives the panel a fault, written as for `--fault`.
    Inject(fault: String);
    /// Moves contacts: each with its key, whether it closes, and the microseconds since the last.
    MoveContacts(moves: Vec<(String, bool, u32)>);
}
