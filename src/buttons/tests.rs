//! Bouncing contacts, held buttons and encoders, in virtual time.

use std::time::Duration;

use crate::buttons::{Button, Contact, Keypad, KeypadSettings};
use fastrand::Rng;

const USUAL: KeypadSettings = KeypadSettings {
    debounce: Duration::from_millis(10),
    encoder_steps: 4,
    long_press: None,
};

/// A hand on the keypad. The keypad is woken only when it asks to be.
struct Hand {
    keypad: Keypad,
    closed: Vec<Contact>,
    now: Duration,
    presses: Vec<Button>,
}

impl Hand {
    fn new(settings: KeypadSettings, closed: &[Contact]) -> Self {
        Self {
            keypad: Keypad::new(settings, closed),
            closed: closed.into(),
            now: Duration::ZERO,
            presses: Vec::new(),
        }
    }

    fn wait(&mut self, microseconds: u64) {
        self.now += Duration::from_micros(microseconds);
        while let Some(due) = self.keypad.due().filter(|&due| due <= self.now) {
            self.presses.extend(
                self.keypad
                    .advance(due, |contact| Some(self.closed.contains(&contact))),
            );
        }
    }

    fn set(&mut self, contact: Contact, is_closed: bool) {
        self.set_unreported(contact, is_closed);
        let read = |contact| Some(self.closed.contains(&contact));
        let presses = self.keypad.edge(contact, is_closed, self.now, read);
        self.presses.extend(presses);
    }

    /// A move whose edge the kernel drops.
    fn set_unreported(&mut self, contact: Contact, is_closed: bool) {
        self.closed.retain(|&other| other != contact);
        self.closed.extend(is_closed.then_some(contact));
    }

    /// The kernel reads the level after the edge, so in a bounce it may report either.
    fn bounce_to(&mut self, contact: Contact, is_closed: bool, longest_gap: u64, random: &mut Rng) {
        for _ in 0..random.usize(..8) {
            self.set(contact, random.bool());
            self.wait(random.u64(1..=longest_gap));
        }
        self.set(contact, is_closed);
    }
}

#[test]
fn one_bouncing_press_is_one_press_and_a_spike_is_none() {
    let mut random = Rng::with_seed(0);
    let mut hand = Hand::new(USUAL, &[]);
    let mut expected = Vec::new();
    for _ in 0..2000 {
        let button = random.choice(Button::WIRED).unwrap();
        let is_spike = random.u8(..5) == 0;
        hand.bounce_to(Contact::Button(button), true, 9999, &mut random);
        hand.wait(if is_spike {
            9999
        } else {
            random.u64(10_000..400_000)
        });
        hand.bounce_to(Contact::Button(button), false, 9999, &mut random);
        hand.wait(10_000);
        expected.extend((!is_spike).then_some(button));
        assert_eq!(
            hand.keypad.due(),
            None,
            "a keypad at rest asks for no wake-up"
        );
    }
    assert_eq!(hand.presses, expected);
}

#[test]
fn a_held_direction_repeats_and_enter_and_a_stuck_button_do_not() {
    let held = |button: Button, closed: &[Contact]| {
        let mut hand = Hand::new(USUAL, closed);
        hand.set(Contact::Button(button), true);
        hand.wait(509_999);
        let before_repeating = hand.presses.len();
        hand.wait(1_500_001);
        hand.set(Contact::Button(button), false);
        hand.wait(9_000_000);
        (before_repeating, hand.presses.len())
    };
    assert_eq!(
        Button::WIRED.map(|button| held(button, &[])),
        [(1, 12), (1, 12), (1, 12), (1, 12), (1, 1), (1, 1)]
    );
    assert_eq!(held(Button::Up, &[Contact::Button(Button::Up)]), (0, 0));
}

#[test]
fn presses_that_are_read_late_all_count_in_their_order() {
    let mut keypad = Keypad::new(USUAL, &[]);
    let mut presses = Vec::new();
    for (button, is_closed, milliseconds) in [
        (Button::Enter, true, 0),
        (Button::Up, true, 1),
        (Button::Up, false, 40),
        (Button::Enter, false, 41),
        (Button::Up, true, 80),
        (Button::Up, false, 120),
    ] {
        presses.extend(keypad.edge(
            Contact::Button(button),
            is_closed,
            Duration::from_millis(milliseconds),
            |_| None,
        ));
    }
    presses.extend(keypad.advance(Duration::from_secs(9), |_| None));
    assert_eq!(presses, [Button::Enter, Button::Up, Button::Up]);
}

#[test]
fn an_encoder_loses_no_step_at_any_speed_and_ignores_a_nudge() {
    let mut random = Rng::with_seed(0);
    for encoder_steps in [4, 2] {
        let mut hand = Hand::new(
            KeypadSettings {
                encoder_steps,
                ..USUAL
            },
            &[],
        );
        let mut expected = Vec::new();
        let mut is_closed = [false; 2];
        for _ in 0..3000 {
            let is_clockwise = random.bool();
            let order = if is_clockwise {
                [0, 1, 0, 1]
            } else {
                [1, 0, 1, 0]
            };
            let is_nudge = random.u8(..5) == 0;
            let moves = if is_nudge {
                &[order[0]; 2][..]
            } else {
                &order[..encoder_steps.into()]
            };
            let gap = random.choice([1, 50, 20_000]).unwrap();
            for &index in moves {
                is_closed[index] ^= true;
                hand.bounce_to(
                    [Contact::EncoderA, Contact::EncoderB][index],
                    is_closed[index],
                    gap,
                    &mut random,
                );
                hand.wait(gap);
            }
            expected.extend((!is_nudge).then_some(if is_clockwise {
                Button::Down
            } else {
                Button::Up
            }));
        }
        assert_eq!(hand.presses, expected);
    }
}

#[test]
fn a_lost_edge_neither_makes_a_press_nor_hides_one_nor_leaves_a_direction_repeating() {
    let down = Contact::Button(Button::Down);
    // The last edge that is reported, and how long after it the contact moves unreported.
    for (is_closed, microseconds, presses) in [
        (true, 100, 0),
        (true, 100_000, 1),
        (true, 700_000, 3),
        (false, 100, 1),
    ] {
        let mut hand = Hand::new(USUAL, &[]);
        hand.set(down, is_closed);
        hand.wait(microseconds);
        hand.set_unreported(down, !is_closed);
        hand.wait(100_000);
        hand.set_unreported(down, false);
        hand.wait(9_000_000);
        assert_eq!((hand.presses.len(), hand.keypad.due()), (presses, None));
    }
}

#[test]
fn an_encoder_that_has_lost_edges_counts_the_next_click() {
    let [a, b] = [Contact::EncoderA, Contact::EncoderB];
    let mut hand = Hand::new(USUAL, &[]);
    hand.set(a, true);
    hand.set(b, true);
    hand.set_unreported(a, false);
    hand.set_unreported(b, false);
    hand.wait(20_000);
    for (contact, is_closed) in [(b, true), (a, true), (b, false), (a, false)] {
        hand.set(contact, is_closed);
    }
    assert_eq!(hand.presses, [Button::Up]);
}

const WITH_LONG_PRESS: KeypadSettings = KeypadSettings {
    long_press: Some(Duration::from_secs(1)),
    ..USUAL
};

#[test]
fn a_long_press_counts_once_while_held_and_a_shorter_one_at_its_release() {
    let mut random = Rng::with_seed(0);
    let mut hand = Hand::new(WITH_LONG_PRESS, &[]);
    for _ in 0..1000 {
        let button = random.choice([Button::Enter, Button::Back]).unwrap();
        let held = random
            .choice([10_000, 999_999, 1_000_000, 90_000_000])
            .unwrap();
        hand.bounce_to(Contact::Button(button), true, 1000, &mut random);
        hand.wait(held);
        let while_held = std::mem::take(&mut hand.presses);
        hand.bounce_to(Contact::Button(button), false, 1000, &mut random);
        hand.wait(10_000);
        let expected = match held {
            ..1_000_000 => (vec![], vec![button]),
            _ => (vec![button.long().unwrap()], vec![]),
        };
        assert_eq!((while_held, std::mem::take(&mut hand.presses)), expected);
        assert_eq!(hand.keypad.due(), None);
    }
}

#[test]
fn neither_a_stuck_button_nor_a_lost_release_nor_a_direction_gives_a_long_press() {
    let [enter, back, up] = [Button::Enter, Button::Back, Button::Up].map(Contact::Button);
    let mut hand = Hand::new(WITH_LONG_PRESS, &[back]);
    hand.wait(5_000_000);
    hand.set(back, false);
    hand.set(enter, true);
    hand.wait(100_000);
    hand.set_unreported(enter, false);
    hand.wait(5_000_000);
    hand.set(up, true);
    hand.wait(10_000);
    assert_eq!(hand.presses, [Button::Enter, Button::Up]);
}
