//! The kinds of character that layout tells apart.

use harfrust::Script;
use unicode_normalization::char::is_combining_mark;

/// From here on, even punctuation is East Asian, or an emoji.
const END_OF_WESTERN_SYMBOLS: char = '\u{2e80}';

/// Whether it takes no room of its own: a combining mark, or something invisible.
pub fn is_zero_width(character: char) -> bool {
    is_mark(character) || is_invisible(character)
}

/// Whether it is a combining mark that can be seen.
pub fn is_mark(character: char) -> bool {
    !character.is_ascii() && is_combining_mark(character) && !is_invisible(character)
}

/// Whether it only steers the layout, or chooses a variant that one bit a dot cannot show.
pub fn is_invisible(character: char) -> bool {
    is_modifier(character)
        || matches!(
            character,
            '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{206f}'
        )
}

/// Whether it belongs to the character before it.
pub fn extends_previous(character: char) -> bool {
    is_mark(character) || is_modifier(character)
}

/// Joiners, variation selectors, skin tones and the tags of flags.
fn is_modifier(character: char) -> bool {
    matches!(
        character,
        '\u{34f}'
            | '\u{180b}'..='\u{180f}'
            | '\u{200c}'
            | '\u{200d}'
            | '\u{fe00}'..='\u{fe0f}'
            | '\u{1f3fb}'..='\u{1f3ff}'
            | '\u{e0000}'..='\u{e0fff}'
    )
}

/// `None` for spaces, digits, punctuation and marks that many scripts share.
pub fn script_of(character: char) -> Option<Script> {
    let script = harfrust::unicode::script(character.into());
    (script != Script::COMMON && script != Script::INHERITED).then_some(script)
}

/// Whether `text` has only Latin letters and the symbols that go with them, from left to right.
///
/// Such text is laid out a character at a time, by rules that stay the same in every release.
pub fn is_latin(text: &str) -> bool {
    let suits = |character: char| match character {
        '\u{61c}' | '\u{200f}' | '\u{202b}' | '\u{202e}' | '\u{2067}' => false,
        _ if character.is_ascii() || is_invisible(character) => true,
        _ => match script_of(character) {
            Some(script) => script == Script::LATIN,
            None => character < END_OF_WESTERN_SYMBOLS && !is_arabic_block(character),
        },
    };
    text.chars().all(suits)
}

/// Its punctuation is shared with other scripts, and still runs from right to left.
fn is_arabic_block(character: char) -> bool {
    matches!(character, '\u{600}'..='\u{8ff}')
}
