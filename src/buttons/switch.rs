//! One push button: debouncing, and repeating while it is held.

use std::time::Duration;

/// Longer than anyone's single press.
const FIRST_REPEAT: Duration = Duration::from_millis(500);
/// The crystal cannot show steps that come much faster.
const REPEAT: Duration = Duration::from_millis(150);

/// A change counts once the contact has been still for the debounce time, so a spike is no press
/// either.
pub struct Switch {
    debounce: Duration,
    repeats: bool,
    is_closed: bool,
    is_down: bool,
    still_at: Option<Duration>,
    repeat_at: Option<Duration>,
}

impl Switch {
    /// One that is closed from the start gives no press until it has opened: it may be stuck.
    pub fn new(is_closed: bool, debounce: Duration, repeats: bool) -> Self {
        Self {
            debounce,
            repeats,
            is_closed,
            is_down: is_closed,
            still_at: None,
            repeat_at: None,
        }
    }

    /// Notes an edge. Everything that was due before it must have been carried out.
    pub fn edge(&mut self, is_closed: bool, time: Duration) {
        self.is_closed = is_closed;
        self.still_at = Some(time + self.debounce);
    }

    /// When [`Switch::act`] has something to do. `None` while it rests.
    pub fn due(&self) -> Option<Duration> {
        self.still_at.or(self.repeat_at)
    }

    /// Carries out what was due by `now`, and says whether that is a press. `reading` is whether
    /// the contact is closed, if its line could be read.
    pub fn act(&mut self, now: Duration, reading: Option<bool>) -> bool {
        if reading == Some(!self.is_closed) {
            // The kernel has dropped an edge.
            self.edge(!self.is_closed, now);
            return false;
        }
        let Some(still_at) = self.still_at.take() else {
            // From now, so that a late wake-up brings no burst.
            self.repeat_at = Some(now + REPEAT);
            return true;
        };
        if self.is_closed == self.is_down {
            return false;
        }
        self.is_down = self.is_closed;
        self.repeat_at = (self.is_down && self.repeats).then_some(still_at + FIRST_REPEAT);
        self.is_down
    }
}
