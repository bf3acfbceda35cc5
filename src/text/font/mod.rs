//! Fonts by name, and glyphs with a fallback for every character.

mod bdf;
mod folders;
mod hex;
mod outline;

use std::collections::{BTreeMap, HashMap};
use std::path::PathBuf;
use std::rc::Rc;

use unicode_normalization::char::canonical_combining_class;

use self::folders::UserFont;
use self::hex::{BUILT_IN, Unifont};
use crate::raster::{Bitmap, Ink, Pen};
use crate::request::{CallerError, Reason};
use crate::wording::{
    did_you_mean, quoted, {self},
};

pub const DEFAULT: &str = "6x8";
const UNIFONT: &str = "unifont";
/// In spaces.
pub const TAB_STOP: usize = 4;

/// The caches are emptied when they reach these sizes, which keeps them under about a megabyte.
const MOST_CACHED_GLYPHS: usize = 1024;
const MOST_OPEN_FONTS: usize = 32;

#[derive(Clone, Debug)]
pub struct Glyph {
    dots: Bitmap,
    /// From the pen to the left of `dots`, and from the baseline up to their top.
    left: i64,
    top: i64,
    pub advance: i64,
    /// The line that the glyph's font needs.
    pub ascent: i64,
    pub descent: i64,
}

impl Glyph {
    pub fn paint(&self, pen: &mut Pen<'_>, x: i64, baseline: i64, scale: i64, ink: Ink) {
        pen.stamp_scaled(
            &self.dots,
            x + self.left * scale,
            baseline - self.top * scale,
            scale,
            ink,
        );
    }
}

trait Font {
    fn ascent(&self) -> i64;
    fn descent(&self) -> i64;
    fn glyph(&self, character: char) -> Option<Glyph>;
}

/// Every font that callers can name. Nothing is read into memory until it is used.
pub struct Fonts {
    names: Rc<[String]>,
    unifont_path: PathBuf,
    unifont: Option<Rc<Unifont>>,
    user: BTreeMap<String, UserFont>,
    open: Vec<(String, Rc<dyn Font>)>,
    /// By index in `open`, character, and whether Unifont may step in.
    glyphs: HashMap<(usize, char, bool), Rc<Glyph>>,
}

impl Fonts {
    /// Warns of each file in `folders` that cannot be used.
    pub fn new(folders: &[PathBuf], unifont_path: PathBuf) -> Self {
        let is_reserved =
            |name: &str| name == UNIFONT || BUILT_IN.iter().any(|font| font.name == name);
        let user = folders::scan(folders, is_reserved);
        let own = BUILT_IN
            .iter()
            .map(|font| font.name)
            .chain(unifont_path.is_file().then_some(UNIFONT));
        let names = own.map(String::from).chain(user.keys().cloned()).collect();
        Self {
            names,
            unifont_path,
            unifont: None,
            user,
            open: Vec::new(),
            glyphs: HashMap::new(),
        }
    }

    pub fn names(&self) -> Rc<[String]> {
        self.names.clone()
    }

    /// `room` is the height available, if it is limited: no fallback taller than that is used.
    pub fn typeface(&mut self, name: &str, room: Option<i64>) -> Result<Typeface<'_>, CallerError> {
        let name = if name.is_empty() { DEFAULT } else { name };
        let known = self.open.iter().position(|(open, _)| open == name);
        if known.is_none() {
            let font = self.load(name)?;
            if self.open.len() == MOST_OPEN_FONTS {
                self.open.clear();
                self.glyphs.clear();
            }
            self.open.push((name.into(), font));
        }
        let index = known.unwrap_or(self.open.len() - 1);
        Ok(Typeface {
            font: self.open[index].1.clone(),
            fonts: self,
            index,
            has_room_for_unifont: room.is_none_or(|room| room >= Unifont::HEIGHT),
        })
    }

    fn load(&mut self, name: &str) -> Result<Rc<dyn Font>, CallerError> {
        let (family, size) = match name.rsplit_once(':') {
            Some((family, size)) if !self.user.contains_key(name) => (family, Some(size)),
            _ => (name, None),
        };
        let is_meant = |known: &str| known.eq_ignore_ascii_case(family);
        if let Some((_, font)) = self.user.iter_mut().find(|(known, _)| is_meant(known)) {
            return font.open(family, size);
        }
        let font: Rc<dyn Font> = match BUILT_IN.iter().find(|font| is_meant(font.name)) {
            Some(font) => Rc::new(*font),
            None if is_meant(UNIFONT) => self.unifont()?,
            None => return Err(self.unknown(family)),
        };
        if size.is_some() {
            Err(has_one_size(family))
        } else {
            Ok(font)
        }
    }

    fn unknown(&self, family: &str) -> CallerError {
        let nearest = did_you_mean(family, self.names.iter());
        let cure = if family.contains('/') {
            "A font goes by its name, not its path: put the file into one of the folders in [fonts], and reload"
        } else {
            "`ks0108ctl fonts` lists them. A font that was copied into one of the folders in [fonts] after the daemon started is found by a reload"
        };
        Reason::NotFound.because(format!(
            "There is no font {}. {nearest}{cure}: sudo systemctl reload ks0108d",
            quoted(family)
        ))
    }

    fn unifont(&mut self) -> Result<Rc<Unifont>, CallerError> {
        let font = match self.unifont.take() {
            Some(font) => font,
            None => Rc::new(Unifont::open(&self.unifont_path).map_err(|error| {
                let path = wording::path(&self.unifont_path);
                Reason::NotFound.because(format!(
                    "Cannot read Unifont at {path}: {error}. Install the unifont package: sudo \
                     apt install unifont"
                ))
            })?),
        };
        Ok(self.unifont.insert(font).clone())
    }
}

/// For a size on a font that has only one.
fn has_one_size(family: &str) -> CallerError {
    Reason::InvalidArgument.because(format!(
        "{} is a bitmap font of one size. Leave the size out, and use \"scale\".",
        quoted(family)
    ))
}

/// One font, with the others behind it.
pub struct Typeface<'a> {
    fonts: &'a mut Fonts,
    font: Rc<dyn Font>,
    index: usize,
    has_room_for_unifont: bool,
}

impl Typeface<'_> {
    pub fn ascent(&self) -> i64 {
        self.font.ascent()
    }

    pub fn descent(&self) -> i64 {
        self.font.descent()
    }

    pub fn height(&self) -> i64 {
        self.ascent() + self.descent()
    }

    pub fn glyph(&mut self, character: char) -> Rc<Glyph> {
        let key = (self.index, character, self.has_room_for_unifont);
        if let Some(glyph) = self.fonts.glyphs.get(&key) {
            return glyph.clone();
        }
        let glyph = Rc::new(if canonical_combining_class(character) == 0 {
            self.letter(character)
        } else {
            self.mark(character)
        });
        if self.fonts.glyphs.len() == MOST_CACHED_GLYPHS {
            self.fonts.glyphs.clear();
        }
        self.fonts.glyphs.insert(key, glyph.clone());
        glyph
    }

    fn letter(&mut self, character: char) -> Glyph {
        // Dates and numbers come with all sorts of spaces in them.
        let own = self
            .font
            .glyph(character)
            .or_else(|| self.font.glyph(' ').filter(|_| character.is_whitespace()));
        own.or_else(|| self.borrowed(character))
            .unwrap_or_else(|| self.empty_box())
    }

    /// An accent that has no composed form goes over the letter before it, or is left out.
    fn mark(&self, character: char) -> Glyph {
        match self.font.glyph(character) {
            Some(glyph) => Glyph {
                left: glyph.left - glyph.advance,
                advance: 0,
                ..glyph
            },
            None => Glyph {
                dots: Bitmap::default(),
                advance: 0,
                ..self.empty_box()
            },
        }
    }

    /// From the largest built-in font that fits the line, or else from Unifont, which may make it
    /// taller.
    fn borrowed(&mut self, character: char) -> Option<Glyph> {
        let ascent = self.ascent();
        let descent = self.descent();
        let mut fitting = BUILT_IN
            .iter()
            .rev()
            .filter(|font| font.ascent() + font.descent() <= ascent + descent);
        let glyph = fitting.find_map(|font| font.glyph(character));
        let glyph = glyph.or_else(|| {
            self.has_room_for_unifont
                .then(|| self.fonts.unifont().ok()?.glyph(character))?
        })?;
        if glyph.ascent + glyph.descent > ascent + descent {
            return Some(glyph);
        }
        let lift = (glyph.descent - descent).max(0) - (glyph.ascent - ascent).max(0);
        Some(Glyph {
            top: glyph.top + lift,
            ascent,
            descent,
            ..glyph
        })
    }

    fn empty_box(&self) -> Glyph {
        let ascent = self.ascent();
        let descent = self.descent();
        let advance = self
            .font
            .glyph('0')
            .map_or(ascent * 2 / 3, |zero| zero.advance)
            .max(4);
        let width = advance - 1;
        let height = (ascent - ascent / 8).max(3);
        let dots = Bitmap::from_fn(width, height, |x, y| {
            x == 0 || y == 0 || x == width - 1 || y == height - 1
        });
        Glyph {
            dots,
            left: 0,
            top: height,
            advance,
            ascent,
            descent,
        }
    }
}
