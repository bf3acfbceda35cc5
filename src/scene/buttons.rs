//! Who gets a press.

use std::time::Duration;

use super::Scene;
use super::layer::Layer;
use crate::buttons::Button;

impl Scene {
    /// Carries out a press, and returns the name of the layer that it is for, if it is for one.
    ///
    /// In the dark a press only wakes the backlight, so that nobody chooses what they cannot see.
    pub fn press(&mut self, button: Button, now: Duration) -> Option<String> {
        let was_dark = self.is_idle(now);
        let is_notifying = self.notifications.showing().is_some();
        self.wake(now);
        if was_dark {
            return None;
        }
        if let Some(layer) = self.layer_that_takes(button).filter(|_| !is_notifying) {
            return Some(layer.info.name.clone());
        }
        match button {
            Button::Enter | Button::Back | Button::EnterLong | Button::BackLong => {
                self.dismiss(false, now);
            }
            Button::Down | Button::Right => self.step_screen(true, now),
            Button::Up | Button::Left => self.step_screen(false, now),
        }
        None
    }

    /// The frontmost layer that takes `button` and shows.
    fn layer_that_takes(&self, button: Button) -> Option<&Layer> {
        let panel = self.base.dots().bounds();
        let shows = |layer: &&Layer| {
            self.screens.shows(&layer.info) && !layer.info.area.within(panel).is_empty()
        };
        let takers = self
            .layers
            .iter()
            .filter(|layer| layer.info.taken_buttons.contains(&button));
        // Of equals this is the last, which is the newest.
        takers.filter(shows).max_by_key(|layer| layer.info.z)
    }
}
