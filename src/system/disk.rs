//! How full a file system is.

use std::io;
use std::os::unix::fs::FileTypeExt;
use std::path::{Path, PathBuf};

use super::background::SlowReader;
use super::changes::{ChangeWatch, WatchedTable};
use super::mounts::{self, Mounts};
use super::numbers::percent;
use crate::program::{Exit, ProgramError};
use crate::wording::{self, listed};

/// The room on a file system, in bytes.
#[derive(Clone, Copy, Debug)]
pub struct Space {
    /// What files take.
    pub used: u64,
    /// What is left for users, without the blocks reserved for root.
    pub free: u64,
    /// With the reserved blocks.
    pub total: u64,
}

impl Space {
    /// How full it is, as `df` counts.
    pub fn percent(self) -> Option<f64> {
        percent(self.used, self.used.saturating_add(self.free))
    }
}

/// Why a disk has no reading.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum NoDisk {
    /// The name may be misspelt.
    #[error("there is no such folder, and no such device is mounted")]
    Unknown,
    /// The folder is there, but it belongs to the disk beneath.
    #[error("it is not mounted")]
    Unmounted,
    /// The folder is systemd's placeholder.
    #[error("the service's sandbox hides it. Set ProtectHome=read-only in the unit")]
    Hidden,
    /// The kernel refused.
    #[error("it cannot be read: {0}")]
    Unreadable(io::ErrorKind),
    /// The read has hung.
    #[error("it does not answer")]
    Silent,
}

impl From<io::Error> for NoDisk {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::NotFound | io::ErrorKind::NotADirectory => Self::Unknown,
            kind => Self::Unreadable(kind),
        }
    }
}

/// The error for a name that means no disk. It lists those there are.
pub fn no_such_disk(name: &Path) -> ProgramError {
    let disks = Mounts::read().disks();
    Exit::BadData.because(format!(
        "There is no mounted disk at {}.\nThe disks are at {}.",
        wording::path(name),
        listed(disks.iter().map(|folder| wording::path(folder)), "and")
    ))
}

/// The file system that has a path, or that is mounted from a device.
pub struct Disk {
    name: PathBuf,
    mounts: WatchedTable<Mounts>,
    /// The folders on which a disk belongs: those of `/etc/fstab`, and where this one has been.
    mount_points: Option<Vec<PathBuf>>,
}

impl Disk {
    pub fn new(name: PathBuf) -> Self {
        Self {
            name,
            mounts: WatchedTable::new(ChangeWatch::of_mounts, Mounts::read),
            mount_points: None,
        }
    }

    /// Where the device of this name is mounted.
    fn folder_of_device(&mut self) -> Option<PathBuf> {
        let device = Path::new("/dev").join(&self.name);
        if !device.starts_with("/dev") {
            return None;
        }
        // A service with `PrivateDevices=` has no node to resolve, but the names can still match.
        let resolved = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.into());
        let device = resolved(&device);
        let mounts = self.mounts.now();
        let mut from_devices = mounts
            .visible()
            .filter(|mount| mount.source.starts_with("/dev"));
        let mount = from_devices.find(|mount| resolved(&mount.source) == device)?;
        Some(mount.folder.clone())
    }

    /// Refuses a path that is not on the disk that is meant.
    fn check_mount(&mut self, path: &Path) -> Result<(), NoDisk> {
        let mounts = self.mounts.now();
        // In a chroot the table has no line for the root.
        let mount = mounts.holding(path);
        if mount.is_some_and(|mount| mount.is_placeholder()) {
            return Err(NoDisk::Hidden);
        }
        let folder = mount.map_or(Path::new("/"), |mount| &mount.folder);
        let points = self.mount_points.get_or_insert_with(mounts::planned);
        if !points.iter().any(|point| point == folder) {
            points.push(folder.into());
        }
        let is_vacant = |point: &PathBuf| path.starts_with(point) && !folder.starts_with(point);
        if points.iter().any(is_vacant) || (folder == Path::new("/") && awaits_a_mount(path)) {
            return Err(NoDisk::Unmounted);
        }
        Ok(())
    }
}

impl SlowReader for Disk {
    type Reading = Result<Space, NoDisk>;

    fn read(&mut self) -> Self::Reading {
        let path = match self.folder_of_device() {
            Some(folder) => folder,
            None => self.name.canonicalize()?,
        };
        // A device's own node would give the usage of /dev.
        if path.metadata()?.file_type().is_block_device() {
            return Err(NoDisk::Unknown);
        }
        // This comes first, since it makes an automount happen.
        let blocks = rustix::fs::statvfs(&path).map_err(io::Error::from)?;
        self.check_mount(&path)?;
        let bytes = |count: u64| count.saturating_mul(blocks.f_frsize);
        let space = Space {
            used: bytes(blocks.f_blocks.saturating_sub(blocks.f_bfree)),
            free: bytes(blocks.f_bavail),
            total: bytes(blocks.f_blocks),
        };
        space.percent().map(|_| space).ok_or(NoDisk::Unknown)
    }
}

/// An empty folder in `/mnt` or `/media` is there for nothing else.
fn awaits_a_mount(path: &Path) -> bool {
    (path.starts_with("/mnt") || path.starts_with("/media"))
        && path
            .read_dir()
            .is_ok_and(|mut entries| entries.next().is_none())
}
