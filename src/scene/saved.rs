//! The state file's format: JSON with a version.
//!
//! Every later release must open what this one wrote. A new field needs a default; anything
//! more needs a new version and a migration. `tests/data/state-v1.json` holds us to that.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::layer::Layer;
use super::{Change, Notice, Scene, Settings, Stage, User};
use crate::draw::{Canvas, SavedCanvas};
use crate::raster::{Bitmap, Rect};
use crate::request::{CallerError, check_length};

const VERSION: u32 = 1;

#[derive(Deserialize)]
struct Versioned {
    version: u32,
}

/// What outlasts a restart. Nothing in it is trusted until it has been restored.
#[derive(Serialize, Deserialize)]
pub struct SavedScene {
    version: u32,
    power: bool,
    inverted: bool,
    backlight: u8,
    screens_paused: bool,
    current_screen: String,
    showing_splash: bool,
    root: SavedCanvas,
    layers: Vec<SavedLayer>,
    #[serde(default)]
    notifications: Vec<SavedNotice>,
}

#[derive(Serialize, Deserialize)]
struct SavedNotice {
    sender: Option<User>,
    name: String,
    text: String,
    seconds: u32,
}

#[derive(Serialize, Deserialize)]
struct SavedLayer {
    name: String,
    owner: User,
    x: i32,
    y: i32,
    z: i32,
    visible: bool,
    transparent: bool,
    screen: String,
    timeout: u32,
    canvas: SavedCanvas,
}

impl SavedScene {
    /// Bound layers are left out: their programs make them again.
    pub fn of(scene: &Scene) -> Self {
        let Settings {
            power,
            inverted,
            backlight,
            screens_paused,
        } = scene.settings;
        let unbound = scene.layers.iter().filter(|layer| layer.bound_to.is_none());
        let notifications = scene.notifications().iter().map(|notice| SavedNotice {
            sender: notice.sender,
            name: notice.name.clone(),
            text: notice.text.clone(),
            seconds: notice.seconds,
        });
        Self {
            version: VERSION,
            power,
            inverted,
            backlight,
            screens_paused,
            current_screen: scene.current_screen().into(),
            showing_splash: scene.splash.is_some(),
            root: SavedCanvas::of(&scene.root),
            layers: unbound.map(SavedLayer::of).collect(),
            notifications: notifications.collect(),
        }
    }

    /// The whole state file, in the newest version.
    pub fn to_json(&self) -> serde_json::Result<Vec<u8>> {
        serde_json::to_vec(self)
    }

    /// An error is a clause that says why the file is of no use.
    pub fn from_json(json: &[u8]) -> Result<Self, String> {
        let explain = |error: serde_json::Error| error.to_string();
        let Versioned { version } = serde_json::from_slice(json).map_err(explain)?;
        if version != VERSION {
            return Err(format!(
                "it has version {version}, and this ks0108d knows version {VERSION}"
            ));
        }
        serde_json::from_slice(json).map_err(explain)
    }

    /// Builds the scene through the same checks that callers meet. Timeouts start afresh.
    /// Notifications have no pages until [`Scene::reframe_notices`].
    pub fn restore(
        self,
        stage: Stage,
        splash: Option<Bitmap>,
        now: Duration,
    ) -> Result<Scene, String> {
        let mut scene = Scene::new(stage, splash.filter(|_| self.showing_splash), now);
        scene.root = restore_canvas(&self.root, now)?;
        scene.root.resize(scene.stage.width, scene.stage.height);
        scene.settings = Settings {
            power: self.power,
            inverted: self.inverted,
            backlight: self.backlight.min(100),
            screens_paused: self.screens_paused,
        };
        for layer in self.layers {
            layer.restore(&mut scene, now)?;
        }
        // The screen may have belonged to bound layers only; then the first one shows.
        let _ = scene.screens.show(&self.current_screen, now);
        restore_notices(&mut scene, self.notifications, now).map_err(|error| error.message)?;
        Ok(scene)
    }
}

impl SavedLayer {
    fn of(Layer { info, canvas, .. }: &Layer) -> Self {
        Self {
            name: info.name.clone(),
            owner: info.owner,
            x: info.area.x as i32,
            y: info.area.y as i32,
            z: info.z,
            visible: info.visible,
            transparent: info.transparent,
            screen: info.screen.clone(),
            timeout: info.timeout,
            canvas: SavedCanvas::of(canvas),
        }
    }

    fn restore(self, scene: &mut Scene, now: Duration) -> Result<(), String> {
        let canvas = restore_canvas(&self.canvas, now)?;
        let area = canvas.dots().bounds().moved(self.x.into(), self.y.into());
        self.create(scene, area, now)
            .map_err(|error| error.message)?;
        match scene.layers.last_mut() {
            Some(layer) if layer.info.name == self.name => layer.canvas = canvas,
            _ => return Err("two layers in it have one name".into()),
        }
        Ok(())
    }

    fn create(&self, scene: &mut Scene, area: Rect, now: Duration) -> Result<(), CallerError> {
        scene.create_layer(self.owner, &self.name, area, self.z, now)?;
        for change in [
            Change::Visible(self.visible),
            Change::Transparent(self.transparent),
            Change::Screen(self.screen.clone()),
            Change::Timeout(self.timeout),
        ] {
            scene.change_layer(self.owner, &self.name, change, now)?;
        }
        Ok(())
    }
}

fn restore_canvas(saved: &SavedCanvas, now: Duration) -> Result<Canvas, &'static str> {
    saved.restore(now).ok_or("a picture in it is damaged")
}

fn restore_notices(
    scene: &mut Scene,
    mut saved: Vec<SavedNotice>,
    now: Duration,
) -> Result<(), CallerError> {
    // Those that stay are queued newest first, so they go back in the other way round.
    let timed = saved.partition_point(|notice| notice.seconds > 0);
    saved[timed..].reverse();
    for notice in saved {
        // Only a damaged file can hold a NUL, and D-Bus could not carry it.
        let text = notice.text.replace('\0', "");
        check_length(&text)?;
        let notice = Notice {
            sender: notice.sender,
            name: notice.name,
            text,
            seconds: notice.seconds,
            pages: Vec::new(),
        };
        scene.notify(notice, now)?;
    }
    Ok(())
}
