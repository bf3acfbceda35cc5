//! All the contacts together.

use std::collections::BTreeMap;
use std::time::Duration;

use super::encoder::Encoder;
use super::switch::Switch;
use super::{Button, Contact};

/// How contacts become presses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Feel {
    /// How long a button's contact must be still.
    pub debounce: Duration,
    /// The edges of an encoder from one click to the next: 4 or 2.
    pub encoder_steps: u8,
}

/// Takes edges in the order of their times, which count from any one moment.
pub struct Keypad {
    switches: BTreeMap<Button, Switch>,
    encoder: Encoder,
}

impl Keypad {
    /// `closed` are the contacts that are closed at the start.
    pub fn new(feel: Feel, closed: &[Contact]) -> Self {
        let switch = |button: Button| {
            let is_closed = closed.contains(&Contact::Button(button));
            let repeats = !matches!(button, Button::Enter | Button::Back);
            (button, Switch::new(is_closed, feel.debounce, repeats))
        };
        let encoder =
            [Contact::EncoderA, Contact::EncoderB].map(|contact| closed.contains(&contact));
        Self {
            switches: Button::ALL.map(switch).into(),
            encoder: Encoder::new(encoder, feel.encoder_steps),
        }
    }

    /// Notes an edge, and returns the presses up to its time. An edge may repeat a level.
    pub fn edge(&mut self, contact: Contact, is_closed: bool, time: Duration) -> Vec<Button> {
        let mut presses = self.advance(time);
        match contact {
            Contact::EncoderA => presses.extend(self.encoder.edge(0, is_closed)),
            Contact::EncoderB => presses.extend(self.encoder.edge(1, is_closed)),
            Contact::Button(button) => {
                if let Some(switch) = self.switches.get_mut(&button) {
                    switch.edge(is_closed, time);
                }
            }
        }
        presses
    }

    /// Lets time pass, and returns the presses in their order.
    pub fn advance(&mut self, now: Duration) -> Vec<Button> {
        let mut presses = Vec::new();
        while let Some(due) = self.due().filter(|&due| due <= now) {
            for (&button, switch) in &mut self.switches {
                if switch.due() == Some(due) && switch.act(now) {
                    presses.push(button);
                }
            }
        }
        presses
    }

    /// When [`Keypad::advance`] has something to do. `None` while nobody touches a button.
    pub fn due(&self) -> Option<Duration> {
        self.switches.values().filter_map(Switch::due).min()
    }
}
