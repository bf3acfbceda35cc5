//! Fonts by name, and glyphs with a fallback for every character.

mod accents;
mod bdf;
mod bitmap_font;
mod charset;
mod file;
mod folders;
mod glyph;
mod hex;
mod names;
mod outline;
mod pcf;
mod properties;
mod psf;
mod reader;
mod shaper;
mod strike;
mod thin_strokes;
mod typeface;
mod unifont;
mod user;

use std::collections::HashMap;
use std::path::PathBuf;
use std::rc::Rc;

pub use self::glyph::Glyph;
use self::hex::BUILT_IN;
use self::outline::Outline;
pub(super) use self::shaper::{Cluster, TextRun};
pub use self::typeface::Typeface;
use self::unifont::Unifont;
use self::user::UserFont;
use crate::request::{CallerError, Reason};
use crate::wording::{self, did_you_mean, quoted};

/// The font of a caller who names none.
pub const DEFAULT: &str = "6x8";
const UNIFONT: &str = "unifont";

/// All are closed when one more is wanted.
const MOST_OPEN_FONTS: usize = 32;

/// A font at one size.
trait Font {
    fn ascent(&self) -> i64;
    fn descent(&self) -> i64;
    fn glyph(&self, character: char) -> Option<Glyph>;

    /// The font itself, if it is one that can shape.
    fn as_outline(&self) -> Option<&Outline> {
        None
    }

    /// Whether even marks that stand beside their letter are drawn to go over its cell.
    fn overlays_every_mark(&self) -> bool {
        false
    }
}

/// Every font that callers can name. Nothing is kept in memory until it is used.
pub struct Fonts {
    names: Rc<[String]>,
    unifont_path: PathBuf,
    unifont: Option<Rc<Unifont>>,
    user: Vec<UserFont>,
    open: Vec<(String, Rc<dyn Font>)>,
    /// With the knowledge that a glyph is missing.
    glyphs: HashMap<typeface::GlyphCacheKey, Option<Rc<Glyph>>>,
}

impl Fonts {
    /// Warns of each file in `folders` that cannot be used.
    pub fn new(folders: &[PathBuf], unifont_path: PathBuf) -> Self {
        let built_in = || BUILT_IN.iter().map(|font| font.name);
        let is_reserved = |name: &str| name == UNIFONT || built_in().any(|known| known == name);
        let user = folders::scan(folders, is_reserved);
        let own = built_in().chain(unifont_path.is_file().then_some(UNIFONT));
        let names = own.chain(user.iter().map(UserFont::name));
        Self {
            names: names.map(String::from).collect(),
            unifont_path,
            unifont: None,
            user,
            open: Vec::new(),
            glyphs: HashMap::new(),
        }
    }

    /// The built-in fonts from small to large, Unifont if it is there, and then users' files.
    pub fn names(&self) -> Rc<[String]> {
        self.names.clone()
    }

    /// `room` is the height available, if it is limited: no fallback taller than that is used.
    pub(crate) fn typeface(
        &mut self,
        name: &str,
        room: Option<i64>,
    ) -> Result<Typeface<'_>, CallerError> {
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
        Ok(Typeface::new(self, index, room))
    }

    /// A file's name counts before any family and style.
    fn load(&mut self, name: &str) -> Result<Rc<dyn Font>, CallerError> {
        let is_a_file = self.user.iter().any(|font| font.name() == name);
        let (family, size) = match name.rsplit_once(':') {
            Some((family, size)) if !is_a_file => (family, Some(size)),
            _ => (name, None),
        };
        let is_meant = |known: &str| known.eq_ignore_ascii_case(family);
        if let Some(font) = self.user.iter_mut().find(|font| is_meant(font.name())) {
            return font.open(size);
        }
        let font: Rc<dyn Font> = match BUILT_IN.iter().find(|font| is_meant(font.name)) {
            Some(font) => Rc::new(*font),
            None if is_meant(UNIFONT) => self.unifont()?,
            None => {
                let found = user::open_by_alias(&mut self.user, family, size);
                return found.unwrap_or_else(|| Err(self.unknown(family)));
            }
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
