//! What the server says to a client.

use super::{limits, words};

/// Of a command. The error is the reply without its `huh?`.
pub type Outcome = Result<(), String>;

/// The lines that wait to be sent.
#[derive(Default)]
pub struct Replies {
    waiting: Vec<u8>,
    /// The client has said `bye`, or has left too much unread. Nothing more is added.
    pub is_closed: bool,
}

impl Replies {
    /// Adds one line, whatever `line` holds.
    pub fn say(&mut self, line: &str) {
        let line = words::reply_bytes(line);
        self.is_closed |= self.waiting.len() + line.len() >= limits::UNREAD_REPLIES;
        if !self.is_closed {
            self.waiting.extend(line);
            self.waiting.push(b'\n');
        }
    }

    /// Adds an error.
    pub fn complain(&mut self, problem: &str) {
        self.say(&format!("huh? {problem}"));
    }

    /// Adds `success`, or the error.
    pub fn answer(&mut self, outcome: Outcome) {
        match outcome {
            Ok(()) => self.say("success"),
            Err(problem) => self.complain(&problem),
        }
    }

    /// Hands over all that waits.
    pub fn take(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.waiting)
    }
}

/// Refuses one more of `what` when there are `limit` already.
pub fn check_room(what: &str, count: usize, limit: usize) -> Outcome {
    if count >= limit {
        return Err(format!("Too many {what}: the limit is {limit}"));
    }
    Ok(())
}
