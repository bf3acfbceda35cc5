//! One push button: debouncing, and what happens while it is held.

use std::time::Duration;

use super::Button;

/// Longer than anyone's single press.
const FIRST_REPEAT: Duration = Duration::from_millis(500);
/// The crystal cannot show steps that come much faster.
const REPEAT: Duration = Duration::from_millis(150);

/// A change counts once the contact has been still for the debounce time, so a spike is no press
/// either.
pub struct PushButton {
    button: Button,
    debounce: Duration,
    when_held: WhenHeld,
    /// As the last edge left the contact.
    is_closed: bool,
    /// As the contact was when it was last still.
    is_down: bool,
    still_at: Option<Duration>,
    /// When holding it next gives a press.
    held_at: Option<Duration>,
}

#[derive(Clone, Copy)]
enum WhenHeld {
    Nothing,
    Repeat,
    /// After this time. A shorter press can then only be known at its release.
    LongPress(Duration),
}

impl PushButton {
    /// One that is closed from the start gives no press until it has opened: it may be stuck.
    pub fn new(
        button: Button,
        is_closed: bool,
        debounce: Duration,
        long_press: Option<Duration>,
    ) -> Self {
        let when_held = match button.long() {
            Some(_) => long_press.map_or(WhenHeld::Nothing, WhenHeld::LongPress),
            None => WhenHeld::Repeat,
        };
        Self {
            button,
            debounce,
            when_held,
            is_closed,
            is_down: is_closed,
            still_at: None,
            held_at: None,
        }
    }

    /// Notes an edge. Everything that was due before it must have been carried out.
    pub fn edge(&mut self, is_closed: bool, time: Duration) {
        self.is_closed = is_closed;
        self.still_at = Some(time + self.debounce);
    }

    /// When [`PushButton::act`] has something to do. `None` while it rests.
    pub fn due(&self) -> Option<Duration> {
        self.still_at.or(self.held_at)
    }

    /// Carries out what was due by `now`, and returns the press that it gives. `reading` is
    /// whether the contact is closed, if its line could be read.
    pub fn act(&mut self, now: Duration, reading: Option<bool>) -> Option<Button> {
        if reading == Some(!self.is_closed) {
            // The kernel has dropped an edge.
            self.edge(!self.is_closed, now);
            return None;
        }
        match self.still_at.take() {
            None => self.stay_down(now),
            Some(_) if self.is_closed == self.is_down => None,
            Some(still_at) if self.is_closed => self.go_down(still_at),
            Some(_) => self.come_up(),
        }
    }

    fn go_down(&mut self, still_at: Duration) -> Option<Button> {
        self.is_down = true;
        match self.when_held {
            WhenHeld::Nothing => {}
            WhenHeld::Repeat => self.held_at = Some(still_at + FIRST_REPEAT),
            WhenHeld::LongPress(time) => {
                self.held_at = Some(still_at - self.debounce + time);
                return None;
            }
        }
        Some(self.button)
    }

    fn stay_down(&mut self, now: Duration) -> Option<Button> {
        if let WhenHeld::LongPress(_) = self.when_held {
            self.held_at = None;
            return self.button.long();
        }
        // From now, so that a late wake-up brings no burst.
        self.held_at = Some(now + REPEAT);
        Some(self.button)
    }

    fn come_up(&mut self) -> Option<Button> {
        self.is_down = false;
        let was_short = self.held_at.take().is_some();
        (was_short && matches!(self.when_held, WhenHeld::LongPress(_))).then_some(self.button)
    }
}
