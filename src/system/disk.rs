//! How full a file system is.

use std::fs::read_to_string;
use std::os::unix::fs::FileTypeExt;
use std::path::{Path, PathBuf};

use super::numbers::percent;
use crate::program::{Exit, ProgramError};
use crate::wording::{self, listed};

/// A path on the file system that `name` means: any path on it, or the device that it is mounted
/// from.
pub fn find(name: &Path) -> Result<PathBuf, ProgramError> {
    let mounts = mounts();
    let device = Path::new("/dev").join(name).canonicalize().ok();
    let is_meant = |source: &Path| device.is_some() && source.canonicalize().ok() == device;
    let mounted_from = mounts
        .iter()
        .find(|(source, _)| source.starts_with("/dev") && is_meant(source));
    if let Some((_, folder)) = mounted_from {
        return Ok(folder.clone());
    }
    // A device's own node would give the usage of /dev.
    let is_path = name
        .metadata()
        .is_ok_and(|found| !found.file_type().is_block_device());
    if is_path && usage(name).is_some() {
        return Ok(name.into());
    }
    let is_disk = |(source, folder): &&(PathBuf, PathBuf)| {
        folder == Path::new("/") || source.to_string_lossy().contains('/')
    };
    let mut disks: Vec<String> = mounts
        .iter()
        .filter(is_disk)
        .map(|(_, folder)| wording::path(folder))
        .collect();
    disks.sort();
    disks.dedup();
    Err(Exit::BadData.because(format!(
        "There is no mounted disk at {}.\nThe disks are at {}.",
        wording::path(name),
        listed(disks, "and")
    )))
}

/// In percent, as `df` counts: the blocks reserved for root are left out.
pub fn usage(path: &Path) -> Option<f64> {
    let disk = rustix::fs::statvfs(path).ok()?;
    let used = disk.f_blocks.saturating_sub(disk.f_bfree);
    percent(used, used + disk.f_bavail)
}

/// Each source, and the folder where it is mounted.
fn mounts() -> Vec<(PathBuf, PathBuf)> {
    let table = read_to_string("/proc/self/mounts").unwrap_or_default();
    let mount = |line: &str| {
        let mut fields = line
            .split(' ')
            .map(|field| PathBuf::from(field.replace("\\040", " ")));
        fields.next().zip(fields.next())
    };
    table.lines().filter_map(mount).collect()
}
