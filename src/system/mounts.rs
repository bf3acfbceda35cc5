//! The tables of what is mounted, and of what is meant to be.

use std::ffi::OsString;
use std::os::unix::ffi::OsStringExt;
use std::path::{Path, PathBuf};

use super::changes::MOUNT_TABLE;

/// One line of `/proc/self/mountinfo`.
pub struct Mount {
    /// The file system's number, which all its mounts share.
    number: PathBuf,
    /// The part of the file system that is mounted.
    part: PathBuf,
    pub folder: PathBuf,
    is_read_only: bool,
    kind: PathBuf,
    /// A device, or a server's share.
    pub source: PathBuf,
}

impl Mount {
    /// Whether systemd has put it there to hide a folder from a service, as `ProtectHome=` does.
    pub fn is_placeholder(&self) -> bool {
        let is_home = ["/home", "/root", "/run/user"]
            .map(Path::new)
            .contains(&&*self.folder);
        self.part.starts_with("/systemd/inaccessible")
            || (is_home && self.is_read_only && self.kind == Path::new("tmpfs"))
    }

    fn is_disk(&self) -> bool {
        let has_path = self.source.to_string_lossy().contains('/');
        let is_storage = has_path || self.kind == Path::new("zfs");
        // A squashfs, such as a snap, is always full.
        self.folder == Path::new("/") || (is_storage && self.kind != Path::new("squashfs"))
    }
}

/// What is mounted now.
pub struct Mounts(Vec<Mount>);

impl Mounts {
    pub fn read() -> Self {
        Self::parse(&std::fs::read(MOUNT_TABLE).unwrap_or_default())
    }

    fn parse(table: &[u8]) -> Self {
        let mount = |line: &[u8]| {
            let mut fields = fields(line);
            let (number, part, folder) = (fields.nth(2)?, fields.next()?, fields.next()?);
            let is_read_only = fields.next()?.to_string_lossy().starts_with("ro");
            fields.find(|field| field == Path::new("-"))?;
            Some(Mount {
                number,
                part,
                folder,
                is_read_only,
                kind: fields.next()?,
                source: fields.next()?,
            })
        };
        Self(
            table
                .split(|&byte| byte == b'\n')
                .filter_map(mount)
                .collect(),
        )
    }

    /// The mount that has `path`, which is absolute and free of links.
    pub fn holding(&self, path: &Path) -> Option<&Mount> {
        // Of two on one folder the later covers the earlier, and `max_by_key` gives the later.
        let around = self
            .0
            .iter()
            .filter(|mount| path.starts_with(&mount.folder));
        around.max_by_key(|mount| mount.folder.as_os_str().len())
    }

    /// The mounts that no other covers.
    pub fn visible(&self) -> impl Iterator<Item = &Mount> {
        let is_on_top = |mount: &&Mount| {
            let top = self.holding(&mount.folder);
            top.is_some_and(|top| std::ptr::eq(top, *mount))
        };
        self.0.iter().filter(is_on_top)
    }

    /// Where each disk or share is, in order. One that is mounted twice is listed once.
    pub fn disks(&self) -> Vec<PathBuf> {
        let mut disks: Vec<&Mount> = self.visible().filter(|mount| mount.is_disk()).collect();
        disks.sort_by_key(|mount| (&mount.number, mount.folder.as_os_str().len()));
        disks.dedup_by(|one, other| one.number == other.number);
        let mut folders: Vec<PathBuf> = disks.iter().map(|mount| mount.folder.clone()).collect();
        folders.sort();
        folders
    }
}

/// The folders on which `/etc/fstab` mounts something.
pub fn planned() -> Vec<PathBuf> {
    let table = std::fs::read("/etc/fstab").unwrap_or_default();
    let lines = table.split(|&byte| byte == b'\n');
    let entries = lines.filter(|line| !line.trim_ascii_start().starts_with(b"#"));
    entries.filter_map(|line| fields(line).nth(1)).collect()
}

fn fields(line: &[u8]) -> impl Iterator<Item = PathBuf> {
    let fields = line.split(u8::is_ascii_whitespace);
    fields.filter(|field| !field.is_empty()).map(unescaped)
}

/// Both tables write a space as `\040`, and so on.
fn unescaped(mut field: &[u8]) -> PathBuf {
    let mut bytes = Vec::with_capacity(field.len());
    while let [first, rest @ ..] = field {
        let digits = rest.get(..3).filter(|_| *first == b'\\');
        let code =
            digits.and_then(|digits| u8::from_str_radix(str::from_utf8(digits).ok()?, 8).ok());
        bytes.push(code.unwrap_or(*first));
        field = &rest[code.map_or(0, |_| 3)..];
    }
    OsString::from_vec(bytes).into()
}

#[cfg(test)]
mod tests {
    use super::*;

    const TABLE: &[u8] = br"21 1 179:2 / / ro,noatime shared:1 - ext4 /dev/mmcblk0p2 rw
22 21 0:20 / /proc rw - proc proc rw
23 21 8:1 / /home rw shared:2 master:1 - ext4 /dev/sda1 rw
24 23 0:22 /systemd/inaccessible/dir /home ro - tmpfs tmpfs rw
25 21 179:2 /var/tmp/private /var/tmp rw - ext4 /dev/mmcblk0p2 rw
26 21 0:40 / /mnt/My\040Films rw - nfs4 nas:/films rw
27 21 7:0 / /snap/core ro - squashfs /dev/loop0 ro
";

    #[test]
    fn a_path_is_on_the_deepest_and_latest_mount() {
        let mounts = Mounts::parse(TABLE);
        let holding = |path: &str| mounts.holding(Path::new(path)).unwrap();
        assert_eq!(holding("/mnt/My Films/a").source, Path::new("nas:/films"));
        assert_eq!(holding("/homework").folder, Path::new("/"));
        assert!(holding("/home/pi").is_placeholder());
        assert!(!holding("/var/tmp").is_placeholder());
    }

    #[test]
    fn each_disk_is_listed_once() {
        let expected = ["/", "/mnt/My Films"].map(PathBuf::from);
        assert_eq!(Mounts::parse(TABLE).disks(), expected);
    }
}
