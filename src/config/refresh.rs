//! How often the whole panel is painted again, to mend noise.

use std::time::Duration;

/// The value of `refresh` in `[timing]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RefreshInterval {
    /// The key is not set: the usual pause, or a longer one on a slow link.
    Automatic,
    /// This pause, however long a refresh takes.
    Every(Duration),
    /// Never, so noise stays until it is drawn over.
    Off,
}

impl RefreshInterval {
    /// The pause on a link that is quick enough.
    pub(crate) const USUAL_PAUSE: Duration = Duration::from_secs(10);
    /// A pause this many times as long as the work leaves the link free for over 96% of the time.
    const PAUSE_PER_WORK: u32 = 25;

    /// How long to rest after a refresh that kept the link busy for `work`. `None` is for ever.
    pub(crate) fn pause_after(self, work: Duration) -> Option<Duration> {
        match self {
            Self::Automatic => Some(Self::USUAL_PAUSE.max(work * Self::PAUSE_PER_WORK)),
            Self::Every(pause) => Some(pause),
            Self::Off => None,
        }
    }
}
