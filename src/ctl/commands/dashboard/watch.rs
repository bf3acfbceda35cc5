//! Noticing that a file has changed, however it was saved, without waking up to look.

use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::time::Duration;

use rustix::fs::inotify::{self, CreateFlags, WatchFlags};
use tokio::time::{Instant, sleep_until};

use crate::program::KernelEvents;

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

    /// Watches the file, the link that leads to it, and their folders. Other files in a folder
    /// cause no wake-up unless the file is missing. Returns whether a change would be noticed.
    fn renew_watches(&self) -> bool {
        let (Some(inotify), Some(folder)) = (&self.inotify, self.path.parent()) else {
            return false;
        };
        let watch = |path: &Path, flags| inotify::add_watch(inotify, path, flags).is_ok();
        let gone = WatchFlags::DELETE_SELF | WatchFlags::MOVE_SELF;
        let Ok(target) = self.path.canonicalize() else {
            // The file of a broken link may come in any folder.
            return watch(folder, gone | WatchFlags::CREATE | WatchFlags::MOVED_TO)
                && !self.path.is_symlink();
        };
        // A rename onto a file lowers its number of links, which is one of its attributes.
        let changed = gone | WatchFlags::CLOSE_WRITE | WatchFlags::ATTRIB | WatchFlags::DONT_FOLLOW;
        let watch_with_folder = |file: &Path| {
            watch(file, changed) && file.parent().is_some_and(|folder| watch(folder, gone))
        };
        watch_with_folder(&self.path) && watch_with_folder(&target)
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
