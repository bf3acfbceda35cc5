//! Setting the scene as the pin map says: at the start, and again after a reload.

use std::time::{Duration, Instant};

use super::store::{Store, uptime};
use crate::config::Config;
use crate::dbus::owners::Attendance;
use crate::draw;
use crate::raster::Bitmap;
use crate::scene::{Scene, Stage};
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
    store: &mut Store,
    attendance: &Attendance,
    now: Duration,
) -> Scene {
    let splash = splash(config, fonts);
    let restored = store.load(|saved| {
        let saved = saved.without_the_absent(&attendance.dbus_id, &attendance.names);
        saved.restore(stage(config), splash.clone(), now)
    });
    let mut scene = restored.unwrap_or_else(|| Scene::new(stage(config), splash, now));
    frame_notices(&mut scene, fonts);
    scene
}

/// Keeps what has been drawn, as far as it fits.
pub fn restage(scene: &mut Scene, config: &Config, fonts: &mut Fonts) {
    scene.restage(stage(config), splash(config, fonts));
    frame_notices(scene, fonts);
}

fn stage(config: &Config) -> Stage {
    let (width, height) = config.size();
    let backlight = &config.backlight;
    Stage {
        width,
        height,
        screen_interval: config.screen_interval,
        brightness: backlight.brightness,
        idle_timeout: backlight.idle_timeout,
    }
}

fn frame_notices(scene: &mut Scene, fonts: &mut Fonts) {
    let Stage { width, height, .. } = *scene.stage();
    scene.reframe_notices(|text| {
        let paged = draw::notice_pages(fonts, text, width, height);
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
