//! `org.ks0108d.Display1`: the panel as a whole.

use std::collections::BTreeMap;
use std::rc::Rc;

use serde_bytes::ByteBuf;
use zbus::OwnedObjectPath;

use crate::dbus::Interface;
use crate::dbus::member::{methods, properties, signals};
use crate::request::Entry;

/// The interface's name.
pub const NAME: &str = "org.ks0108d.Display1";

/// The interface as data.
pub const INTERFACE: Interface = Interface {
    name: NAME,
    methods: METHODS,
    properties: PROPERTIES,
    signals: SIGNALS,
};

methods! {
    /// Returns once all that was drawn before is on the panel.
    Sync();
    /// The composed picture.
    Snapshot() -> (width: i32, height: i32, rows: ByteBuf);
    /// Initialises the panel again, and repaints it.
    Refresh();
    /// Counts since the daemon started.
    Statistics() -> (counters: BTreeMap<String, u64>);
    /// The size that a text takes without a box.
    MeasureText(text: String, font: String) -> (width: i32, height: i32);
    /// As `MeasureText`, for each text with its font.
    MeasureTexts(texts: Vec<(String, String)>) -> (sizes: Vec<(i32, i32)>);
    /// Makes a layer, or moves and resizes the caller's layer of that name.
    CreateLayer(name: String, x: i32, y: i32, width: i32, height: i32, z: i32)
        -> (layer: OwnedObjectPath);
    /// Makes or changes the caller's layer and draws on it, as one frame, or does nothing at all.
    PutLayer(name: String, settings: Entry, commands: Vec<Entry>) -> (layer: OwnedObjectPath);
    /// Shows a message over everything. 0 seconds is until it is dismissed.
    Notify(text: String, seconds: i32);
    /// As `Notify`, in place of the caller's notification of this name if there is one.
    NotifyNamed(name: String, text: String, seconds: i32);
    /// As `NotifyNamed`, with the options `name`, `seconds` and `bound`.
    PostNotification(text: String, options: Entry) -> (id: i64);
    /// Whether the notification with this id still shows or waits.
    HasNotification(id: i64) -> (found: bool);
    /// How many pages a notification would have, and whether its end would be cut off.
    MeasureNotification(text: String) -> (pages: i32, is_cut: bool);
    /// Takes down the caller's notification of this name, whether it shows or waits.
    DismissNamed(name: String) -> (found: bool);
    /// The name, text, seconds and sender of each, starting with the one that shows.
    ListNotifications() -> (queue: Vec<ListedNotification>);
    /// Takes down the notification that shows.
    Dismiss();
    /// Takes down every notification.
    DismissAll();
    /// Shows the next screen.
    NextScreen();
    /// Shows the screen before.
    PreviousScreen();
    /// Acts as a press, whether or not the pin map has that button.
    PressButton(name: String);
}

properties! {
    read_only {
        /// In dots, after the rotation.
        Width as width: i32,
        /// In dots, after the rotation.
        Height as height: i32,
        /// From the pin map.
        Model as model: String,
        /// False while the picture cannot reach the panel.
        Healthy as healthy: bool,
        /// The names that `font` takes.
        Fonts as fonts: Rc<[String]>,
        /// In the order of rotation.
        Screens as screens: Rc<[String]>,
        /// Those that the pin map has.
        Buttons as buttons: Rc<[String]>,
        /// How many show or wait.
        Notifications as notifications: i32,
        /// When the state that the daemon started from had last changed, in microseconds since the
        /// machine started. 0 if it started afresh.
        RestoredFrom as restored_from: i64,
    }
    writable {
        /// Off keeps the picture.
        Power as power: bool,
        /// Swaps dark and light.
        Inverted as inverted: bool,
        /// From 0 to 100.
        Backlight as backlight: i32,
        /// Empty if no layer has a screen.
        CurrentScreen as current_screen: String,
        /// Stops the rotation.
        ScreensPaused as screens_paused: bool,
    }
}

signals! {
    /// Another picture has reached the panel. Anyone can hear this, so it carries no dots.
    FrameChanged();
    /// Tells of each press, whoever gets it.
    ButtonPressed(button: String);
    /// A notification has gone. The reason names an [`Ending`](crate::request::Ending).
    NotificationEnded(id: i64, reason: String);
    /// A layer has gone. This comes before `InterfacesRemoved`, and before any call that misses
    /// the layer is answered.
    LayerRemoved(name: String, reason: String);
}

/// Its name, its text, its seconds, and the user who sent it or else -1.
pub type ListedNotification = (String, String, i32, i32);
