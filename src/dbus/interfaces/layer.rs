//! `org.ks0108d.Layer1`: one program's part of the panel.

use std::rc::Rc;

use serde_bytes::ByteBuf;

use crate::dbus::Interface;
use crate::dbus::member::{methods, properties, signals};
use crate::request::Field;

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
    /// As `TakeButtons`, for these buttons only. The others keep their usual effect.
    TakeSomeButtons(buttons: Vec<String>);
    /// Gives them up.
    ReleaseButtons();
    /// Sets the display's `Backlight`, `Inverted` or `Power` for as long as the layer exists.
    Borrow(setting: String, value: Field);
    /// Ends the layer's loan of that setting, if it has one.
    GiveBack(setting: String);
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
        /// The buttons that it takes.
        TakenButtons as taken_buttons: Rc<[String]>,
        /// The display's settings that it has on loan.
        Borrowed as borrowed: Rc<[String]>,
        /// Whether it goes when some program leaves D-Bus.
        Bound as bound: bool,
        /// In microseconds since the machine started. Among equal `Z`, the later covers.
        Created as created: i64,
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
        /// Screens rotate by this, and then by name.
        ScreenOrder as screen_order: i32,
        /// How long its screen shows; 0 is the pin map's interval.
        ScreenSeconds as screen_seconds: i32,
    }
}

signals! {
    /// A press that is for this layer.
    ButtonPressed(button: String);
}
