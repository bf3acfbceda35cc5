//! All the contacts together.

use std::collections::BTreeMap;
use std::time::Duration;

use super::encoder::Encoder;
use super::push_button::PushButton;
use super::{Button, Contact};

/// How contacts become presses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KeypadSettings {
    /// How long a button's contact must be still.
    pub debounce: Duration,
    /// The edges of an encoder from one click to the next: 4 or 2.
    pub encoder_steps: u8,
    /// How long `enter` or `back` is held for a long press. `None` if there are none.
    pub long_press: Option<Duration>,
}

/// An encoder's contacts, in the order in which [`Encoder`] counts them.
const ENCODER: [Contact; 2] = [Contact::EncoderA, Contact::EncoderB];

/// Takes edges in the order of their times, which count from any one moment.
///
/// The kernel drops edges that come too fast, so a contact is read before anything is made of its
/// being still. The `read` arguments say whether a contact is closed. They give `None` if it has
/// edges that the keypad has yet to get, since its level then belongs to a later time.
pub struct Keypad {
    push_buttons: BTreeMap<Button, PushButton>,
    encoder: Encoder,
    encoder_still_at: Option<Duration>,
    debounce: Duration,
}

impl Keypad {
    /// `closed` are the contacts that are closed at the start.
    pub fn new(settings: KeypadSettings, closed: &[Contact]) -> Self {
        let push_button = |button: Button| {
            let is_closed = closed.contains(&Contact::Button(button));
            let state = PushButton::new(button, is_closed, settings.debounce, settings.long_press);
            (button, state)
        };
        let encoder = ENCODER.map(|contact| closed.contains(&contact));
        Self {
            push_buttons: Button::WIRED.map(push_button).into(),
            encoder: Encoder::new(encoder, settings.encoder_steps),
            encoder_still_at: None,
            debounce: settings.debounce,
        }
    }

    /// Notes an edge, and returns the presses up to its time. An edge may repeat a level.
    pub fn edge(
        &mut self,
        contact: Contact,
        is_closed: bool,
        time: Duration,
        mut read: impl FnMut(Contact) -> Option<bool>,
    ) -> Vec<Button> {
        let mut presses = self.advance(time, |other| (other != contact).then(|| read(other))?);
        if let Contact::Button(button) = contact {
            if let Some(push_button) = self.push_buttons.get_mut(&button) {
                push_button.edge(is_closed, time);
            }
        } else {
            let index = usize::from(contact == Contact::EncoderB);
            presses.extend(self.encoder.edge(index, is_closed));
            self.encoder_still_at = Some(time + self.debounce);
        }
        presses
    }

    /// Lets time pass, and returns the presses in their order.
    pub fn advance(
        &mut self,
        now: Duration,
        mut read: impl FnMut(Contact) -> Option<bool>,
    ) -> Vec<Button> {
        let mut presses = Vec::new();
        while let Some(due) = self.due().filter(|&due| due <= now) {
            for (&button, push_button) in &mut self.push_buttons {
                if push_button.due() == Some(due) {
                    presses.extend(push_button.act(now, read(Contact::Button(button))));
                }
            }
            if self.encoder_still_at.take_if(|at| *at == due).is_some() {
                for (index, contact) in ENCODER.into_iter().enumerate() {
                    if let Some(is_closed) = read(contact) {
                        self.encoder.correct(index, is_closed);
                    }
                }
            }
        }
        presses
    }

    /// When [`Keypad::advance`] has something to do. `None` while nobody touches a button.
    pub fn due(&self) -> Option<Duration> {
        let times = self.push_buttons.values().filter_map(PushButton::due);
        times.chain(self.encoder_still_at).min()
    }
}
