//! Keeping the scene across a restart, in `$RUNTIME_DIRECTORY`: that is RAM, not the SD card.

use std::fs::{self, OpenOptions};
use std::hash::{DefaultHasher, Hasher};
use std::io::{self, Write};
use std::os::unix::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use rustix::time::{ClockId, clock_gettime};

use crate::program::files;
use crate::scene::{SavedScene, Scene};
use crate::wording;

/// Drawing is saved this long after the first of a burst of it.
const DELAY: Duration = Duration::from_millis(500);
/// Other changes are saved at once, so that a daemon that is killed brings back no layer that was
/// removed and no alarm that was dismissed. After this many in a row, they wait as drawing does.
const SAVES_IN_A_ROW: u32 = 32;
/// After a save that failed.
const RETRY: Duration = Duration::from_secs(2);
/// Above what the limits on layers and marquees let a scene reach in practice.
const MAX_FILE_BYTES: u64 = 64 << 20;

pub struct StateFile {
    /// `None` outside a service, where nothing is kept.
    path: Option<PathBuf>,
    dbus_id: String,
    /// The scene's edits and lasting edits at the last try.
    edits: (u64, u64),
    /// The scene's edits when it was last seen, and the [`uptime`] at which they reached that.
    last_edit: (u64, Duration),
    /// A hash of what the file holds.
    content: Option<u64>,
    restored_from: i64,
    due: Option<Instant>,
    /// Each save that does not wait moves this on by [`DELAY`].
    rested_at: Instant,
    is_failing: bool,
}

impl StateFile {
    /// `dbus_id` is that of the D-Bus which the daemon is on.
    pub fn from_environment(dbus_id: &str) -> Self {
        let folder = std::env::var_os("RUNTIME_DIRECTORY")
            .and_then(|folders| std::env::split_paths(&folders).next());
        let path = folder
            .filter(|folder| folder.is_absolute())
            .map(|folder| folder.join("state.json"));
        Self {
            path,
            dbus_id: dbus_id.into(),
            edits: (0, 0),
            last_edit: (0, uptime()),
            content: None,
            restored_from: 0,
            due: None,
            rested_at: Instant::now(),
            is_failing: false,
        }
    }

    /// A file that cannot be read, or that `restore` refuses, is set aside.
    pub fn load(
        &mut self,
        restore: impl FnOnce(SavedScene) -> Result<Scene, String>,
    ) -> Option<Scene> {
        let path = self.path.as_ref().filter(|path| path.exists())?;
        let json = files::read(path, MAX_FILE_BYTES).map_err(|error| error.to_string());
        let restored = json.and_then(|json| {
            let saved = SavedScene::from_json(&json)?;
            let content = saved.to_json().ok().map(|json| hash(&json));
            // Older releases noted no time, and 0 would say that nothing was restored.
            let saved_at = saved.saved_at().min(uptime().as_micros() as i64).max(1);
            let scene = restore(saved)?;
            (self.content, self.restored_from) = (content, saved_at);
            Ok(scene)
        });
        restored.inspect_err(|why| set_aside(path, why)).ok()
    }

    /// When the loaded scene had last been changed, in microseconds of [`uptime`]; 0 without one.
    pub fn restored_from(&self) -> i64 {
        self.restored_from
    }

    /// Saves what should not wait, and returns when to call [`StateFile::save`] for the rest.
    pub fn follow(&mut self, scene: &Scene) -> Option<Instant> {
        let (edits, lasting_edits) = self.edits;
        if self.path.is_none() || scene.edits() == edits {
            return self.due;
        }
        self.note_edits(scene);
        let now = Instant::now();
        let may_hurry = !self.is_failing && self.rested_at < now + DELAY * SAVES_IN_A_ROW;
        if scene.lasting_edits() != lasting_edits && may_hurry {
            self.rested_at = self.rested_at.max(now) + DELAY;
            self.save(scene);
        } else {
            self.due.get_or_insert(now + DELAY);
        }
        self.due
    }

    /// Writes the file, unless it is up to date.
    pub fn save(&mut self, scene: &Scene) {
        self.edits = (scene.edits(), scene.lasting_edits());
        self.note_edits(scene);
        let Some(path) = &self.path else { return };
        let saved = SavedScene::of(scene).on_dbus(&self.dbus_id);
        let outcome = saved.to_json().map_err(io::Error::from).and_then(|json| {
            let content = Some(hash(&json));
            if content != self.content || !path.exists() {
                write_atomically(path, json, self.last_edit.1)?;
                self.content = content;
            }
            Ok(())
        });
        match (&outcome, self.is_failing) {
            (Err(error), false) => tracing::warn!(
                "Cannot save the picture to {}: {error}. It will not outlast a restart until that \
                 works again.",
                wording::path(path)
            ),
            (Ok(()), true) => tracing::info!("The picture is saved again."),
            _ => {}
        }
        self.is_failing = outcome.is_err();
        self.due = self.is_failing.then(|| Instant::now() + RETRY);
    }

    /// The last save before the daemon ends. If it fails, an empty panel at the next start is
    /// better than an old picture, or an alarm that has been dismissed.
    pub fn close(&mut self, scene: &Scene) {
        self.save(scene);
        if let Some(path) = self.path.as_ref().filter(|_| self.is_failing) {
            let saved = SavedScene::of(scene).on_dbus(&self.dbus_id);
            replace_or_remove(path, saved, self.last_edit.1);
        }
    }

    /// The file bears the time of the last edit. That of a delayed save would claim the calls that
    /// were on their way then, and nobody would send those again after a crash.
    fn note_edits(&mut self, scene: &Scene) {
        if scene.edits() != self.last_edit.0 {
            self.last_edit = (scene.edits(), uptime());
        }
    }
}

/// How long ago the machine started.
pub fn uptime() -> Duration {
    Duration::try_from(clock_gettime(ClockId::Boottime)).unwrap_or_default()
}

fn hash(json: &[u8]) -> u64 {
    let mut hasher = DefaultHasher::new();
    hasher.write(json);
    hasher.finish()
}

/// A full disk has no room for a second file, but it may have once the old one is gone.
fn replace_or_remove(path: &Path, saved: SavedScene, edited_at: Duration) {
    if fs::remove_file(path).is_ok()
        && let Ok(json) = saved.to_json()
    {
        let _ = write_atomically(path, json, edited_at);
    }
}

fn set_aside(path: &Path, why: &str) {
    let aside = path.with_extension("json.damaged");
    let fate = match fs::rename(path, &aside) {
        Ok(()) => format!("It is set aside as {}", wording::path(&aside)),
        Err(error) => format!("It cannot be set aside: {error}"),
    };
    let why: String = why.chars().take(200).collect();
    tracing::warn!(
        "The saved picture in {} is not usable: {}. {fate}.",
        wording::path(path),
        wording::escaped(&why)
    );
}

fn write_atomically(path: &Path, json: Vec<u8>, edited_at: Duration) -> io::Result<()> {
    let json = SavedScene::stamp(json, edited_at.as_micros() as i64);
    let draft = path.with_extension("json.new");
    OpenOptions::new()
        .write(true)
        .create(true)
        .truncate(true)
        .mode(0o600)
        .open(&draft)?
        .write_all(&json)?;
    fs::rename(draft, path)
}
