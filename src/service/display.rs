//! The state behind the objects, and how it reads as properties.

use std::collections::BTreeSet;
use std::rc::Rc;
use std::time::{Duration, Instant};

use crate::dbus::interfaces::object_manager::Interfaces;
use crate::dbus::interfaces::{canvas, display, layer};
use crate::dbus::{Setting, Values};
use crate::panel::{Appearance, Panel};
use crate::scene::{LayerInfo, Scene, SettingValue};
use crate::sim::Simulator;
use crate::text::Fonts;

/// What the service shows, and what it shows it on.
pub struct Display {
    /// What callers have drawn.
    pub scene: Scene,
    /// What they can write with.
    pub fonts: Fonts,
    /// The name of the module, from the pin map.
    pub model: &'static str,
    /// The names of the buttons in the pin map.
    pub buttons: Rc<[String]>,
    /// The way to the bus thread.
    pub panel: Panel,
    /// `None` for a real panel.
    pub simulator: Option<Simulator>,
    /// When the machine started. The scene's time counts from here, so it outlasts a restart.
    pub epoch: Instant,
    /// As the property `RestoredFrom`.
    pub restored_from: i64,
}

/// What the panel should look like for `scene`, as of its last advance.
pub fn appearance(scene: &Scene, now: Duration) -> Appearance {
    Appearance {
        picture: scene.compose(),
        power: scene.settings().power,
        backlight: scene.backlight(now),
    }
}

impl Display {
    pub(super) fn properties(&self) -> display::Properties {
        let scene = &self.scene;
        let settings = scene.settings();
        display::Properties {
            width: scene.config().width as i32,
            height: scene.config().height as i32,
            model: self.model.into(),
            healthy: self.panel.progress.borrow().fault.is_none(),
            fonts: self.fonts.names(),
            buttons: self.buttons.clone(),
            screens: scene.screens().into(),
            notifications: scene.notifications().len() as i32,
            restored_from: self.restored_from,
            power: settings.power,
            inverted: settings.inverted,
            backlight: settings.backlight.into(),
            current_screen: scene.current_screen().into(),
            screens_paused: settings.screens_paused,
        }
    }
}

/// The name of the display's property that `value` is for.
pub(super) fn property_of(value: SettingValue) -> &'static str {
    let setting = match value {
        SettingValue::Backlight(_) => display::Setting::Backlight,
        SettingValue::Inverted(_) => display::Setting::Inverted,
        SettingValue::Power(_) => display::Setting::Power,
    };
    setting.name()
}

pub(super) fn layer_values(layer: &LayerInfo) -> Values {
    let borrowed: BTreeSet<_> = layer
        .loans
        .iter()
        .map(|loan| property_of(loan.value))
        .collect();
    let buttons = layer.taken_buttons.iter();
    let properties = layer::Properties {
        name: layer.name.clone(),
        owner: layer.owner as i32,
        width: layer.area.width as i32,
        height: layer.area.height as i32,
        takes_buttons: layer.buttons_taken_by.is_some(),
        taken_buttons: buttons.map(|button| button.name().into()).collect(),
        borrowed: borrowed.into_iter().map(String::from).collect(),
        bound: layer.bound_to.is_some(),
        created: layer.created,
        x: layer.area.x as i32,
        y: layer.area.y as i32,
        z: layer.z,
        visible: layer.visible,
        transparent: layer.transparent,
        screen: layer.screen.clone(),
        timeout: layer.timeout as i32,
        screen_order: layer.screen_order,
        screen_seconds: layer.screen_seconds as i32,
    };
    properties.to_values()
}

/// As the object manager lists a layer.
pub(super) fn layer_interfaces(layer: &LayerInfo) -> Interfaces {
    Interfaces::from([
        (canvas::NAME.into(), Values::new()),
        (layer::NAME.into(), layer_values(layer)),
    ])
}
