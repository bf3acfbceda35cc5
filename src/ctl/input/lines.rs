//! Cutting text into lines as it comes.

/// Cuts at LF, CRLF or CR. A line that is too long loses its end.
#[derive(Default)]
pub struct LineSplitter {
    /// In bytes.
    longest: usize,
    line: String,
    is_after_return: bool,
    is_in_a_line: bool,
    /// Whether any line has been cut short.
    pub has_cut: bool,
}

impl LineSplitter {
    /// For lines of at most `longest` bytes.
    pub fn new(longest: usize) -> Self {
        Self {
            longest,
            ..Self::default()
        }
    }

    /// Delivers each line that `text` completes, without its end.
    pub fn push(&mut self, text: &str, mut deliver: impl FnMut(&str)) {
        for character in text.chars() {
            let has_room = self.line.len() + character.len_utf8() <= self.longest;
            match character {
                '\n' if self.is_after_return => {}
                '\n' | '\r' => {
                    deliver(&self.line);
                    self.line.clear();
                }
                // D-Bus cannot carry a NUL.
                '\0' => {}
                _ if has_room => self.line.push(character),
                _ => self.has_cut = true,
            }
            self.is_after_return = character == '\r';
            self.is_in_a_line = !matches!(character, '\n' | '\r');
        }
    }

    /// Delivers a last line that has no end.
    pub fn finish(&mut self, deliver: impl FnMut(&str)) {
        if self.is_in_a_line {
            self.push("\n", deliver);
        }
    }
}
