//! Setting the scene as the pin map says: at the start, and again after a reload.

use std::time::{Duration, Instant};

use super::state_file::{StateFile, uptime};
use crate::config::Config;
use crate::dbus::owners::PresentNames;
use crate::draw;
use crate::raster::Bitmap;
use crate::scene::{Scene, SceneConfig};
use crate::text::Fonts;

/// When the machine started. Times that count from then keep their order across a restart.
pub fn epoch() -> Instant {
    let uptime = uptime();
    let now = Instant::now();
    now.checked_sub(uptime).unwrap_or(now)
}

/// The saved scene if there is a usable one, and else an empty one.
pub fn first_scene(
    config: &Config,
    fonts: &mut Fonts,
    state_file: &mut StateFile,
    present_names: &PresentNames,
    now: Duration,
) -> Scene {
    let splash = splash(config, fonts);
    let restored = state_file.load(|saved| {
        let saved = saved.without_the_absent(&present_names.dbus_id, &present_names.names);
        saved.restore(scene_config(config), splash.clone(), now)
    });
    let mut scene = restored.unwrap_or_else(|| Scene::new(scene_config(config), splash, now));
    frame_notifications(&mut scene, fonts);
    scene
}

/// Keeps what has been drawn, as far as it fits.
pub fn reconfigure(scene: &mut Scene, config: &Config, fonts: &mut Fonts) {
    scene.reconfigure(scene_config(config), splash(config, fonts));
    frame_notifications(scene, fonts);
}

fn scene_config(config: &Config) -> SceneConfig {
    let (width, height) = config.size();
    let backlight = &config.backlight;
    SceneConfig {
        width,
        height,
        screen_interval: config.screen_interval,
        brightness: backlight.brightness,
        idle_timeout: backlight.idle_timeout,
    }
}

fn frame_notifications(scene: &mut Scene, fonts: &mut Fonts) {
    let SceneConfig { width, height, .. } = *scene.config();
    scene.reframe_notifications(|text| {
        let paged = draw::notification_pages(fonts, text, width, height);
        Some(paged.ok()?.pages)
    });
}

fn splash(config: &Config, fonts: &mut Fonts) -> Option<Bitmap> {
    if !config.splash {
        return None;
    }
    let (width, height) = config.size();
    draw::splash(fonts, width, height, config.model.name).ok()
}
