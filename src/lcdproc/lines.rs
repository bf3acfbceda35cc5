//! Cutting a stream of bytes into commands.

use super::limits;

/// A line that was longer than [`limits::LINE`], and has been dropped.
pub struct TooLong;

/// Holds the unfinished line between reads.
#[derive(Default)]
pub struct CommandSplitter {
    unfinished: Vec<u8>,
    is_too_long: bool,
}

impl CommandSplitter {
    /// Returns the line that `byte` ends, unless that is empty.
    pub fn push(&mut self, byte: u8) -> Option<Result<Vec<u8>, TooLong>> {
        if !matches!(byte, b'\n' | b'\r' | 0) {
            if self.unfinished.len() < limits::LINE {
                self.unfinished.push(byte);
            } else {
                self.is_too_long = true;
            }
            return None;
        }
        let ended = std::mem::take(self);
        if ended.is_too_long {
            return Some(Err(TooLong));
        }
        (!ended.unfinished.is_empty()).then_some(Ok(ended.unfinished))
    }
}
