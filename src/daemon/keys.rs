//! The terminal's keys as the simulated buttons.

use std::io::{self, Read};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use rustix::termios::{self, LocalModes, OptionalActions, SpecialCodeIndex, Termios};

use crate::buttons::Button;
use crate::sim::{ContactMove, Switches};

/// Keys arrive one by one and unseen until this is dropped. Ctrl-C still works.
pub struct TerminalKeys {
    before: Termios,
    debounce: Arc<Mutex<Duration>>,
}

impl TerminalKeys {
    /// `None` unless standard input is a terminal, and ours to read.
    pub fn listen(switches: Switches) -> Option<Self> {
        let stdin = io::stdin();
        // Touching the terminal would stop a job in the background.
        if termios::tcgetpgrp(&stdin).ok()? != rustix::process::getpgrp() {
            return None;
        }
        let before = termios::tcgetattr(&stdin).ok()?;
        let mut raw = before.clone();
        raw.local_modes -= LocalModes::ICANON | LocalModes::ECHO;
        raw.special_codes[SpecialCodeIndex::VMIN] = 1;
        termios::tcsetattr(&stdin, OptionalActions::Now, &raw).ok()?;
        let debounce = Arc::<Mutex<Duration>>::default();
        let hold = debounce.clone();
        std::thread::spawn(move || {
            let mut recent = [0; 3];
            for byte in stdin.lock().bytes().map_while(Result::ok) {
                recent = [recent[1], recent[2], byte];
                if let Some(button) = button_for(recent) {
                    let hold = *hold.lock().unwrap_or_else(PoisonError::into_inner);
                    tap(&switches, button, hold);
                }
            }
        });
        Some(Self { before, debounce })
    }

    /// A key is held for just as long as it takes to count.
    pub fn follow(&self, debounce: Duration) {
        *self.debounce.lock().unwrap_or_else(PoisonError::into_inner) = debounce;
    }
}

impl Drop for TerminalKeys {
    fn drop(&mut self) {
        let _ = termios::tcsetattr(io::stdin(), OptionalActions::Now, &self.before);
    }
}

/// The key whose last byte has just come.
fn button_for(recent: [u8; 3]) -> Option<Button> {
    match recent {
        [0x1b, b'[' | b'O', b'A'] => Some(Button::Up),
        [0x1b, b'[' | b'O', b'B'] => Some(Button::Down),
        [0x1b, b'[' | b'O', b'C'] => Some(Button::Right),
        [0x1b, b'[' | b'O', b'D'] => Some(Button::Left),
        [.., b'\n' | b'\r'] => Some(Button::Enter),
        [.., 0x7f | 0x08] => Some(Button::Back),
        _ => None,
    }
}

/// A terminal does not say when a key is let go, so each is a short press.
fn tap(switches: &Switches, button: Button, delay: Duration) {
    let step = |closes: bool| ContactMove {
        contact: button.name().into(),
        closes,
        delay,
    };
    // It fails only during a reload, or while a key has been held for a long time.
    let _ = switches.play(&[step(true), step(false)]);
}
