//! Making a layer with its settings, so that it never shows without them.

use clap::builder::BoolishValueParser;

use super::arguments::Area;
use super::client::Client;
use super::input;
use crate::dbus::interfaces::display::CreateLayer;
use crate::dbus::interfaces::layer::{Bind, Setting};
use crate::dbus::interfaces::{display, layer};
use crate::dbus::paths;
use crate::program::ProgramError;
use crate::request::check_name;

/// A layer's settings. Those that are not given stay as they are.
#[derive(clap::Args, Clone, Default, PartialEq, Eq)]
pub struct Settings {
    /// Show or hide it
    #[arg(long, value_name = "yes|no", num_args = 0..=1, default_missing_value = "yes")]
    #[arg(value_parser = BoolishValueParser::new(), hide_possible_values = true)]
    visible: Option<bool>,
    /// Let what lies beneath show through its off dots
    #[arg(long, value_name = "yes|no", num_args = 0..=1, default_missing_value = "yes")]
    #[arg(value_parser = BoolishValueParser::new(), hide_possible_values = true)]
    transparent: Option<bool>,
    /// Show it only on this screen; "" is on all
    #[arg(long, value_parser = input::text())]
    screen: Option<String>,
    /// Remove it after this long without drawing, such as 60 or 10m; 0 is never
    #[arg(long, value_name = "SECONDS", value_parser = super::arguments::seconds::parse_positive)]
    timeout: Option<i32>,
}

impl Settings {
    /// Call this before anything else, so that a wrong command changes nothing.
    pub fn check(&self) -> Result<(), ProgramError> {
        Ok(check_name(self.screen.as_deref().unwrap_or_default())?)
    }

    /// Writes those that are given.
    pub fn apply(&self, client: &Client, layer: &str) -> Result<(), ProgramError> {
        client.set_on_layer(layer, Setting::Screen, self.screen.as_deref())?;
        client.set_on_layer(layer, Setting::Visible, self.visible)?;
        client.set_on_layer(layer, Setting::Transparent, self.transparent)?;
        client.set_on_layer(layer, Setting::Timeout, self.timeout)
    }

    fn may_uncover(&self) -> bool {
        self.visible == Some(false) || self.transparent == Some(true) || self.screen.is_some()
    }
}

/// All that it takes to make a layer.
#[derive(Clone)]
pub struct Blueprint {
    pub name: String,
    x: i32,
    y: i32,
    z: i32,
    /// `None` is that of the display.
    size: Option<(i32, i32)>,
    settings: Settings,
    is_bound: bool,
    pub takes_buttons: bool,
}

impl Blueprint {
    /// A layer that stays until it is removed.
    pub fn new(name: String, area: &Area, z: i32, settings: Settings) -> Self {
        Self {
            name,
            x: area.corner.x,
            y: area.corner.y,
            z,
            size: Some((area.width, area.height)),
            settings,
            is_bound: false,
            takes_buttons: false,
        }
    }

    /// A layer as large as the display, which goes when this program does.
    pub fn own(program: &str, z: i32, screen: Option<String>) -> Self {
        let name = format!("{program}-{}", std::process::id());
        Self {
            name,
            x: 0,
            y: 0,
            z,
            size: None,
            settings: Settings {
                screen,
                ..Settings::default()
            },
            is_bound: true,
            takes_buttons: false,
        }
    }

    /// The layer of this name, as it is now.
    pub fn of(client: &Client, name: &str) -> Result<Self, ProgramError> {
        let layer = client.layer(name)?;
        let settings = Settings {
            visible: Some(layer.visible),
            transparent: Some(layer.transparent),
            screen: Some(layer.screen),
            timeout: Some(layer.timeout),
        };
        Ok(Self {
            name: layer.name,
            x: layer.x,
            y: layer.y,
            z: layer.z,
            size: Some((layer.width, layer.height)),
            settings,
            is_bound: false,
            takes_buttons: false,
        })
    }

    /// The same layer, which is made without ever covering the picture.
    pub fn hidden(mut self) -> Self {
        self.settings.visible = Some(false);
        self
    }

    /// The same layer, which a [`Session`](super::session::Session) makes take the buttons.
    pub fn taking_buttons(self) -> Self {
        Self {
            takes_buttons: true,
            ..self
        }
    }

    /// One that was saved across a restart stays as it is.
    pub fn build_if_missing(&self, client: &Client) -> Result<(), ProgramError> {
        if !self.is_bound && self.exists(client)? {
            Ok(())
        } else {
            self.build(client)
        }
    }

    /// A layer of this name keeps its picture, and takes the new place and settings.
    pub fn build(&self, client: &Client) -> Result<(), ProgramError> {
        let (width, height) = match self.size {
            Some(size) => size,
            None => client
                .display()
                .map(|display| (display.width, display.height))?,
        };
        // A new layer is opaque and shown. If its settings change that, it waits above the glass
        // meanwhile.
        let waits = self.settings.may_uncover() && !self.exists(client)?;
        client.ask(CreateLayer {
            name: self.name.clone(),
            x: self.x,
            y: if waits {
                height.saturating_neg()
            } else {
                self.y
            },
            width,
            height,
            z: self.z,
        })?;
        if self.is_bound {
            client.call(&paths::of_layer(&self.name), Bind {})?;
        }
        self.settings.apply(client, &self.name)?;
        client.set_on_layer(&self.name, Setting::Y, waits.then_some(self.y))
    }

    /// Resizes a layer that is meant to be as large as the display. It stays where someone may have
    /// moved it.
    pub fn follow_the_display(&self, client: &Client) -> Result<(), ProgramError> {
        if self.size.is_some() {
            return Ok(());
        }
        let display::Properties { width, height, .. } = client.display()?;
        let layer = client.layer(&self.name)?;
        if (layer.width, layer.height) != (width, height) {
            let layer::Properties { name, x, y, z, .. } = layer;
            client.ask(CreateLayer {
                name,
                x,
                y,
                width,
                height,
                z,
            })?;
        }
        Ok(())
    }

    fn exists(&self, client: &Client) -> Result<bool, ProgramError> {
        Ok(client.layers()?.iter().any(|layer| layer.name == self.name))
    }
}
