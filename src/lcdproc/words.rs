//! The words of a command, and the numbers and texts in them.
//!
//! A word has one character for each byte, as in Latin-1, so that an id goes back to its client
//! as it came. Only [`ClientEncoding::text`] asks what the bytes mean.

use std::num::IntErrorKind;

use encoding_rs::Encoding;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::canonical_combining_class;

use super::limits;

/// The most bytes of an id or a text that LCDd repeats.
const LONGEST_ECHO: usize = 40;

/// `None` for an open quotation, a final backslash or too many words.
pub fn split(line: &[u8]) -> Option<Vec<String>> {
    let mut words = Vec::new();
    let mut word = String::new();
    let mut closer = None;
    let mut characters = line.iter().copied().map(char::from);
    while let Some(character) = characters.next() {
        match (character, closer) {
            ('\\', _) => word.push(unescaped(characters.next()?)),
            (_, Some(awaited)) if character == awaited => {
                closer = None;
                words.push(std::mem::take(&mut word));
            }
            ('"', None) => closer = Some('"'),
            ('{', None) => closer = Some('}'),
            (' ' | '\t', None) if word.is_empty() => {}
            (' ' | '\t', None) => words.push(std::mem::take(&mut word)),
            _ => word.push(character),
        }
    }
    if !word.is_empty() {
        words.push(word);
    }
    (closer.is_none() && words.len() <= limits::WORDS).then_some(words)
}

fn unescaped(character: char) -> char {
    match character {
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        other => other,
    }
}

/// The bytes that a word, or a reply made of words, stands for.
fn bytes(word: &str) -> impl Iterator<Item = u8> {
    word.chars().map(|character| character as u8)
}

/// The bytes of a reply, with all that could end the line or steer a terminal spelled out. A reply
/// may repeat a client's words, and those can hold anything.
pub fn reply_bytes(line: &str) -> Vec<u8> {
    let is_unsafe = |character: char| {
        let steers_direction =
            matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        (character.is_control() && character != '\t') || steers_direction
    };
    let raw: Vec<u8> = bytes(line).collect();
    let mut safe = Vec::with_capacity(raw.len());
    let mut add = |character: char, encoded: &[u8]| {
        if is_unsafe(character) {
            safe.extend(encoded.escape_ascii());
        } else {
            safe.extend(encoded);
        }
    };
    for chunk in raw.utf8_chunks() {
        for character in chunk.valid().chars() {
            add(character, character.encode_utf8(&mut [0; 4]).as_bytes());
        }
        for &byte in chunk.invalid() {
            add(char::from(byte), &[byte]);
        }
    }
    safe
}

/// How text that is not UTF-8 is read. `None` is Latin-1, as in LCDd.
#[derive(Clone, Copy, Default)]
pub struct ClientEncoding(pub Option<&'static Encoding>);

impl ClientEncoding {
    /// A word as it is to be shown, with one character for each cell.
    pub fn text(self, word: &str) -> String {
        let raw: Vec<u8> = bytes(word).collect();
        let decoded = match (str::from_utf8(&raw), self.0) {
            (Ok(text), _) => text.into(),
            (Err(_), Some(encoding)) => encoding.decode_without_bom_handling(&raw).0,
            (Err(_), None) => word.into(),
        };
        let printable = |character: char| {
            if character.is_control() {
                ' '
            } else {
                character
            }
        };
        decoded
            .nfc()
            .filter(|&character| canonical_combining_class(character) == 0)
            .map(printable)
            .collect()
    }
}

/// As much of a word as a reply repeats.
pub fn echo(word: &str) -> String {
    word.chars().take(LONGEST_ECHO).collect()
}

/// An option's name, whether or not it has its dash.
pub fn undashed(word: &str) -> &str {
    word.strip_prefix('-').unwrap_or(word)
}

/// The number that a word starts with, or else 0, held to the range of an `i32`.
pub fn leading_number(word: &str) -> i64 {
    let (sign, rest) = signed(word);
    let digits = rest.chars().map_while(|character| character.to_digit(10));
    let append = |sum: i64, digit| (sum * 10 + i64::from(digit)).min(i32::MAX.into());
    sign * digits.fold(0, append)
}

/// Why a word is no number.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BadNumber {
    /// It has something other than digits.
    Malformed,
    /// It does not fit 64 bits.
    TooLarge,
}

/// A whole word as a number in C's notation: decimal, `0x` hexadecimal or `0` octal.
pub fn whole_number(word: &str) -> Result<i64, BadNumber> {
    let (sign, rest) = signed(word);
    let (radix, digits) = match rest.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &rest[2..]),
        [b'0', ..] => (8, rest),
        _ => (10, rest),
    };
    if digits.starts_with(['+', '-']) {
        return Err(BadNumber::Malformed);
    }
    match i64::from_str_radix(digits, radix) {
        Ok(number) => Ok(sign * number),
        Err(error) if *error.kind() == IntErrorKind::PosOverflow => Err(BadNumber::TooLarge),
        Err(_) => Err(BadNumber::Malformed),
    }
}

fn signed(word: &str) -> (i64, &str) {
    let word = word.trim_ascii_start();
    match word.strip_prefix('-') {
        Some(rest) => (-1, rest),
        None => (1, word.strip_prefix('+').unwrap_or(word)),
    }
}
