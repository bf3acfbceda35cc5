//! Giving people time to read a screen's marquees before the rotation takes it away.

use std::time::Duration;

use super::Scene;

/// No marquee holds a screen for longer than this, so the other screens still come round.
const LONGEST_HOLD: Duration = Duration::from_secs(60);

impl Scene {
    /// If another screen has come up, its marquees begin at their beginning.
    pub(super) fn start_a_new_screen(&mut self, now: Duration) {
        let current = self.screens.current();
        if current == self.started_screen {
            return;
        }
        self.started_screen = current.into();
        for layer in &mut self.layers {
            if !current.is_empty() && layer.info.screen == current {
                layer.canvas.rewind(now);
            }
        }
    }

    /// After the interval, or once the screen's own marquees have passed. `None` if it does not
    /// rotate.
    pub(super) fn rotates_at(&self) -> Option<Duration> {
        if self.settings.screens_paused {
            return None;
        }
        let interval = self
            .screens
            .own_interval()
            .or(self.config.screen_interval)?;
        let usual = self.screens.rotates_at(interval)?;
        let latest = self.screens.rotates_at(LONGEST_HOLD)?;
        let shown = self
            .layers
            .iter()
            .filter(|layer| self.screens.shows(&layer.info));
        let own = shown.filter(|layer| !layer.info.screen.is_empty());
        let read_at = own.filter_map(|layer| layer.canvas.read_at()).max();
        Some(usual.max(read_at.unwrap_or_default().min(latest)))
    }
}
