//! The state file's format: JSON with a version.
//!
//! Every later release must open what this one wrote. A new field needs a default; anything
//! more needs a new version and a migration. `tests/data/state-v1.json` holds us to that.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::{Change, Notice, Scene, Settings, Stage, User};
use crate::draw::SavedCanvas;
use crate::raster::{Bitmap, Rect};
use crate::request::{CallerError, check_length};

const VERSION: u32 = 1;

#[derive(Deserialize)]
struct Versioned {
    version: u32,
}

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
        let layers = scene
            .layers
            .iter()
            .filter(|layer| layer.bound_to.is_none())
            .map(|layer| SavedLayer {
                name: layer.info.name.clone(),
                owner: layer.info.owner,
                x: layer.info.area.x as i32,
                y: layer.info.area.y as i32,
                z: layer.info.z,
                visible: layer.info.visible,
                transparent: layer.info.transparent,
                screen: layer.info.screen.clone(),
                timeout: layer.info.timeout,
                canvas: SavedCanvas::of(&layer.canvas),
            });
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
            layers: layers.collect(),
            notifications: notifications.collect(),
        }
    }

    pub fn to_json(&self) -> serde_json::Result<Vec<u8>> {
        serde_json::to_vec(self)
    }

    pub fn from_json(json: &[u8]) -> Result<Self, String> {
        match serde_json::from_slice::<Versioned>(json)
            .map_err(|error| error.to_string())?
            .version
        {
            VERSION => serde_json::from_slice(json).map_err(|error| error.to_string()),
            other => Err(format!(
                "it has version {other}, and this ks0108d knows version {VERSION}"
            )),
        }
    }

    /// Builds the scene through the same checks that callers meet. Timeouts start afresh.
    /// Notifications have no picture until [`Scene::reframe_notices`].
    pub fn restore(
        self,
        stage: Stage,
        splash: Option<Bitmap>,
        now: Duration,
    ) -> Result<Scene, String> {
        let canvas = |saved: &SavedCanvas| saved.restore(now).ok_or("a picture in it is damaged");
        let mut scene = Scene::new(stage, splash.filter(|_| self.showing_splash), now);
        scene.root = canvas(&self.root)?;
        scene.root.resize(scene.stage.width, scene.stage.height);
        let Self {
            power,
            inverted,
            screens_paused,
            ..
        } = self;
        scene.settings = Settings {
            power,
            inverted,
            backlight: self.backlight.min(100),
            screens_paused,
        };
        for layer in self.layers {
            let canvas = canvas(&layer.canvas)?;
            let area = Rect {
                x: layer.x.into(),
                y: layer.y.into(),
                ..canvas.dots().bounds()
            };
            scene
                .create_layer(layer.owner, &layer.name, area, layer.z, now)
                .map_err(|refusal| refusal.message)?;
            for change in [
                Change::Visible(layer.visible),
                Change::Transparent(layer.transparent),
                Change::Screen(layer.screen),
                Change::Timeout(layer.timeout),
            ] {
                scene
                    .change_layer(layer.owner, &layer.name, change, now)
                    .map_err(|refusal| refusal.message)?;
            }
            scene
                .layers
                .last_mut()
                .filter(|last| last.info.name == layer.name)
                .ok_or("two layers in it have one name")?
                .canvas = canvas;
        }
        // The screen may have belonged to bound layers only; then the first one shows.
        let _ = scene.screens.show(&self.current_screen, now);
        restore_notices(&mut scene, self.notifications, now).map_err(|error| error.message)?;
        Ok(scene)
    }
}

fn restore_notices(
    scene: &mut Scene,
    mut saved: Vec<SavedNotice>,
    now: Duration,
) -> Result<(), CallerError> {
    // Those that stay are queued newest first, so they go back in the other way round.
    let timed = saved.partition_point(|notice| notice.seconds > 0);
    saved[timed..].reverse();
    for SavedNotice {
        sender,
        name,
        text,
        seconds,
    } in saved
    {
        // Only a damaged file can hold a NUL, and D-Bus could not carry it.
        let text = text.replace('\0', "");
        check_length(&text)?;
        scene.notify(
            Notice {
                sender,
                name,
                text,
                seconds,
                picture: Bitmap::default(),
            },
            now,
        )?;
    }
    Ok(())
}
