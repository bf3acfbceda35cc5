//! Users' fonts, found in the folders that the config names. A font's name is its file's stem.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::Font;
use super::bdf::Bdf;
use super::outline::{Outline, SIZES};
use crate::request::{CallerError, Reason};
use crate::wording::{
    quoted, {self},
};

const MAX_FILE_BYTES: u64 = 32 << 20;
/// For all files together, since callers could have every one of them loaded.
const MAX_TOTAL_BYTES: u64 = 64 << 20;
const MAX_ENTRIES: usize = 1024;
const MAX_DEPTH: usize = 3;
const DEFAULT_SIZE: u8 = 12;

pub struct UserFont {
    path: PathBuf,
    is_bdf: bool,
    loaded: Option<Loaded>,
}

#[derive(Clone)]
enum Loaded {
    Bdf(Rc<Bdf>),
    Outline(Rc<Vec<u8>>),
}

impl UserFont {
    /// `size` is what followed the colon in the caller's name for the font.
    pub(super) fn open(
        &mut self,
        family: &str,
        size: Option<&str>,
    ) -> Result<Rc<dyn Font>, CallerError> {
        let name = quoted(family);
        let broken = |why: String| {
            Reason::NotFound.because(format!(
                "The font {name} cannot be used: {why}. Replace its file."
            ))
        };
        let loaded = self
            .loaded
            .take()
            .map_or_else(|| self.load(), Ok)
            .map_err(broken)?;
        match (self.loaded.insert(loaded).clone(), size) {
            (Loaded::Bdf(font), None) => Ok(font),
            (Loaded::Bdf(_), Some(_)) => Err(super::has_one_size(family)),
            (Loaded::Outline(data), size) => {
                let size = size
                    .map_or(Some(DEFAULT_SIZE), |size| size.parse().ok())
                    .filter(|size| SIZES.contains(size))
                    .ok_or_else(|| {
                        Reason::InvalidArgument.because(format!(
                            "The size after {name} must be from {} to {} dots, as in \"Name:12\".",
                            SIZES.start(),
                            SIZES.end()
                        ))
                    })?;
                Ok(Rc::new(Outline::new(data, size).map_err(broken)?))
            }
        }
    }

    fn load(&self) -> Result<Loaded, String> {
        let bytes = crate::program::files::read(&self.path, MAX_FILE_BYTES)
            .map_err(|error| error.to_string())?;
        if self.is_bdf {
            return Ok(Loaded::Bdf(Rc::new(Bdf::parse(&bytes)?)));
        }
        Outline::new(Rc::new(bytes), DEFAULT_SIZE).map(|font| Loaded::Outline(font.into_data()))
    }
}

/// Each file is parsed once to be sure of it, and dropped until a caller wants it.
pub fn scan(folders: &[PathBuf], is_reserved: impl Fn(&str) -> bool) -> BTreeMap<String, UserFont> {
    let mut files = Vec::new();
    for folder in folders {
        let mut entries_left = MAX_ENTRIES;
        list(folder, MAX_DEPTH, &mut entries_left, &mut files);
    }
    let (mut fonts, mut total) = (BTreeMap::<String, UserFont>::new(), 0);
    for path in files {
        let lower = |part: Option<&std::ffi::OsStr>| {
            part.unwrap_or_default().to_string_lossy().to_lowercase()
        };
        let stem = lower(path.file_stem());
        let extension = lower(path.extension());
        if !["bdf", "ttf", "otf", "ttc"].contains(&extension.as_str()) {
            continue;
        }
        let bytes = path.metadata().map_or(0, |metadata| metadata.len());
        let font = UserFont {
            path,
            is_bdf: extension == "bdf",
            loaded: None,
        };
        let usable =
            if is_reserved(&stem) || fonts.keys().any(|name| name.eq_ignore_ascii_case(&stem)) {
                Err("another font has that name".into())
            } else if total + bytes > MAX_TOTAL_BYTES {
                Err(format!(
                    "the fonts would pass the limit of {} MiB in all",
                    MAX_TOTAL_BYTES >> 20
                ))
            } else {
                font.load().map(drop)
            };
        match usable {
            Err(why) => tracing::warn!("Skipping the font {}: {why}.", wording::path(&font.path)),
            Ok(()) => {
                total += bytes;
                fonts.insert(
                    font.path
                        .file_stem()
                        .unwrap_or_default()
                        .to_string_lossy()
                        .into(),
                    font,
                );
            }
        }
    }
    fonts
}

fn list(folder: &Path, depth: usize, entries_left: &mut usize, files: &mut Vec<PathBuf>) {
    let entries = match std::fs::read_dir(folder) {
        Ok(entries) => entries,
        Err(error) => {
            return tracing::warn!(
                "Skipping the font folder {}: {error}. Correct folders in [fonts].",
                wording::path(folder)
            );
        }
    };
    let mut paths: Vec<PathBuf> = entries
        .flatten()
        .take(*entries_left)
        .map(|entry| entry.path())
        .collect();
    *entries_left -= paths.len();
    if *entries_left == 0 && !paths.is_empty() {
        tracing::warn!(
            "Reading only part of {}: the limit is {MAX_ENTRIES} files a folder.",
            wording::path(folder)
        );
    }
    paths.sort();
    for path in paths {
        if path.is_file() {
            files.push(path);
        } else if path.is_dir() && depth > 1 {
            list(&path, depth - 1, entries_left, files);
        }
    }
}
