//! Noticing that a file has changed, however it was saved, without waking up to look.

use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::time::Duration;

use rustix::fs::inotify::{self, CreateFlags, WatchFlags};
use tokio::time::{Instant, sleep_until};

use super::kernel_events::KernelEvents;

/// A file counts as saved once it has stayed the same for this long.
const SETTLING: Duration = Duration::from_millis(80);
/// How often the file is looked at if the kernel cannot watch it.
const POLLING: Duration = Duration::from_millis(500);

/// What tells one state of a file from the next: its device, inode, length and time of change.
/// `None` if it is missing, or is no plain file.
type Version = Option<(u64, u64, u64, i64, i64)>;

pub struct FileWatch {
    path: PathBuf,
    inotify: Option<KernelEvents>,
    /// As last reported.
    version: Version,
    /// As last seen.
    newest: Version,
    next_look: Option<Instant>,
}

impl FileWatch {
    /// Make it before the file is read, so that no change is missed.
    pub fn new(path: &Path) -> Self {
        let inotify = inotify::init(CreateFlags::CLOEXEC | CreateFlags::NONBLOCK).ok();
        let mut watch = Self {
            // A bare name has no folder to watch.
            path: Path::new(".").join(path),
            inotify: inotify.and_then(|inotify| KernelEvents::new(inotify).ok()),
            version: None,
            newest: None,
            next_look: None,
        };
        watch.look();
        watch.version = watch.newest;
        watch
    }

    /// Waits until the file has changed, come or gone. Safe to cancel.
    pub async fn changed(&mut self) {
        loop {
            // A file that is settling is left alone, so that a busy folder cannot put it off.
            let is_settling = self.newest != self.version;
            match self.next_look {
                Some(time) => sleep_until(time).await,
                None => self.event().await,
            }
            if !self.look() && is_settling {
                self.version = self.newest;
                return;
            }
        }
    }

    /// Returns whether the file differs from the last look.
    fn look(&mut self) -> bool {
        let is_watched = self.renew_watches();
        let file = self.path.metadata().ok().filter(|file| file.is_file());
        let version = file.map(|it| (it.dev(), it.ino(), it.len(), it.ctime(), it.ctime_nsec()));
        let has_changed = std::mem::replace(&mut self.newest, version) != version;
        let pause = match (has_changed, is_watched) {
            (true, _) => Some(SETTLING),
            (false, false) => Some(POLLING),
            (false, true) => None,
        };
        self.next_look = pause.map(|pause| Instant::now() + pause);
        has_changed
    }

    /// Editors that rename show in the folder, and so does a link that is pointed elsewhere. The
    /// file that it points to may be in another folder. Returns whether all are watched.
    fn renew_watches(&self) -> bool {
        let Some(inotify) = &self.inotify else {
            return false;
        };
        let gone = WatchFlags::DELETE_SELF | WatchFlags::MOVE_SELF;
        let named = WatchFlags::CREATE | WatchFlags::MOVED_TO | gone;
        let written = WatchFlags::CLOSE_WRITE | WatchFlags::ATTRIB | gone;
        let target = self.path.canonicalize().ok();
        let is_a_broken_link = target.is_none() && self.path.is_symlink();
        let paths = || [Some(&self.path), target.as_ref()].into_iter().flatten();
        let folders = paths().filter_map(|path| Some((path.parent()?, named)));
        let mut all = folders.chain(target.as_deref().map(|file| (file, written)));
        all.all(|(path, flags)| inotify::add_watch(inotify, path, flags).is_ok())
            && !is_a_broken_link
    }

    /// What the events say does not matter, since the file itself is looked at.
    async fn event(&mut self) {
        if let Some(inotify) = &self.inotify
            && inotify.next().await.is_err()
        {
            self.inotify = None;
        }
    }
}
