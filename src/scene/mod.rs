//! Layers, screens and notifications, composed into one picture.
//!
//! There is no I/O here and no clock: the time is an argument, and [`Scene::next_change`] says when
//! to come back.

mod buttons;
mod compose;
mod connections;
mod drawing;
mod layer;
mod notifications;
mod reading_time;
mod saved;
mod screens;
mod settings;
mod stack;
#[cfg(test)]
mod tests;
mod tracker;

use std::time::Duration;

pub(crate) use layer::{LayerChange, LayerInfo, User};
pub(crate) use notifications::Notification;
pub use saved::SavedScene;
pub(crate) use settings::{BorrowedSetting, DisplaySettings, SettingValue};
pub(crate) use tracker::ChangeTracker;

use self::layer::Layer;
use self::notifications::NotificationQueue;
use self::screens::Screens;
use crate::draw::Canvas;
use crate::raster::Bitmap;
use crate::request::{CallerError, Ending};

/// What the pin map says about the scene.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SceneConfig {
    /// Of the picture, in dots, as callers see it.
    pub width: i64,
    /// Of the picture, in dots, as callers see it.
    pub height: i64,
    /// How long each screen shows. `None` if they change only when told to.
    pub screen_interval: Option<Duration>,
    /// The backlight's first setting, in percent.
    pub brightness: u8,
    /// How long after the last activity the backlight goes off. `None` is never.
    pub idle_timeout: Option<Duration>,
}

/// All that callers have drawn and set. Each `now` must be no earlier than the last.
pub struct Scene {
    config: SceneConfig,
    /// As the display's own properties were last written. Loans lie over them.
    settings: DisplaySettings,
    /// Stands in for the base canvas until the first drawing call.
    splash: Option<Bitmap>,
    base: Canvas,
    /// In order of creation, which breaks ties in z.
    layers: Vec<Layer>,
    /// Until [`Scene::take_removed_layers`].
    removed_layers: Vec<(String, Ending)>,
    screens: Screens,
    /// The screen whose marquees were last started.
    started_screen: String,
    notifications: NotificationQueue,
    woken_at: Duration,
    edits: u64,
    /// Those of the edits that were drawing, or the rotation of screens.
    passing_edits: u64,
}

impl Scene {
    /// Powered and empty, with `splash` showing until the first drawing call.
    pub fn new(config: SceneConfig, splash: Option<Bitmap>, now: Duration) -> Self {
        Self {
            settings: DisplaySettings {
                power: true,
                inverted: false,
                backlight: config.brightness,
                screens_paused: false,
            },
            splash,
            base: Canvas::new(config.width, config.height),
            layers: Vec::new(),
            removed_layers: Vec::new(),
            screens: Screens::default(),
            started_screen: String::new(),
            notifications: NotificationQueue::default(),
            woken_at: now,
            edits: 0,
            passing_edits: 0,
            config,
        }
    }

    /// As last given to [`Scene::new`] or [`Scene::reconfigure`].
    pub fn config(&self) -> &SceneConfig {
        &self.config
    }

    /// Follows a new pin map. `splash` is used only if nothing has been drawn yet.
    pub(crate) fn reconfigure(&mut self, config: SceneConfig, splash: Option<Bitmap>) {
        if config.brightness != self.config.brightness {
            self.settings.backlight = config.brightness;
        }
        self.base.resize(config.width, config.height);
        if self.splash.is_some() {
            self.splash = splash;
        }
        self.config = config;
        self.edits += 1;
    }

    /// Grows with every change but the steps of marquees and the dimming of the backlight.
    pub(crate) fn edits(&self) -> u64 {
        self.edits
    }

    /// As [`Scene::edits`], less drawing and the rotation of screens, which go on all the time.
    pub(crate) fn lasting_edits(&self) -> u64 {
        self.edits - self.passing_edits
    }

    /// The names of all screens, empty ones too, in the order of rotation.
    pub fn screens(&self) -> &[String] {
        self.screens.names()
    }

    /// Empty if no layer has a screen.
    pub(crate) fn current_screen(&self) -> &str {
        self.screens.current()
    }

    /// Makes it current for a whole interval, even if it is empty. Counts as activity.
    pub fn show_screen(&mut self, name: &str, now: Duration) -> Result<(), CallerError> {
        self.screens.show(name, now)?;
        self.wake(now);
        Ok(())
    }

    /// Goes to the nearest other screen that is not empty, if any. Counts as activity.
    pub(crate) fn step_screen(&mut self, forwards: bool, now: Duration) {
        self.screens.step(forwards, now);
        self.wake(now);
    }

    /// The brightness to apply, which unlike the setting follows the power and the idle timeout.
    pub fn backlight(&self, now: Duration) -> u8 {
        let settings = self.settings();
        if settings.power && !self.is_idle(now) {
            settings.backlight
        } else {
            0
        }
    }

    /// Lets time pass: layers and notifications expire, screens rotate and marquees move.
    pub(crate) fn advance(&mut self, now: Duration) {
        self.remove_layers(Ending::Timeout, now, |layer| {
            layer.expires_at().is_some_and(|expiry| expiry <= now)
        });
        if let Some(ended) = self.notifications.expire(now) {
            self.woken_at = self.woken_at.max(ended);
            self.edits += 1;
        }
        self.screens.stop_awaiting_if_late(now);
        self.start_a_new_screen(now);
        if self.rotates_at().is_some_and(|due| due <= now) {
            self.screens.step(true, now);
            self.count_passing_edit();
            self.start_a_new_screen(now);
        }
        self.notifications.turn_page(now);
        self.animate(now);
    }

    /// When [`Scene::advance`] next has something to do. `None` means never, until a caller acts.
    pub(crate) fn next_change(&self, now: Duration) -> Option<Duration> {
        let expiries = self.layers.iter().filter_map(Layer::expires_at);
        let dims_at = self.dims_at().filter(|&dims_at| dims_at > now);
        expiries
            .chain(self.notifications.expires_at())
            .chain(self.notifications.next_page_at(now))
            .chain(self.rotates_at())
            .chain(dims_at)
            .chain(self.next_visible_step(now))
            .min()
    }

    fn count_passing_edit(&mut self) {
        self.edits += 1;
        self.passing_edits += 1;
    }

    /// Someone has acted: the backlight's idle time starts afresh.
    fn wake(&mut self, now: Duration) {
        self.woken_at = now;
        self.edits += 1;
    }

    fn is_idle(&self, now: Duration) -> bool {
        self.dims_at().is_some_and(|dims_at| dims_at <= now)
    }

    fn dims_at(&self) -> Option<Duration> {
        if self.notifications.showing().is_some() {
            return None;
        }
        Some(self.woken_at + self.config.idle_timeout?)
    }
}
