//! `org.ks0108d.Layer1`: one program's part of the panel.

use serde_bytes::ByteBuf;

use crate::dbus::Interface;
use crate::dbus::member::{methods, properties, signals};

/// The interface's name.
pub const NAME: &str = "org.ks0108d.Layer1";

/// The interface as data.
pub const INTERFACE: Interface = Interface {
    name: NAME,
    methods: METHODS,
    properties: PROPERTIES,
    signals: SIGNALS,
};

methods! {
    /// Removes the layer, and uncovers what lies beneath.
    Remove();
    /// Makes the layer go when the caller leaves D-Bus.
    Bind();
    /// Asks for presses while the layer shows, until the caller leaves D-Bus.
    TakeButtons();
    /// Gives them up.
    ReleaseButtons();
    /// The layer's own picture, whether or not it shows.
    Snapshot() -> (width: i32, height: i32, rows: ByteBuf);
}

properties! {
    read_only {
        /// Any text.
        Name as name: String,
        /// The user who made it.
        Owner as owner: i32,
        /// In dots.
        Width as width: i32,
        /// In dots.
        Height as height: i32,
        /// Whether some program has asked for presses here.
        TakesButtons as takes_buttons: bool,
    }
    writable {
        /// Its left edge on the display.
        X as x: i32,
        /// Its top edge on the display.
        Y as y: i32,
        /// Higher layers cover lower ones.
        Z as z: i32,
        /// A hidden layer keeps its picture.
        Visible as visible: bool,
        /// Whether what lies beneath shows through its off dots.
        Transparent as transparent: bool,
        /// Empty for every screen.
        Screen as screen: String,
        /// Seconds without drawing until it is removed; 0 is never.
        Timeout as timeout: i32,
    }
}

signals! {
    /// A press that is for this layer.
    ButtonPressed(button: String);
}
