//! The state file's format: JSON with a version.
//!
//! Every later release must open what this one wrote. A new field needs a default; anything
//! more needs a new version and a migration. `tests/data/state-v1.json` holds us to that.

use std::collections::BTreeSet;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::layer::Layer;
use super::{
    BorrowedSetting, DisplaySettings, LayerChange, Notification, Scene, SceneConfig, User,
};
use crate::draw::{Canvas, SavedCanvas};
use crate::raster::Bitmap;
use crate::request::{CallerError, check_length};

const VERSION: u32 = 1;
/// The clock that ids follow takes centuries to get here, so only a damaged file does.
const HIGHEST_ID: i64 = 1 << 53;

#[derive(Deserialize)]
struct VersionHeader {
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
    notifications: Vec<SavedNotification>,
    /// Of the D-Bus on which the names of connections in this file have their meaning.
    #[serde(default)]
    dbus_id: String,
    /// See [`SavedScene::stamp`].
    #[serde(default, skip_serializing)]
    saved_at: i64,
}

#[derive(Serialize, Deserialize)]
struct SavedNotification {
    sender: Option<User>,
    name: String,
    text: String,
    seconds: u32,
    #[serde(default)]
    id: i64,
    #[serde(default)]
    bound_to: Option<String>,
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
    #[serde(default)]
    screen_order: i32,
    #[serde(default)]
    screen_seconds: u32,
    #[serde(default)]
    created: i64,
    #[serde(default)]
    bound_to: Option<String>,
    #[serde(default)]
    buttons_taken_by: Option<String>,
    #[serde(default)]
    taken_buttons: Vec<String>,
    #[serde(default)]
    loans: Vec<BorrowedSetting>,
}

impl SavedScene {
    /// All of `scene` that does not depend on the time.
    pub fn of(scene: &Scene) -> Self {
        let DisplaySettings {
            power,
            inverted,
            backlight,
            screens_paused,
        } = scene.settings;
        let notifications = scene
            .notifications()
            .iter()
            .map(|notification| SavedNotification {
                sender: notification.sender,
                name: notification.name.clone(),
                text: notification.text.clone(),
                seconds: notification.seconds,
                id: notification.id,
                bound_to: notification.bound_to.clone(),
            });
        Self {
            version: VERSION,
            power,
            inverted,
            backlight,
            screens_paused,
            current_screen: scene.screens.chosen().into(),
            showing_splash: scene.splash.is_some(),
            root: SavedCanvas::of(&scene.base.at_rest()),
            layers: scene.layers.iter().map(SavedLayer::of).collect(),
            notifications: notifications.collect(),
            dbus_id: String::new(),
            saved_at: 0,
        }
    }

    /// Notes which D-Bus the scene's connections are on.
    pub(crate) fn on_dbus(self, id: &str) -> Self {
        let dbus_id = id.into();
        Self { dbus_id, ..self }
    }

    /// Drops what depends on a connection that is not among the `present` ones of the D-Bus with
    /// this id. Another D-Bus gives the same names to other programs.
    pub(crate) fn without_the_absent(mut self, dbus_id: &str, present: &BTreeSet<String>) -> Self {
        let is_same_dbus = self.dbus_id == dbus_id;
        let is_absent = |name: &String| !is_same_dbus || !present.contains(name);
        self.layers
            .retain(|layer| !layer.bound_to.as_ref().is_some_and(is_absent));
        for layer in &mut self.layers {
            layer.buttons_taken_by.take_if(|name| is_absent(name));
        }
        self.notifications
            .retain(|notification| !notification.bound_to.as_ref().is_some_and(is_absent));
        self
    }

    /// A state file of the newest version. Equal scenes give equal bytes.
    pub fn to_json(&self) -> serde_json::Result<Vec<u8>> {
        serde_json::to_vec(self)
    }

    /// Adds the time of the last edit, in microseconds, to what [`SavedScene::to_json`] gave.
    pub(crate) fn stamp(mut json: Vec<u8>, time: i64) -> Vec<u8> {
        json.pop();
        json.extend(format!(",\"saved_at\":{time}}}").bytes());
        json
    }

    /// As given to [`SavedScene::stamp`], or else 0.
    pub(crate) fn saved_at(&self) -> i64 {
        self.saved_at
    }

    /// An error is a clause that says why the file is of no use.
    pub(crate) fn from_json(json: &[u8]) -> Result<Self, String> {
        let explain = |error: serde_json::Error| error.to_string();
        let VersionHeader { version } = serde_json::from_slice(json).map_err(explain)?;
        if version != VERSION {
            return Err(format!(
                "it has version {version}, and this ks0108d knows version {VERSION}"
            ));
        }
        serde_json::from_slice(json).map_err(explain)
    }

    /// Builds the scene through the same checks that callers meet. Timeouts start afresh.
    /// Notifications have no pages until [`Scene::reframe_notifications`].
    pub(crate) fn restore(
        self,
        config: SceneConfig,
        splash: Option<Bitmap>,
        now: Duration,
    ) -> Result<Scene, String> {
        let mut scene = Scene::new(config, splash.filter(|_| self.showing_splash), now);
        scene.base = restore_canvas(&self.root, now)?;
        scene.base.resize(scene.config.width, scene.config.height);
        scene.settings = DisplaySettings {
            power: self.power,
            inverted: self.inverted,
            backlight: self.backlight.min(100),
            screens_paused: self.screens_paused,
        };
        for layer in self.layers {
            layer.restore(&mut scene, now)?;
        }
        scene.screens.show_or_await(&self.current_screen, now);
        restore_notifications(&mut scene, self.notifications, now)
            .map_err(|error| error.message)?;
        Ok(scene)
    }
}

impl SavedLayer {
    fn of(Layer { info, canvas, .. }: &Layer) -> Self {
        let buttons = info.taken_buttons.iter();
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
            canvas: SavedCanvas::of(&canvas.at_rest()),
            screen_order: info.screen_order,
            screen_seconds: info.screen_seconds,
            created: info.created,
            bound_to: info.bound_to.clone(),
            buttons_taken_by: info.buttons_taken_by.clone(),
            taken_buttons: buttons.map(|button| button.name().into()).collect(),
            loans: info.loans.clone(),
        }
    }

    fn restore(self, scene: &mut Scene, now: Duration) -> Result<(), String> {
        let canvas = restore_canvas(&self.canvas, now)?;
        if scene.layer(&self.name).is_ok() {
            return Err("two layers in it have one name".into());
        }
        let mut changes = vec![
            LayerChange::X(self.x.into()),
            LayerChange::Y(self.y.into()),
            LayerChange::Width(canvas.dots().width()),
            LayerChange::Height(canvas.dots().height()),
            LayerChange::Z(self.z),
            LayerChange::Visible(self.visible),
            LayerChange::Transparent(self.transparent),
            LayerChange::Screen(self.screen),
            LayerChange::Timeout(self.timeout),
            LayerChange::ScreenOrder(self.screen_order),
            LayerChange::ScreenSeconds(self.screen_seconds),
            LayerChange::Created(self.created.max(0)),
        ];
        changes.extend(self.bound_to.map(LayerChange::Bind));
        changes.extend(self.loans.into_iter().map(LayerChange::Borrow));
        if let Some(connection) = self.buttons_taken_by {
            let buttons = self.taken_buttons.iter().flat_map(|name| name.parse());
            changes.push(LayerChange::TakeButtons(connection, buttons.collect()));
        }
        let draft = scene.draft_layer(self.owner, &self.name, changes, now);
        let layer = draft.map_err(|error| error.message)?;
        scene.store_layer(Layer { canvas, ..layer }, now);
        Ok(())
    }
}

fn restore_canvas(saved: &SavedCanvas, now: Duration) -> Result<Canvas, &'static str> {
    saved.restore(now).ok_or("a picture in it is damaged")
}

fn restore_notifications(
    scene: &mut Scene,
    mut saved: Vec<SavedNotification>,
    now: Duration,
) -> Result<(), CallerError> {
    // Those that stay are queued newest first, so they go back in the other way round.
    let timed = saved.partition_point(|notification| notification.seconds > 0);
    saved[timed..].reverse();
    for notification in saved {
        // Only a damaged file can hold a NUL, and D-Bus could not carry it.
        let text = notification.text.replace('\0', "");
        check_length(&text)?;
        let is_taken = scene
            .notifications()
            .iter()
            .any(|old| old.id == notification.id);
        let has_id = (1..HIGHEST_ID).contains(&notification.id) && !is_taken;
        let new_id = scene.notifications.new_id(now);
        let notification = Notification {
            id: if has_id { notification.id } else { new_id },
            bound_to: notification.bound_to,
            sender: notification.sender,
            name: notification.name,
            text,
            seconds: notification.seconds,
            pages: Vec::new(),
        };
        scene.notifications.push(notification, now)?;
    }
    Ok(())
}
