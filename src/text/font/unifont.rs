//! GNU Unifont, the font of last resort, with its upper planes where they are installed.

use std::cell::OnceCell;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::hex::HexFile;
use super::outline::Outline;
use super::{Font, Glyph, file};

/// From the folder of `unifont.hex`: beside it, or where Debian puts it.
const UPPER_PLANES: [&str; 2] = [
    "unifont_upper.otf",
    "../fonts/opentype/unifont/unifont_upper.otf",
];

/// The `.hex` file, and the outline font that has the emoji.
pub struct Unifont {
    basic_plane: HexFile,
    folder: PathBuf,
    /// Read only once a character needs it, since it takes most of a megabyte.
    upper_planes: OnceCell<Option<Outline>>,
}

impl Unifont {
    /// Of every glyph.
    pub const HEIGHT: i64 = HexFile::HEIGHT;

    /// `path` is that of the `.hex` file.
    pub fn open(path: &Path) -> io::Result<Self> {
        Ok(Self {
            basic_plane: HexFile::open(path)?,
            folder: path.parent().unwrap_or(path).into(),
            upper_planes: OnceCell::new(),
        })
    }

    fn upper_glyph(&self, character: char) -> Option<Glyph> {
        let open = |name: &&str| {
            let bytes = file::read_unpacked(&self.folder.join(name), &mut 0).ok()?;
            // Its outlines trace dots, which hinting could only move.
            Outline::unhinted(Arc::new(bytes), Self::HEIGHT as u8).ok()
        };
        let font = self
            .upper_planes
            .get_or_init(|| UPPER_PLANES.iter().find_map(open));
        let glyph = font.as_ref()?.glyph(character)?;
        Some(Glyph {
            ascent: self.ascent(),
            descent: self.descent(),
            ..glyph
        })
    }
}

impl Font for Unifont {
    fn ascent(&self) -> i64 {
        self.basic_plane.ascent()
    }

    fn descent(&self) -> i64 {
        self.basic_plane.descent()
    }

    fn glyph(&self, character: char) -> Option<Glyph> {
        match self.basic_plane.glyph(character) {
            None if character > '\u{ffff}' => self.upper_glyph(character),
            glyph => glyph,
        }
    }

    fn overlays_every_mark(&self) -> bool {
        true
    }
}
