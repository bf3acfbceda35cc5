//! Why a layer or a notification has gone.

use std::str::FromStr;

/// The `reason` of the signals `LayerRemoved` and `NotificationEnded`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// Someone removed the layer.
    Removed,
    /// Someone took the notification down, with a button, `Dismiss` or `DismissAll`.
    Dismissed,
    /// The notification's own user took it down by its name.
    Withdrawn,
    /// Its time was up.
    Timeout,
    /// The program that it was bound to left D-Bus.
    OwnerLeft,
}

impl Ending {
    const ALL: [Self; 5] = [
        Self::Removed,
        Self::Dismissed,
        Self::Withdrawn,
        Self::Timeout,
        Self::OwnerLeft,
    ];

    /// The word on D-Bus.
    pub fn name(self) -> &'static str {
        match self {
            Self::Removed => "removed",
            Self::Dismissed => "dismissed",
            Self::Withdrawn => "withdrawn",
            Self::Timeout => "timeout",
            Self::OwnerLeft => "owner-left",
        }
    }
}

/// Fails for a word that only a newer daemon sends.
impl FromStr for Ending {
    type Err = ();

    fn from_str(name: &str) -> Result<Self, ()> {
        let found = Self::ALL.into_iter().find(|ending| ending.name() == name);
        found.ok_or(())
    }
}
