//! Following standard input a line at a time. It is read as fast as it comes, and only the newest
//! state is drawn.

use std::io;

use super::input;
use super::pump::Pump;
use super::session::Session;
use crate::program::ProgramError;
use crate::request::{Entry, limits};

/// What a subcommand makes of its input.
pub trait Follower: Send + 'static {
    /// Takes in one line, without its end. What it keeps must be bounded.
    fn absorb(&mut self, line: &str);
    /// The batch that shows what has been absorbed, or `None` if that is showing already.
    fn frame(&mut self) -> Option<Vec<Entry>>;
}

/// Draws until the input ends, and returns whether there was anything to draw.
pub fn follow(mut session: Session<'_>, follower: impl Follower) -> Result<bool, ProgramError> {
    let pump = Pump::start(follower, |inlet| {
        let mut lines = Lines::default();
        let mut deliver = |text: &str| {
            inlet.update(|follower| lines.push(text, |line| follower.absorb(line)));
        };
        let mut ends_in_mid_line = false;
        let outcome = input::read_text(io::stdin().lock(), |text| {
            if !text.is_empty() {
                ends_in_mid_line = !text.ends_with(['\n', '\r']);
                deliver(text);
            }
        });
        if ends_in_mid_line {
            deliver("\n");
        }
        outcome
    });

    let mut has_drawn = false;
    while let Some(frame) = pump.take(Follower::frame) {
        if let Some(frame) = frame {
            session.persist(|client| client.draw(&frame))?;
            session.keep_pace()?;
            has_drawn = true;
        }
    }
    pump.finish()?;
    session.finish()?;
    Ok(has_drawn)
}

/// Cuts text into lines at LF, CRLF or CR. A line is cut short at the limit of a text.
#[derive(Default)]
struct Lines {
    line: String,
    is_after_return: bool,
}

impl Lines {
    fn push(&mut self, text: &str, mut deliver: impl FnMut(&str)) {
        for character in text.chars() {
            let has_room = self.line.len() + character.len_utf8() <= limits::TEXT as usize;
            match character {
                '\n' if self.is_after_return => {}
                '\n' | '\r' => {
                    deliver(&self.line);
                    self.line.clear();
                }
                // D-Bus cannot carry a NUL.
                '\0' => {}
                _ if has_room => self.line.push(character),
                _ => {}
            }
            self.is_after_return = character == '\r';
        }
    }
}
