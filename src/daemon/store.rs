//! Keeping the scene across a restart, in `$RUNTIME_DIRECTORY`. That is RAM, so the SD card is
//! spared.

use std::fs::{
    OpenOptions, {self},
};
use std::io::{
    Write, {self},
};
use std::os::unix::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use crate::program::files;
use crate::scene::{SavedScene, Scene};
use crate::wording;

/// A burst of changes is saved once, this long after the first of them.
const DELAY: Duration = Duration::from_millis(500);
/// Above what the limits on layers and marquees let a scene reach in practice.
const MAX_FILE_BYTES: u64 = 64 << 20;

pub struct Store {
    /// `None` outside a service, where nothing is kept.
    path: Option<PathBuf>,
    saved_edits: u64,
    due: Option<Instant>,
    has_complained: bool,
}

impl Store {
    pub fn from_environment() -> Self {
        let folder = std::env::var_os("RUNTIME_DIRECTORY")
            .and_then(|folders| std::env::split_paths(&folders).next());
        let path = folder
            .filter(|folder| folder.is_absolute())
            .map(|folder| folder.join("state.json"));
        Self {
            path,
            saved_edits: 0,
            due: None,
            has_complained: false,
        }
    }

    /// A file that cannot be read, or that `restore` refuses, is set aside.
    pub fn load(&self, restore: impl FnOnce(SavedScene) -> Result<Scene, String>) -> Option<Scene> {
        let path = self.path.as_ref().filter(|path| path.exists())?;
        let json = files::read(path, MAX_FILE_BYTES).map_err(|error| error.to_string());
        let set_aside = |why: String| {
            let aside = path.with_extension("json.damaged");
            let fate = fs::rename(path, &aside).map_or_else(
                |error| format!("It cannot be set aside: {error}"),
                |()| format!("It is set aside as {}", wording::path(&aside)),
            );
            tracing::warn!(
                "The saved picture in {} is not usable: {}. {fate}.",
                wording::path(path),
                wording::escaped(&why.chars().take(200).collect::<String>())
            );
        };
        json.and_then(|json| SavedScene::from_json(&json))
            .and_then(restore)
            .map_err(set_aside)
            .ok()
    }

    /// When [`Store::save`] should next be called.
    pub fn due(&mut self, scene: &Scene) -> Option<Instant> {
        (self.path.is_some() && scene.edits() != self.saved_edits)
            .then(|| *self.due.get_or_insert_with(|| Instant::now() + DELAY))
    }

    pub fn save(&mut self, scene: &Scene) {
        self.saved_edits = scene.edits();
        self.due = None;
        let Some(path) = &self.path else { return };
        let outcome = write_atomically(path, scene);
        if let (Err(error), false) = (&outcome, self.has_complained) {
            tracing::warn!(
                "Cannot save the picture to {}: {error}. It will not outlast a restart.",
                wording::path(path)
            );
        }
        self.has_complained = outcome.is_err();
    }
}

fn write_atomically(path: &Path, scene: &Scene) -> io::Result<()> {
    let draft = path.with_extension("json.new");
    OpenOptions::new()
        .write(true)
        .create(true)
        .truncate(true)
        .mode(0o600)
        .open(&draft)?
        .write_all(&SavedScene::of(scene).to_json()?)?;
    fs::rename(draft, path)
}
