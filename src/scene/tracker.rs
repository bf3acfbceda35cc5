//! Knowing when a scene has to be composed again.

use std::time::Duration;

use super::Scene;

/// How long what was last composed of a scene stays true. The default has seen nothing yet.
#[derive(Default)]
pub struct ChangeTracker {
    edits: Option<u64>,
    expires_at: Option<Duration>,
}

impl ChangeTracker {
    /// If the scene has been edited, or something in it is due, lets it advance to `now` and
    /// returns true. Otherwise its picture, backlight and properties are as at the last call,
    /// and nothing is done.
    pub fn follow(&mut self, scene: &mut Scene, now: Duration) -> bool {
        let is_due = self.expires_at().is_some_and(|time| time <= now);
        if !is_due && self.edits == Some(scene.edits()) {
            return false;
        }
        scene.advance(now);
        self.edits = Some(scene.edits());
        self.expires_at = scene.next_change(now);
        true
    }

    /// When to call [`ChangeTracker::follow`] though nobody has edited the scene. `None` is never.
    pub fn expires_at(&self) -> Option<Duration> {
        match self.edits {
            Some(_) => self.expires_at,
            None => Some(Duration::ZERO),
        }
    }
}
