//! What a session tells its command.

use crate::buttons::Button;
use crate::ctl::client::Refusal;
use crate::dbus::paths::{self, ROOT};
use crate::program::ProgramError;
use crate::request::Ending;

/// Something to draw on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum CanvasId {
    /// What lies beneath all layers.
    Root,
    /// The layer of this name.
    Layer(String),
}

impl CanvasId {
    pub(super) fn path(&self) -> String {
        match self {
            Self::Root => ROOT.into(),
            Self::Layer(name) => paths::of_layer(name),
        }
    }
}

/// None of these needs an answer for the picture to stay as it is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event {
    /// A press that one of the session's layers got. The root hears of every press, if the session
    /// has that interest.
    Press(CanvasId, Button),
    /// The canvas has another size.
    Resized(CanvasId),
    /// The layer's timeout has removed it. The next picture brings it back.
    TimedOut(CanvasId),
    /// Someone has taken down the session's notification of this name.
    Dismissed(String),
    /// Any other notification has gone, if the session has that interest.
    NotificationEnded(i64, Ending),
    /// One of the display's properties has changed.
    DisplayChanged,
    /// Another picture has reached the glass, if the session has that interest.
    Frame,
    /// The daemon has gone, and the session waits for it.
    DaemonLeft,
    /// The session has reached a daemon, for the first time or again.
    DaemonCame,
}

/// The events that a command has to ask for, since they would wake the others for nothing.
#[derive(Clone, Copy, Debug, Default)]
pub struct Interests {
    pub all_presses: bool,
    pub frames: bool,
    pub all_notifications: bool,
}

/// Why something is not as the command wants it. A command that cannot go on passes it up with `?`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Trouble {
    /// The canvas keeps the picture that it had, and the session goes on.
    Refused(CanvasId, Refusal),
    /// The session has ended.
    Fatal(ProgramError),
}

impl From<Trouble> for ProgramError {
    fn from(trouble: Trouble) -> Self {
        match trouble {
            Trouble::Refused(_, refusal) => refusal.error.into(),
            Trouble::Fatal(error) => error,
        }
    }
}
