//! Making the layer and the backlight match a view.

use crate::ctl::client::Client;
use crate::dbus::interfaces::{display, layer};
use crate::lcdproc::{Presence, View};
use crate::program::ProgramError;
use crate::request::Entry;

/// How the layer is set.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Look {
    Hidden,
    /// Only a layer that shows gets the buttons, so this one shows and has nothing on it.
    SeeThrough,
    Opaque,
}

/// Remembers what the daemon has been told, so that only changes are sent.
#[derive(Default)]
pub struct Presenter {
    look: Option<Look>,
    /// The brightness to return to, while a client has the backlight off.
    brightness_before: Option<i32>,
}

impl Presenter {
    /// After a failure it assumes nothing of the layer, which may be made anew.
    pub fn show(&mut self, client: &Client, view: &View) -> Result<(), ProgramError> {
        let look_before = self.look.take();
        let (look, entries) = match &view.presence {
            Presence::Absent => (Look::Hidden, Vec::new()),
            Presence::Listening => (Look::SeeThrough, vec![Entry::new("clear")]),
            Presence::Showing(grid) => (Look::Opaque, grid.entries()),
        };
        if !entries.is_empty() {
            client.draw(&entries)?;
        }
        if look_before != Some(look) {
            set_look(client, look)?;
        }
        self.set_backlight(client, view.is_dark)?;
        self.look = Some(look);
        Ok(())
    }

    /// For a new daemon, on which the layer has been made anew.
    pub fn forget_the_layer(&mut self) {
        self.look = None;
    }

    /// For the end. A daemon that has gone has no backlight to restore.
    pub fn restore_backlight(&mut self, client: &Client) {
        let _ = self.set_backlight(client, false);
    }

    /// Leaves the backlight to its owner unless a client wants it off.
    fn set_backlight(&mut self, client: &Client, is_dark: bool) -> Result<(), ProgramError> {
        match (is_dark, self.brightness_before) {
            (true, None) => {
                let brightness = client.display()?.backlight;
                client.set(display::Setting::Backlight, 0)?;
                self.brightness_before = Some(brightness);
            }
            (false, Some(brightness)) => {
                client.set(display::Setting::Backlight, brightness)?;
                self.brightness_before = None;
            }
            _ => {}
        }
        Ok(())
    }
}

fn set_look(client: &Client, look: Look) -> Result<(), ProgramError> {
    let name = client.layer.as_deref().unwrap_or_default();
    let is_transparent = look != Look::Opaque;
    let is_visible = look != Look::Hidden;
    client.set_on_layer(name, layer::Setting::Transparent, Some(is_transparent))?;
    client.set_on_layer(name, layer::Setting::Visible, Some(is_visible))
}
