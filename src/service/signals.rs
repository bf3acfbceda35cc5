//! Signals, found by comparing the scene with what listeners were last told. No change can be forgotten.

use zbus::Connection;

use super::Display;
use super::properties::{
    DisplayInfo, Values, {self},
};
use crate::dbus::paths::{
    ROOT, {self},
};
use crate::dbus::schema::{CANVAS_NAME, DISPLAY_NAME, LAYER_NAME, OBJECT_MANAGER, PROPERTIES_NAME};
use crate::panel::Ticket;
use crate::scene::LayerInfo;

const EVERYONE: Option<&str> = None;

pub struct Announced {
    display: DisplayInfo,
    layers: Vec<LayerInfo>,
    /// The oldest and the newest request with a picture that has not been announced.
    pictures: Option<(Ticket, Ticket)>,
}

impl Announced {
    pub fn of(display: &Display) -> Self {
        Self { display: DisplayInfo::of(display), layers: display.scene.layers().cloned().collect(), pictures: None }
    }

    pub fn picture_changed(&mut self, ticket: Ticket) {
        self.pictures.get_or_insert((ticket, ticket)).1 = ticket;
    }

    /// `FrameChanged` follows the panel's progress, so it comes at most `max_fps` times a second.
    pub async fn catch_up(&mut self, display: &Display, done: Ticket, connection: &Connection) -> zbus::Result<()> {
        if !display.scene.layers().eq(&self.layers) {
            let before = std::mem::replace(&mut self.layers, display.scene.layers().cloned().collect());
            announce_layers(&before, &self.layers, connection).await?;
        }
        let before = std::mem::replace(&mut self.display, DisplayInfo::of(display));
        if before != self.display {
            announce_values(ROOT, DISPLAY_NAME, &before.values(), self.display.values(), connection).await?;
        }
        if let Some((_, newest)) = self.pictures.filter(|&(oldest, _)| oldest <= done) {
            self.pictures = (newest > done).then_some((done + 1, newest));
            connection.emit_signal(EVERYONE, ROOT, DISPLAY_NAME, "FrameChanged", &()).await?;
        }
        Ok(())
    }
}

async fn announce_layers(before: &[LayerInfo], after: &[LayerInfo], connection: &Connection) -> zbus::Result<()> {
    // Both lists are in order of creation, so one pass pairs them.
    let mut after = after.iter().peekable();
    for old in before {
        match after.next_if(|new| new.name == old.name) {
            Some(new) if new == old => {}
            Some(new) => {
                announce_values(
                    &paths::of_layer(&new.name),
                    LAYER_NAME,
                    &properties::of_layer(old),
                    properties::of_layer(new),
                    connection,
                )
                .await?
            }
            None => {
                let body = (paths::layer_object(&old.name)?, vec![CANVAS_NAME, LAYER_NAME]);
                connection.emit_signal(EVERYONE, ROOT, OBJECT_MANAGER.name, "InterfacesRemoved", &body).await?;
            }
        }
    }
    for new in after {
        let body = (paths::layer_object(&new.name)?, properties::interfaces_of_layer(new));
        connection.emit_signal(EVERYONE, ROOT, OBJECT_MANAGER.name, "InterfacesAdded", &body).await?;
    }
    Ok(())
}

async fn announce_values(
    path: &str,
    interface: &str,
    before: &Values,
    mut after: Values,
    connection: &Connection,
) -> zbus::Result<()> {
    after.retain(|name, value| before.get(name) != Some(value));
    connection
        .emit_signal(EVERYONE, path, PROPERTIES_NAME, "PropertiesChanged", &(interface, after, Vec::<&str>::new()))
        .await
}
