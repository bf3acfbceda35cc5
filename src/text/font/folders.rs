//! Finding users' fonts in the folders that the config names.

use std::path::{Path, PathBuf};

use super::file::{FontData, FontFile};
use super::user::UserFont;
use crate::wording;

/// For all usable files together, unpacked, since callers could have every one of them loaded.
const MAX_TOTAL_BYTES: u64 = 64 << 20;
/// With the files that prove unusable. This bounds the time that a start takes.
const MAX_BYTES_READ: u64 = 256 << 20;
const MAX_ENTRIES: usize = 1024;
const MAX_DEPTH: usize = 3;

/// The usable fonts, in the order of their names. Each of the others is named in a warning.
pub fn scan(folders: &[PathBuf], is_reserved: impl Fn(&str) -> bool) -> Vec<UserFont> {
    let mut files = Vec::new();
    for folder in folders {
        let mut entries_left = MAX_ENTRIES;
        list(folder, MAX_DEPTH, &mut entries_left, &mut files);
    }
    files.sort_by_key(FontFile::has_low_priority);

    let mut fonts: Vec<UserFont> = Vec::new();
    let mut budget = FontBudget::default();
    for file in files {
        let has_the_name = |font: &UserFont| font.name().eq_ignore_ascii_case(&file.name);
        let outcome = if is_reserved(&file.name.to_lowercase()) || fonts.iter().any(has_the_name) {
            Err("another font has that name. Rename the file".into())
        } else {
            budget.admit(&file)
        };
        match outcome {
            Ok((contents, aliases)) => fonts.push(UserFont::new(file, &contents, aliases)),
            Err(why) => tracing::warn!("Skipping the font {}: {why}.", wording::path(&file.path)),
        }
    }
    fonts.sort_by(|one, other| one.name().cmp(other.name()));
    fonts
}

#[derive(Default)]
struct FontBudget {
    bytes_read: u64,
    bytes_admitted: u64,
}

impl FontBudget {
    /// Parses the file to be sure of it, and counts it if it fits.
    fn admit(&mut self, file: &FontFile) -> Result<(FontData, Vec<String>), String> {
        self.check(file.path.metadata().map_or(0, |metadata| metadata.len()))?;
        let bytes = file.read(&mut self.bytes_read)?;
        let unpacked = bytes.len();
        let (contents, aliases) = file.parse(bytes)?;
        let cost = match &contents {
            FontData::BitmapFont(bitmap_font) => bitmap_font.bytes_in_memory().max(unpacked),
            _ => unpacked,
        };
        self.check(cost as u64)?;
        self.bytes_admitted += cost as u64;
        Ok((contents, aliases))
    }

    fn check(&self, bytes: u64) -> Result<(), String> {
        let cure = "Name fewer folders in [fonts]";
        if self.bytes_admitted.saturating_add(bytes) > MAX_TOTAL_BYTES {
            let limit = MAX_TOTAL_BYTES >> 20;
            return Err(format!(
                "the fonts would pass the limit of {limit} MiB in all. {cure}"
            ));
        }
        if self.bytes_read > MAX_BYTES_READ {
            let limit = MAX_BYTES_READ >> 20;
            return Err(format!(
                "{limit} MiB of fonts have been read already. {cure}"
            ));
        }
        Ok(())
    }
}

fn list(folder: &Path, depth: usize, entries_left: &mut usize, files: &mut Vec<FontFile>) {
    let entries = match std::fs::read_dir(folder) {
        Ok(entries) => entries,
        Err(error) => {
            return tracing::warn!(
                "Skipping the font folder {}: {error}. Correct folders in [fonts].",
                wording::path(folder)
            );
        }
    };
    let within_limit = entries.flatten().take(*entries_left);
    let mut paths: Vec<PathBuf> = within_limit.map(|entry| entry.path()).collect();
    *entries_left -= paths.len();
    if *entries_left == 0 && !paths.is_empty() {
        tracing::warn!(
            "Reading only part of {}: the limit is {MAX_ENTRIES} files a folder.",
            wording::path(folder)
        );
    }
    paths.sort();
    for path in paths {
        if !path.is_dir() {
            files.extend(FontFile::at(&path));
        } else if depth > 1 {
            list(&path, depth - 1, entries_left, files);
        }
    }
}
