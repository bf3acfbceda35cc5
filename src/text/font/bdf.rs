//! The Glyph Bitmap Distribution Format.

use super::bitmap_font::{self, BitmapFont, LARGEST, PackedGlyph};
use super::properties::X11Properties;

/// The error says what is wrong with the file, and on which line.
pub fn parse(bytes: &[u8]) -> Result<BitmapFont, String> {
    let text = String::from_utf8_lossy(bytes);
    let text = text.trim_start_matches('\u{feff}');
    if !text.trim_start().starts_with("STARTFONT") {
        return Err("it does not begin with STARTFONT".into());
    }
    let mut lines = (1..).zip(text.lines().map(str::trim));
    let mut font = BdfParser::default();
    while let Some((number, line)) = lines.next() {
        let (keyword, rest) = line.split_once([' ', '\t']).unwrap_or((line, ""));
        let outcome = match keyword {
            "ENDFONT" => return font.finish(),
            "BITMAP" => font.read_glyph(lines.by_ref().map(|(_, line)| line)),
            _ => font.take_line(keyword, rest),
        };
        outcome.ok_or_else(|| {
            format!("line {number} has a {keyword} that is damaged, or larger than {LARGEST} dots")
        })?;
        bitmap_font::check_count(font.glyphs.len())?;
    }
    Err("it ends before ENDFONT".into())
}

/// Width, height, left and bottom.
type Bounds = [i16; 4];

/// What the lines so far have said.
#[derive(Default)]
struct BdfParser {
    properties: X11Properties,
    ascent: Option<i16>,
    descent: Option<i16>,
    font_bounds: Bounds,
    code: Option<u32>,
    advance: Option<i16>,
    bounds: Option<Bounds>,
    glyphs: Vec<(u32, PackedGlyph)>,
    rows: Vec<u8>,
}

impl BdfParser {
    /// `None` if the line is damaged.
    fn take_line(&mut self, keyword: &str, rest: &str) -> Option<()> {
        let measure = || parse_numbers(rest).map(|[only]| only);
        match keyword {
            "FONTBOUNDINGBOX" => self.font_bounds = parse_numbers(rest)?,
            "FONT_ASCENT" => self.ascent = Some(measure()?),
            "FONT_DESCENT" => self.descent = Some(measure()?),
            "ENCODING" => self.code = rest.trim().parse().ok(),
            "DWIDTH" => self.advance = Some(measure()?),
            "BBX" => self.bounds = Some(parse_numbers(rest)?),
            _ => self.properties.set(keyword, rest),
        }
        Some(())
    }

    /// `None` if the rows are damaged.
    fn read_glyph<'a>(&mut self, mut lines: impl Iterator<Item = &'a str>) -> Option<()> {
        let [width, height, left, bottom] = self.bounds.take().unwrap_or(self.font_bounds);
        let stride = u16::try_from(width).ok()?.div_ceil(8);
        let offset = u32::try_from(self.rows.len()).ok()?;
        for _ in 0..u16::try_from(height).ok()? {
            let digits = lines.next()?.get(..2 * usize::from(stride))?;
            self.rows.extend(hex::decode(digits).ok()?);
        }
        let advance = self.advance.unwrap_or(width);
        let glyph = PackedGlyph {
            advance,
            width,
            height,
            left,
            bottom,
            stride,
            offset,
        };
        self.glyphs
            .extend(self.code.take().map(|code| (code, glyph)));
        Some(())
    }

    fn finish(self) -> Result<BitmapFont, String> {
        let charset = self.properties.charset()?;
        let [_, height, _, bottom] = self.font_bounds;
        let ascent = self.reach(self.ascent, bottom + height, |glyph| {
            glyph.bottom + glyph.height
        });
        let descent = self.reach(self.descent, -bottom, |glyph| -glyph.bottom);
        let in_unicode = |(code, glyph)| Some((charset.character(code)?, glyph));
        let glyphs = self.glyphs.into_iter().filter_map(in_unicode).collect();
        let mut bitmap_font = BitmapFont::new(ascent, descent, glyphs, self.rows)?;
        bitmap_font.aliases = self.properties.aliases();
        Ok(bitmap_font)
    }

    /// How far a line reaches to one side of the baseline.
    ///
    /// A font may well state less than its bounding box, to set its lines closer. But where
    /// glyphs leave the box, the header is wrong, and they are trusted.
    fn reach(&self, stated: Option<i16>, of_box: i16, of_glyph: fn(&PackedGlyph) -> i16) -> i16 {
        let inked = self.glyphs.iter().filter(|(_, glyph)| glyph.height > 0);
        let furthest = inked.map(|(_, glyph)| of_glyph(glyph)).max();
        let stated = stated.unwrap_or(of_box);
        match furthest {
            Some(furthest) if furthest > of_box => furthest.max(stated),
            _ => stated,
        }
    }
}

fn parse_numbers<const COUNT: usize>(text: &str) -> Option<[i16; COUNT]> {
    let measure = |word: &str| {
        word.parse()
            .ok()
            .filter(|measure| (-LARGEST..=LARGEST).contains(measure))
    };
    let words = text.split_whitespace().take(COUNT);
    let parse_numbers: Vec<i16> = words.map(measure).collect::<Option<_>>()?;
    parse_numbers.try_into().ok()
}
