//! Dropping what is meant for a terminal, not for the eye.

use unicode_normalization::UnicodeNormalization;

/// Where in an escape sequence the text is. It carries over when a sequence is split between calls.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Escapes {
    /// In plain text.
    #[default]
    Outside,
    /// After `ESC`.
    Started,
    /// After `ESC [`: colours and cursor movement.
    Control,
    /// After `ESC ]` and its kin: titles and links.
    String,
}

impl Escapes {
    /// `text` with accents composed, and no controls but tabs, line ends and form feeds.
    pub fn filter<'a>(&'a mut self, text: &'a str) -> impl Iterator<Item = char> + 'a {
        text.chars()
            .map(|character| {
                if matches!(character, '\u{2028}' | '\u{2029}') {
                    '\n'
                } else {
                    character
                }
            })
            .filter(|&character| self.step_and_keep(character))
            .nfc()
    }

    fn step_and_keep(&mut self, character: char) -> bool {
        let was_outside = *self == Self::Outside;
        *self = match (*self, character) {
            (_, '\u{1b}') => Self::Started,
            // Unlike a terminal, give up at the end of a line: a sequence cut short must not eat
            // the log.
            (_, '\n') => Self::Outside,
            (Self::Started, '[') | (Self::Control, ' '..='?') => Self::Control,
            (Self::Started, ']' | 'P' | 'X' | '^' | '_') => Self::String,
            (Self::Started, ' '..='/') => Self::Started,
            (Self::String, end) if end != '\u{7}' => Self::String,
            _ => Self::Outside,
        };
        character == '\n'
            || (was_outside
                && (matches!(character, '\t' | '\r' | '\u{c}') || !is_dropped(character)))
    }
}

/// Controls, the soft hyphen and the byte-order mark.
fn is_dropped(character: char) -> bool {
    character.is_control() || matches!(character, '\u{ad}' | '\u{feff}')
}
