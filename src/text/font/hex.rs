//! Fonts in Unifont's format: sorted lines of `CODE:ROWS`, all in hexadecimal.
//!
//! Glyphs are found by bisecting the text where it lies, so a font costs no memory and no load
//! time.

use std::cmp::Ordering;
use std::fs::File;
use std::io;
use std::os::unix::fs::FileExt;
use std::path::Path;

use super::{Font, Glyph};
use crate::raster::{Bitmap, row_bytes};

/// Holds the rest of one line and all of the next.
const WINDOW: usize = 320;

/// A font that is part of the program.
#[derive(Clone, Copy)]
pub struct BuiltIn {
    /// In lower case.
    pub name: &'static str,
    width: i64,
    height: i64,
    ascent: i64,
    lines: &'static [u8],
}

macro_rules! built_in {
    ($($name:literal: $width:literal x $height:literal, ascent $ascent:literal;)*) => {
        /// From the smallest to the largest.
        pub static BUILT_IN: &[BuiltIn] = &[$(BuiltIn {
            name: $name,
            width: $width,
            height: $height,
            ascent: $ascent,
            lines: include_bytes!(concat!("../../../fonts/", $name, ".hex")),
        }),*];
    };
}

built_in! {
    "4x6": 4 x 6, ascent 5;
    "5x7": 5 x 7, ascent 6;
    "5x8": 5 x 8, ascent 7;
    "6x8": 6 x 8, ascent 7;
    "6x10": 6 x 10, ascent 8;
    "6x13": 6 x 13, ascent 11;
    "7x13-bold": 7 x 13, ascent 11;
    "7x13": 7 x 13, ascent 11;
    "8x13": 8 x 13, ascent 11;
    "9x15-bold": 9 x 15, ascent 12;
    "9x15": 9 x 15, ascent 12;
    "10x20": 10 x 20, ascent 16;
}

impl Font for BuiltIn {
    fn ascent(&self) -> i64 {
        self.ascent
    }

    fn descent(&self) -> i64 {
        self.height - self.ascent
    }

    fn glyph(&self, character: char) -> Option<Glyph> {
        let read = |offset: u64, window: &mut [u8]| {
            io::Read::read(&mut &self.lines[offset as usize..], window)
        };
        cell(
            self,
            self.width,
            &bisect(character, self.lines.len() as u64, read)?,
        )
    }
}

/// `unifont.hex`, or a file like it.
pub struct HexFile {
    file: File,
    length: u64,
}

impl HexFile {
    /// Of every glyph.
    pub const HEIGHT: i64 = 16;

    /// Fails unless the letter A can be found in it.
    pub fn open(path: &Path) -> io::Result<Self> {
        if !path.metadata()?.is_file() {
            return Err(io::Error::other("it is not a file"));
        }
        let file = File::open(path)?;
        let font = Self {
            length: file.metadata()?.len(),
            file,
        };
        font.glyph('A')
            .map(|_| font)
            .ok_or_else(|| io::Error::other("it is not a sorted .hex font"))
    }
}

impl Font for HexFile {
    fn ascent(&self) -> i64 {
        14
    }

    fn descent(&self) -> i64 {
        2
    }

    fn glyph(&self, character: char) -> Option<Glyph> {
        let rows = bisect(character, self.length, |offset, window| {
            self.file.read_at(window, offset)
        })?;
        cell(self, rows.len() as i64 * 8 / Self::HEIGHT, &rows)
    }
}

fn cell(font: &impl Font, width: i64, rows: &[u8]) -> Option<Glyph> {
    let ascent = font.ascent();
    let descent = font.descent();
    (rows.len() as i64 == row_bytes(width) * (ascent + descent)).then(|| Glyph {
        dots: Bitmap::from_rows(width, ascent + descent, rows),
        left: 0,
        top: ascent,
        advance: width,
        ascent,
        descent,
    })
}

fn bisect(
    character: char,
    length: u64,
    read: impl Fn(u64, &mut [u8]) -> io::Result<usize>,
) -> Option<Vec<u8>> {
    let mut window = [0; WINDOW];
    // If the line is there, it starts within `low..high`.
    let mut low = 0;
    let mut high = length;
    while low < high {
        let middle = low.midpoint(high);
        // The first line that starts at `middle` or later.
        let filled = read(middle.saturating_sub(1), &mut window).ok()?;
        let line = window[..filled]
            .split(|&byte| byte == b'\n')
            .nth(usize::from(middle > 0));
        let glyph = line.and_then(|line| str::from_utf8(line).ok()?.split_once(':'));
        match glyph.and_then(|(code, rows)| {
            Some((
                u32::from_str_radix(code, 16).ok()?.cmp(&character.into()),
                rows,
            ))
        }) {
            Some((Ordering::Equal, rows)) => return ::hex::decode(rows.trim_end()).ok(),
            Some((Ordering::Less, _)) => low = middle + 1,
            Some((Ordering::Greater, _)) | None => high = middle,
        }
    }
    None
}
