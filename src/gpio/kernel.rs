//! The real `/dev/gpiochip*`.

use std::fs::{self, DirEntry};
use std::io;
use std::os::unix::fs::FileTypeExt;
use std::path::{Path, PathBuf};

use super::{ChipInfo, GpioHost, GpioLines, Levels, LineInfo, Pull, Uapi, WatchedLine, v1, v2};

/// The chips of this machine. It holds nothing open but the lines that are requested.
pub struct Kernel;

impl GpioHost for Kernel {
    fn chip_paths(&self) -> Vec<PathBuf> {
        let entries = fs::read_dir("/dev").into_iter().flatten().flatten();
        let mut paths: Vec<PathBuf> = entries.filter(is_chip).map(|entry| entry.path()).collect();
        paths.sort();
        paths
    }

    fn chip(&self, path: &Path) -> io::Result<ChipInfo> {
        let path = path.canonicalize()?;
        if !path.metadata()?.file_type().is_char_device() {
            return Err(io::Error::other("it is not a character device"));
        }
        // Both versions of the interface share this call, so it works without v1 too.
        v1::chip(&path)
    }

    fn lines(&self, chip: &Path, uapi: Uapi) -> io::Result<Vec<LineInfo>> {
        match uapi {
            Uapi::V1 => v1::lines(chip),
            Uapi::V2 => v2::lines(chip),
        }
    }

    fn request(
        &self,
        chip: &Path,
        uapi: Uapi,
        offsets: &[u32],
        levels: Levels,
    ) -> io::Result<Box<dyn GpioLines>> {
        Ok(match uapi {
            Uapi::V1 => Box::new(v1::V1Lines::new(chip, offsets, levels)?),
            Uapi::V2 => Box::new(v2::V2Lines::new(chip, offsets, levels)?),
        })
    }

    fn watch(
        &self,
        chip: &Path,
        uapi: Uapi,
        offset: u32,
        pull: Option<Pull>,
    ) -> io::Result<Box<dyn WatchedLine>> {
        Ok(match uapi {
            Uapi::V1 => Box::new(v1::V1WatchedLine::new(chip, offset, pull)?),
            Uapi::V2 => Box::new(v2::V2WatchedLine::new(chip, offset, pull)?),
        })
    }
}

fn is_chip(entry: &DirEntry) -> bool {
    let name = entry.file_name();
    // Links such as the Pi 5's gpiochip4 would list a chip twice.
    name.as_encoded_bytes().starts_with(b"gpiochip")
        && entry.file_type().is_ok_and(|kind| !kind.is_symlink())
}
