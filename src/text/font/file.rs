//! One font file: its format by its ending, and its contents.

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use flate2::read::MultiGzDecoder;
use skrifa::FontRef;

use super::bitmap_font::BitmapFont;
use super::outline::{DEFAULT_SIZE, Outline};
use super::strike::Strike;
use super::{bdf, names, pcf, psf};
use crate::program::files;

/// Of one file, unpacked.
const MAX_BYTES: u64 = 32 << 20;
const GZIP_MAGIC: &[u8] = b"\x1f\x8b";

/// What a file's ending says that it holds.
#[derive(Clone, Copy, PartialEq, Eq)]
enum FileFormat {
    Bdf,
    Pcf,
    Psf,
    Otb,
    Outline,
    /// A font that is not read, which its owner should hear of.
    Other,
}

/// A file whose name is that of a font.
pub struct FontFile {
    /// Where it is.
    pub path: PathBuf,
    /// The file's name without its endings.
    pub name: String,
    format: FileFormat,
    is_packed: bool,
}

/// The contents of a file that has proved usable.
#[derive(Clone)]
pub enum FontData {
    /// Bitmaps of one size.
    BitmapFont(Rc<BitmapFont>),
    /// Bitmaps of at least one size.
    Strikes(Vec<Strike>),
    /// The bytes of a font that takes any size.
    Outline(Arc<Vec<u8>>),
}

impl FontFile {
    /// `None` if `path` does not look like a font.
    pub fn at(path: &Path) -> Option<Self> {
        let file_name = path.file_name()?.to_string_lossy();
        let (mut name, mut ending) = split_ending(&file_name)?;
        let is_packed = ["gz", "bz2", "xz", "zst", "z"].contains(&ending.as_str());
        let can_be_unpacked = !is_packed || ending == "gz";
        if is_packed {
            (name, ending) = split_ending(name)?;
        }
        let format = match ending.as_str() {
            "bdf" => FileFormat::Bdf,
            "pcf" => FileFormat::Pcf,
            "psf" | "psfu" => FileFormat::Psf,
            "otb" => FileFormat::Otb,
            "ttf" | "otf" | "ttc" | "otc" => FileFormat::Outline,
            "woff" | "woff2" | "pfa" | "pfb" | "fon" | "fnt" | "dfont" => FileFormat::Other,
            _ => return None,
        };
        Some(Self {
            path: path.into(),
            name: name.into(),
            format: if can_be_unpacked {
                format
            } else {
                FileFormat::Other
            },
            is_packed,
        })
    }

    /// Whether it gives way to other files in a contest for a name or for memory.
    ///
    /// A plain BDF or outline font keeps its place when other formats are put beside it.
    pub fn has_low_priority(&self) -> bool {
        self.is_packed || !matches!(self.format, FileFormat::Bdf | FileFormat::Outline)
    }

    /// The unpacked bytes. `bytes_read` grows by the work done, even if that ends in an error.
    pub fn read(&self, bytes_read: &mut u64) -> Result<Vec<u8>, String> {
        if self.format == FileFormat::Other {
            return Err(
                "its format is not read. Convert it to BDF, PCF, PSF, OTB, TrueType or \
                        OpenType, plain or gzipped"
                    .into(),
            );
        }
        read_unpacked(&self.path, bytes_read).map_err(|error| error.to_string())
    }

    /// The font in `bytes`, and the names that it answers to besides its file's.
    pub fn parse(&self, bytes: Vec<u8>) -> Result<(FontData, Vec<String>), String> {
        let mut bitmap_font = match self.format {
            FileFormat::Bdf => bdf::parse(&bytes)?,
            FileFormat::Pcf => pcf::parse(&bytes)?,
            FileFormat::Psf => psf::parse(&bytes)?,
            _ => return self.parse_opentype(Arc::new(bytes)),
        };
        let aliases = std::mem::take(&mut bitmap_font.aliases);
        Ok((FontData::BitmapFont(Rc::new(bitmap_font)), aliases))
    }

    fn parse_opentype(&self, data: Arc<Vec<u8>>) -> Result<(FontData, Vec<String>), String> {
        let font = FontRef::from_index(&data, 0)
            .map_err(|error| format!("it is no TrueType or OpenType font ({error})"))?;
        let aliases = names::aliases_of(&font);
        let strikes = Strike::all_in(&data);
        let outline = match self.format {
            FileFormat::Otb => Err("it has no black-and-white bitmaps".into()),
            _ => Outline::hinted(data.clone(), DEFAULT_SIZE),
        };
        match outline {
            Ok(_) => Ok((FontData::Outline(data), aliases)),
            Err(why) if strikes.is_empty() => Err(why),
            Err(_) => Ok((FontData::Strikes(strikes), aliases)),
        }
    }
}

/// The ending is in lower case.
fn split_ending(file_name: &str) -> Option<(&str, String)> {
    let (name, ending) = file_name.rsplit_once('.')?;
    (!name.is_empty()).then(|| (name, ending.to_lowercase()))
}

/// As [`FontFile::read`], for any path.
pub fn read_unpacked(path: &Path, bytes_read: &mut u64) -> io::Result<Vec<u8>> {
    let metadata = path.metadata()?;
    if !metadata.is_file() {
        return Err(io::Error::other("it is not a file"));
    }
    if metadata.len() > MAX_BYTES {
        let limit = MAX_BYTES >> 20;
        return Err(io::Error::other(format!(
            "it is larger than the limit of {limit} MiB"
        )));
    }
    let mut bytes = files::read(path, MAX_BYTES)?;
    *bytes_read += bytes.len() as u64;
    if bytes.starts_with(GZIP_MAGIC) {
        // The `take` is only there to count what comes out before an error.
        let mut counted = MultiGzDecoder::new(&bytes[..]).take(u64::MAX);
        let unpacked = files::read_at_most(&mut counted, MAX_BYTES);
        *bytes_read += u64::MAX - counted.limit();
        bytes = unpacked.map_err(|error| io::Error::other(format!("unpacked, {error}")))?;
    }
    bytes.shrink_to_fit();
    Ok(bytes)
}
