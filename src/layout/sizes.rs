//! The sizes of texts, worked out from as few measurements as possible.
//!
//! Only the daemon has the fonts. It sets Latin, Greek and Cyrillic a letter at a time, so there
//! the size of each letter gives that of any text. Other text is measured whole, with `0` for each
//! number. Either way, a clock or a changing reading needs no new measurement.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::Size;
use crate::request::CallerError;

/// Past this many bytes, all is forgotten and measured afresh.
const MOST_BYTES: usize = 512 * 1024;
/// What keeping one size costs, apart from its text.
const BYTES_EACH: usize = 64;

/// What the daemon has measured. It holds for as long as the daemon's fonts stay the same.
#[derive(Debug, Default)]
pub struct TextSizes {
    fonts: HashMap<String, Result<HashMap<String, Size>, CallerError>>,
    bytes: usize,
}

/// For each font, the texts that have to be measured before a layout can be made.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct UnmeasuredTexts(pub BTreeMap<String, BTreeSet<String>>);

impl TextSizes {
    /// Keeps one answer of the daemon.
    pub fn learn(&mut self, font: &str, text: String, size: Size) {
        self.bytes += text.len() + BYTES_EACH;
        let known = self.fonts.entry(font.into());
        if let Ok(texts) = known.or_insert_with(|| Ok(HashMap::new())) {
            texts.insert(text, size);
        }
    }

    /// Keeps the reason why the daemon cannot use `font`.
    pub fn refuse(&mut self, font: &str, error: CallerError) {
        self.bytes += font.len() + error.message.len() + BYTES_EACH;
        self.fonts.insert(font.into(), Err(error));
    }

    /// Keeps the memory bounded. Call it before a layout, and not between the tries of one.
    pub fn trim(&mut self) {
        if self.bytes > MOST_BYTES {
            *self = Self::default();
        }
    }
}

/// Gives sizes during one layout, and notes those that it lacks.
pub struct Ruler<'a> {
    sizes: &'a TextSizes,
    /// If any is, the sizes that were given are guesses.
    pub missing: UnmeasuredTexts,
}

impl<'a> Ruler<'a> {
    pub fn new(sizes: &'a TextSizes) -> Self {
        Self {
            sizes,
            missing: UnmeasuredTexts::default(),
        }
    }

    /// Fails if the daemon has refused `font`.
    pub fn check_font(&mut self, font: &str) -> Result<(), CallerError> {
        self.line_height(font);
        match self.sizes.fonts.get(font) {
            Some(Err(error)) => Err(error.clone()),
            _ => Ok(()),
        }
    }

    /// Of a line that borrows no taller glyph from another font.
    pub fn line_height(&mut self, font: &str) -> i64 {
        self.look_up("0", font).1
    }

    /// As `MeasureText` would give it.
    pub fn measure(&mut self, text: &str, font: &str) -> Size {
        // The digits in an escape sequence are not drawn.
        if text.contains('\u{1b}') {
            return self.look_up(text, font);
        }
        let lines = text.strip_suffix('\n').unwrap_or(text).split('\n');
        lines.fold((0, 0), |(widest, tall), line| {
            let (width, height) = self.measure_line(line, font);
            (widest.max(width), tall + height)
        })
    }

    fn measure_line(&mut self, line: &str, font: &str) -> Size {
        let line_height = self.line_height(font);
        if line.chars().all(stands_alone) {
            let (width, height) = self.add_up(line.chars(), font);
            if height <= line_height {
                return (width, line_height);
            }
        }
        // A tab's width depends on how many characters stand before it.
        let keeps_count = line.contains('\t');
        let mut pattern = String::with_capacity(line.len());
        for character in line.chars() {
            if !character.is_ascii_digit() {
                pattern.push(character);
            } else if keeps_count || !pattern.ends_with('0') {
                pattern.push('0');
            }
        }
        let (width, height) = self.look_up(&pattern, font);
        let (digits, _) = self.add_up(line.chars().filter(char::is_ascii_digit), font);
        let (zeros, _) = self.add_up(pattern.chars().filter(char::is_ascii_digit), font);
        ((width + digits - zeros).max(0), height)
    }

    fn add_up(&mut self, characters: impl Iterator<Item = char>, font: &str) -> Size {
        characters.fold((0, 0), |(wide, tallest), character| {
            let (width, height) = self.look_up(character.encode_utf8(&mut [0; 4]), font);
            (wide + width, tallest.max(height))
        })
    }

    fn look_up(&mut self, text: &str, font: &str) -> Size {
        let known = self.sizes.fonts.get(font);
        match known.map(|texts| texts.as_ref().map(|texts| texts.get(text))) {
            Some(Ok(Some(&size))) => return size,
            Some(Err(_)) => return (0, 0),
            Some(Ok(None)) | None => {}
        }
        // The first question about a font covers what readings are written with.
        let first_texts = || match known {
            None => (' '..='~').chain(['°']).map(String::from).collect(),
            Some(_) => BTreeSet::new(),
        };
        let wanted = self.missing.0.entry(font.into());
        wanted.or_insert_with(first_texts).insert(text.into());
        (0, 0)
    }
}

/// Whether it is as wide in any text of such characters as it is by itself.
fn stands_alone(character: char) -> bool {
    matches!(
        character,
        ' '..='~'
            | '\u{a0}'..='\u{2af}'
            | '\u{384}'..='\u{3ce}'
            | '\u{400}'..='\u{482}'
            | '\u{2010}'..='\u{2027}'
            | '\u{202f}'..='\u{205e}'
            | '\u{2070}'..='\u{20bf}'
            | '\u{2100}'..='\u{27bf}'
    )
}
