//! Keeping the scene across a restart, in `$RUNTIME_DIRECTORY`: that is RAM, not the SD card.

use std::fs::{self, OpenOptions};
use std::io::{self, Write};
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
        match read(path).and_then(restore) {
            Ok(scene) => Some(scene),
            Err(why) => {
                set_aside(path, &why);
                None
            }
        }
    }

    /// When [`Store::save`] should next be called.
    pub fn due(&mut self, scene: &Scene) -> Option<Instant> {
        if self.path.is_none() || scene.edits() == self.saved_edits {
            return None;
        }
        if self.due.is_none() {
            self.due = Some(Instant::now() + DELAY);
        }
        self.due
    }

    pub fn save(&mut self, scene: &Scene) {
        self.saved_edits = scene.edits();
        self.due = None;
        let Some(path) = &self.path else { return };
        let outcome = write_atomically(path, scene);
        if let Err(error) = &outcome
            && !self.has_complained
        {
            tracing::warn!(
                "Cannot save the picture to {}: {error}. It will not outlast a restart.",
                wording::path(path)
            );
        }
        self.has_complained = outcome.is_err();
    }
}

fn read(path: &Path) -> Result<SavedScene, String> {
    let json = files::read(path, MAX_FILE_BYTES).map_err(|error| error.to_string())?;
    SavedScene::from_json(&json)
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
