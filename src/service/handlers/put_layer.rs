//! `PutLayer`, which gives a layer its settings and its picture in one step.

use zbus::OwnedObjectPath;

use super::layer::parse_buttons;
use super::properties::layer_change;
use super::{Invocation, name_the_entry};
use crate::dbus::interfaces::display::PutLayer;
use crate::dbus::interfaces::layer::Setting;
use crate::dbus::{CallError, Handle, paths};
use crate::draw::Command;
use crate::request::{CallerError, Entry};
use crate::scene::LayerChange;
use crate::service::Display;

/// The keys that stand for a layer's writable properties.
const PROPERTY_KEYS: [(&str, Setting); 9] = [
    ("x", Setting::X),
    ("y", Setting::Y),
    ("z", Setting::Z),
    ("visible", Setting::Visible),
    ("transparent", Setting::Transparent),
    ("screen", Setting::Screen),
    ("timeout", Setting::Timeout),
    ("screen_order", Setting::ScreenOrder),
    ("screen_seconds", Setting::ScreenSeconds),
];
const OTHER_KEYS: [&str; 5] = ["width", "height", "bound", "buttons", "created"];

impl Handle<PutLayer> for Invocation<'_> {
    async fn handle(&mut self, call: PutLayer) -> Result<OwnedObjectPath, CallError> {
        let changes = changes(&call.settings, self.call.sender())?;
        let commands = Command::parse_batch(&call.commands)?;
        let user = self.user().await?;
        let Display { scene, fonts, .. } = &mut self.service.display;
        let outcome = scene.put_layer(user, &call.name, changes, &commands, fonts, self.now);
        outcome.map_err(name_the_entry)?;
        Ok(paths::layer_object(&call.name)?)
    }
}

fn changes(settings: &Entry, connection: &str) -> Result<Vec<LayerChange>, CallerError> {
    let keys = [&PROPERTY_KEYS.map(|(key, _)| key)[..], &OTHER_KEYS].concat();
    settings.refuse_unknown("setting", &keys)?;
    let mut changes = Vec::new();
    for (key, setting) in PROPERTY_KEYS {
        if settings.get(key).is_some() {
            changes.push(layer_change(setting, settings, key)?);
        }
    }
    changes.extend(settings.length("width")?.map(LayerChange::Width));
    changes.extend(settings.length("height")?.map(LayerChange::Height));
    let created = settings.integer_in("created", 0..=i64::MAX)?;
    changes.extend(created.map(LayerChange::Created));
    match settings.flag("bound")? {
        Some(true) => changes.push(LayerChange::Bind(connection.into())),
        Some(false) => changes.push(LayerChange::Unbind),
        None => {}
    }
    if let Some(names) = settings.words("buttons")? {
        let buttons = parse_buttons(names)?;
        changes.push(LayerChange::TakeButtons(connection.into(), buttons));
    }
    Ok(changes)
}
