//! A rotary encoder's two contacts, which close a quarter of a cycle apart.

use super::Button;

/// It needs no debouncing, which would lose fast steps: a bounce is a quarter forwards and one
/// back.
pub struct Encoder {
    /// Whether A and B are closed.
    contacts: [bool; 2],
    /// Clockwise, since the last click.
    quarters: i8,
    quarters_per_click: u8,
}

impl Encoder {
    /// `quarters_per_click` is 4, or 2 for an encoder that also rests with both contacts closed.
    pub fn new(contacts: [bool; 2], quarters_per_click: u8) -> Self {
        Self {
            contacts,
            quarters: 0,
            quarters_per_click,
        }
    }

    /// Notes an edge of contact 0 (A) or 1 (B), and returns the step that it completes.
    pub fn edge(&mut self, contact: usize, is_closed: bool) -> Option<Button> {
        let before = self.phase();
        self.contacts[contact] = is_closed;
        self.quarters += match (self.phase() + 4 - before) % 4 {
            1 => 1,
            3 => -1,
            _ => 0,
        };
        if !self.phase().is_multiple_of(self.quarters_per_click) {
            return None;
        }
        match std::mem::take(&mut self.quarters) {
            2.. => Some(Button::Down),
            ..=-2 => Some(Button::Up),
            _ => None,
        }
    }

    /// Takes a reading of a contact at rest. If edges were lost, so is the step that they made.
    pub fn correct(&mut self, contact: usize, is_closed: bool) {
        if self.contacts[contact] != is_closed {
            self.contacts[contact] = is_closed;
            self.quarters = 0;
        }
    }

    fn phase(&self) -> u8 {
        match self.contacts {
            [false, false] => 0,
            [true, false] => 1,
            [true, true] => 2,
            [false, true] => 3,
        }
    }
}
