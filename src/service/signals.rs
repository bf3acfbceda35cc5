//! Signals, found by comparing the scene with what listeners were last told. No change can be
//! forgotten.

use std::collections::HashMap;

use zbus::Connection;

use super::Display;
use super::display::{layer_interfaces, layer_values};
use crate::buttons::Button;
use crate::dbus::interfaces::object_manager::{InterfacesAdded, InterfacesRemoved};
use crate::dbus::interfaces::properties::PropertiesChanged;
use crate::dbus::interfaces::{display, layer};
use crate::dbus::paths::{self, ROOT};
use crate::dbus::{Signal, Values};
use crate::panel::{Progress, Ticket};
use crate::scene::{LayerInfo, Scene};

/// What listeners know.
pub struct Announcer {
    display: display::Properties,
    layers: Vec<LayerInfo>,
    /// The oldest and the newest request with a picture that has not been announced.
    pictures: Option<(Ticket, Ticket)>,
}

impl Announcer {
    /// Takes the present state as known.
    pub fn of(display: &Display) -> Self {
        Self {
            display: display.properties(),
            layers: display.scene.layers().cloned().collect(),
            pictures: None,
        }
    }

    /// Notes that the request `ticket` brings another picture.
    pub fn picture_changed(&mut self, ticket: Ticket) {
        let oldest = self.pictures.map_or(ticket, |(oldest, _)| oldest);
        self.pictures = Some((oldest, ticket));
    }

    /// Tells of layers that came, changed or went, and of the display's properties.
    pub async fn follow_scene(
        &mut self,
        display: &Display,
        connection: &Connection,
    ) -> zbus::Result<()> {
        if !display.scene.layers().eq(&self.layers) {
            let layers: Vec<LayerInfo> = display.scene.layers().cloned().collect();
            announce_layers(&self.layers, &layers, connection).await?;
            self.layers = layers;
        }
        self.follow_properties(display, connection).await
    }

    /// Tells of the panel's health and its frames. So `FrameChanged` comes at most `max_fps` times
    /// a second.
    pub async fn follow_panel(
        &mut self,
        display: &Display,
        progress: &Progress,
        connection: &Connection,
    ) -> zbus::Result<()> {
        if self.display.healthy != progress.fault.is_none() {
            self.follow_properties(display, connection).await?;
        }
        let done = progress.done;
        if let Some((_, newest)) = self.pictures.filter(|&(oldest, _)| oldest <= done) {
            self.pictures = (newest > done).then_some((done + 1, newest));
            emit(connection, ROOT, display::FrameChanged {}).await?;
        }
        Ok(())
    }

    async fn follow_properties(
        &mut self,
        display: &Display,
        connection: &Connection,
    ) -> zbus::Result<()> {
        let properties = display.properties();
        if properties != self.display {
            let signal = changes(
                display::NAME,
                &self.display.to_values(),
                properties.to_values(),
            );
            emit(connection, ROOT, signal).await?;
            self.display = properties;
        }
        Ok(())
    }
}

/// Tells why layers and notifications have gone, which no comparison could find out.
pub async fn announce_endings(scene: &mut Scene, connection: &Connection) -> zbus::Result<()> {
    for (name, why) in scene.take_removed_layers() {
        let reason = why.name().into();
        emit(connection, ROOT, display::LayerRemoved { name, reason }).await?;
    }
    for (id, why) in scene.take_ended_notifications() {
        let reason = why.name().into();
        emit(connection, ROOT, display::NotificationEnded { id, reason }).await?;
    }
    Ok(())
}

/// Tells everyone of a press, and `layer` that it is for it.
pub async fn announce_press(
    button: Button,
    layer: Option<&str>,
    connection: &Connection,
) -> zbus::Result<()> {
    let name = || button.name().to_owned();
    if let Some(layer) = layer {
        emit(
            connection,
            &paths::of_layer(layer),
            layer::ButtonPressed { button: name() },
        )
        .await?;
    }
    emit(connection, ROOT, display::ButtonPressed { button: name() }).await
}

async fn announce_layers(
    before: &[LayerInfo],
    after: &[LayerInfo],
    connection: &Connection,
) -> zbus::Result<()> {
    let mut unpaired: HashMap<_, _> = after.iter().map(|new| (&new.name, new)).collect();
    for old in before {
        match unpaired.remove(&old.name) {
            Some(new) if new == old => {}
            Some(new) => {
                let signal = changes(layer::NAME, &layer_values(old), layer_values(new));
                if !signal.changed_properties.is_empty() {
                    emit(connection, &paths::of_layer(&new.name), signal).await?;
                }
            }
            None => {
                let object = paths::layer_object(&old.name)?;
                let interfaces = layer_interfaces(old).into_keys().collect();
                emit(connection, ROOT, InterfacesRemoved { object, interfaces }).await?;
            }
        }
    }
    for new in after.iter().filter(|new| unpaired.contains_key(&new.name)) {
        let object = paths::layer_object(&new.name)?;
        let interfaces = layer_interfaces(new);
        emit(connection, ROOT, InterfacesAdded { object, interfaces }).await?;
    }
    Ok(())
}

fn changes(interface: &str, before: &Values, mut after: Values) -> PropertiesChanged {
    after.retain(|name, value| before.get(name) != Some(value));
    PropertiesChanged {
        interface_name: interface.into(),
        changed_properties: after,
        invalidated_properties: Vec::new(),
    }
}

async fn emit<S: Signal>(connection: &Connection, path: &str, signal: S) -> zbus::Result<()> {
    const EVERYONE: Option<&str> = None;
    connection
        .emit_signal(EVERYONE, path, S::INTERFACE, S::NAME, &signal.into_body())
        .await
}
