//! The Glyph Bitmap Distribution Format. Code points are taken to be Unicode or Latin-1.

use std::collections::HashMap;

use super::{Font, Glyph};
use crate::raster::{Bitmap, row_bytes};

/// No measure of a glyph may be larger, whatever the file says.
const LARGEST: i64 = 128;

pub struct Bdf {
    ascent: i64,
    descent: i64,
    glyphs: HashMap<char, Packed>,
}

/// A glyph as the file has it, which is far smaller than a `Glyph`.
struct Packed {
    advance: i16,
    /// Width, height, left and bottom.
    bounds: [i16; 4],
    rows: Box<[u8]>,
}

impl Bdf {
    pub fn parse(bytes: &[u8]) -> Result<Self, String> {
        let text = String::from_utf8_lossy(bytes);
        if !text
            .trim_start_matches('\u{feff}')
            .trim_start()
            .starts_with("STARTFONT")
        {
            return Err("it does not begin with STARTFONT".into());
        }
        let mut lines = (1..).zip(text.lines().map(str::trim));
        let mut ascent = None;
        let mut descent = None;
        let mut code = None;
        let mut advance = None;
        let mut font_bounds = [0; 4];
        let mut bounds = None;
        let mut glyphs = HashMap::new();
        while let Some((number, line)) = lines.next() {
            let (keyword, rest) = line.split_once([' ', '\t']).unwrap_or((line, ""));
            let wrong = || {
                format!(
                    "line {number} has a {keyword} that is damaged, or larger than {LARGEST} dots"
                )
            };
            match keyword {
                "FONTBOUNDINGBOX" => font_bounds = measures(rest).ok_or_else(wrong)?,
                "FONT_ASCENT" => ascent = Some(measures::<1>(rest).ok_or_else(wrong)?[0]),
                "FONT_DESCENT" => descent = Some(measures::<1>(rest).ok_or_else(wrong)?[0]),
                "ENCODING" => code = rest.trim().parse().ok().and_then(char::from_u32),
                "DWIDTH" => advance = Some(measures::<1>(rest).ok_or_else(wrong)?[0]),
                "BBX" => bounds = Some(measures(rest).ok_or_else(wrong)?),
                "BITMAP" => {
                    let bounds = bounds.take().unwrap_or(font_bounds);
                    let rows = read_rows(lines.by_ref().map(|(_, line)| line), bounds)
                        .ok_or_else(wrong)?;
                    let packed = Packed {
                        advance: advance.unwrap_or(bounds[0]).max(0),
                        bounds,
                        rows,
                    };
                    glyphs.extend(code.take().map(|code| (code, packed)));
                }
                "ENDFONT" => {
                    let ascent = i64::from(ascent.unwrap_or(font_bounds[1] + font_bounds[3]));
                    let descent = i64::from(descent.unwrap_or(-font_bounds[3]).max(0));
                    let usable = ascent > 0 && !glyphs.is_empty();
                    return usable
                        .then_some(Self {
                            ascent,
                            descent,
                            glyphs,
                        })
                        .ok_or_else(|| "it has no glyphs, or no height".into());
                }
                _ => {}
            }
        }
        Err("it ends before ENDFONT".into())
    }
}

fn measures<const COUNT: usize>(text: &str) -> Option<[i16; COUNT]> {
    let measure = |word: &str| {
        word.parse::<i16>()
            .ok()
            .filter(|&measure| i64::from(measure).abs() <= LARGEST)
    };
    text.split_whitespace()
        .take(COUNT)
        .map(measure)
        .collect::<Option<Vec<_>>>()?
        .try_into()
        .ok()
}

fn read_rows<'a>(
    mut lines: impl Iterator<Item = &'a str>,
    [width, height, ..]: [i16; 4],
) -> Option<Box<[u8]>> {
    let digits = 2 * row_bytes(u16::try_from(width).ok()?.into()) as usize;
    let mut rows = Vec::new();
    for _ in 0..u16::try_from(height).ok()? {
        rows.extend(hex::decode(lines.next()?.get(..digits)?).ok()?);
    }
    Some(rows.into())
}

impl Font for Bdf {
    fn ascent(&self) -> i64 {
        self.ascent
    }

    fn descent(&self) -> i64 {
        self.descent
    }

    fn glyph(&self, character: char) -> Option<Glyph> {
        let packed = self.glyphs.get(&character)?;
        let [width, height, left, bottom] = packed.bounds.map(i64::from);
        let dots = Bitmap::from_rows(width, height, &packed.rows);
        Some(Glyph {
            dots,
            left,
            top: bottom + height,
            advance: packed.advance.into(),
            ascent: self.ascent,
            descent: self.descent,
        })
    }
}
