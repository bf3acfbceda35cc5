//! `org.ks0108d.Canvas1`: drawing, on the base canvas or on a layer.

use serde_bytes::ByteBuf;

use crate::dbus::Interface;
use crate::dbus::member::methods;
use crate::request::Entry;

/// The interface's name.
pub const NAME: &str = "org.ks0108d.Canvas1";

/// The interface as data.
pub const INTERFACE: Interface = Interface {
    name: NAME,
    methods: METHODS,
    properties: &[],
    signals: &[],
};

methods! {
    /// Turns every dot off.
    Clear();
    /// Sets one dot.
    SetPixel(x: i32, y: i32, on: bool);
    /// Draws a line, with both of its ends.
    DrawLine(x0: i32, y0: i32, x1: i32, y1: i32, on: bool);
    /// Draws the outline of a rectangle.
    DrawRect(x: i32, y: i32, width: i32, height: i32, on: bool);
    /// Fills a rectangle.
    FillRect(x: i32, y: i32, width: i32, height: i32, on: bool);
    /// Draws a circle about its centre.
    DrawCircle(x: i32, y: i32, radius: i32, on: bool);
    /// Fills a circle.
    FillCircle(x: i32, y: i32, radius: i32, on: bool);
    /// Draws text in the default font, with its background.
    DrawText(x: i32, y: i32, text: String);
    /// Replaces a rectangle with packed rows of dots.
    DrawBitmap(x: i32, y: i32, width: i32, height: i32, rows: ByteBuf);
    /// Moves the picture right and down.
    Scroll(dx: i32, dy: i32);
    /// Prints on the canvas's console.
    Print(text: String);
    /// Paints all of the entries as one frame, or none of them.
    Draw(commands: Vec<Entry>);
    /// Draws nothing, and lists what `Draw` would refuse.
    CheckDraw(commands: Vec<Entry>) -> (refusals: Vec<RefusedEntry>);
}

/// The index of an entry or else -1 for the batch as a whole, the name of a
/// [`Reason`](crate::request::Reason), and the message.
pub type RefusedEntry = (i32, String, String);
