//! `ks0108ctl layer`.

use std::collections::HashMap;

use clap::builder::BoolishValueParser;
use clap::{Args, Subcommand};
use zbus::{DeserializeDict, OwnedObjectPath, Type};

use super::client::Client;
use super::drawing::Area;
use super::text;
use crate::dbus::paths::{
    ROOT, {self},
};
use crate::dbus::schema::{LAYER_NAME, OBJECT_MANAGER, PROPERTIES_NAME};
use crate::program::{
    Exit, ProgramError, {self},
};
use crate::wording::{escaped, quoted};

#[derive(Subcommand)]
pub enum Layer {
    /// Make a layer; one of that name keeps its picture, and takes the new place
    Create {
        #[arg(value_parser = text())]
        name: String,
        #[command(flatten)]
        area: Area,
        /// Higher layers cover lower ones
        #[arg(long, short, default_value_t = 0)]
        z: i32,
        #[command(flatten)]
        settings: Settings,
    },
    /// List the layers, by falling z and then by name
    List,
    /// Change a layer
    Set {
        #[arg(value_parser = text())]
        name: String,
        /// Its left edge
        #[arg(long, short)]
        x: Option<i32>,
        /// Its top edge
        #[arg(long, short)]
        y: Option<i32>,
        /// Higher layers cover lower ones
        #[arg(long, short)]
        z: Option<i32>,
        #[command(flatten)]
        settings: Settings,
    },
    /// Remove a layer
    Remove {
        #[arg(value_parser = text())]
        name: String,
    },
}

#[derive(Args, Clone, Default)]
pub struct Settings {
    /// Show or hide it
    #[arg(long, value_name = "yes|no", num_args = 0..=1, default_missing_value = "yes", value_parser = BoolishValueParser::new(), hide_possible_values = true)]
    visible: Option<bool>,
    /// Let what lies beneath show through its off dots
    #[arg(long, value_name = "yes|no", num_args = 0..=1, default_missing_value = "yes", value_parser = BoolishValueParser::new(), hide_possible_values = true)]
    transparent: Option<bool>,
    /// Show it only on this screen; "" is on all
    #[arg(long, value_parser = text())]
    screen: Option<String>,
    /// Remove it after this long without drawing; 0 is never
    #[arg(long, value_name = "SECONDS", value_parser = clap::value_parser!(i32).range(0..))]
    timeout: Option<i32>,
}

/// The properties of either interface of a layer; `Canvas1` has none.
#[derive(DeserializeDict, Type)]
#[zbus(signature = "a{sv}", rename_all = "PascalCase")]
pub struct Listed {
    name: Option<String>,
    owner: Option<i32>,
    x: Option<i32>,
    y: Option<i32>,
    z: Option<i32>,
    width: Option<i32>,
    height: Option<i32>,
    visible: Option<bool>,
    transparent: Option<bool>,
    screen: Option<String>,
    timeout: Option<i32>,
}

impl Layer {
    pub fn run(self, client: &Client) -> Result<(), ProgramError> {
        match self {
            Self::List => return program::output(table(list(client)?)),
            Self::Create { name, area: Area { corner, width, height }, z, settings } => {
                settings.check()?;
                let is_new = !exists(client, &name)?;
                let size = Some((width, height));
                Blueprint { name, x: corner.x, y: corner.y, z, size, settings, is_bound: false }
                    .build(client, is_new)?;
            }
            Self::Set { name, x, y, z, settings } => {
                settings.check()?;
                settings.apply(client, &name)?;
                for (property, value) in [("X", x), ("Y", y), ("Z", z)] {
                    value.map_or(Ok(()), |value| client.set_on_layer(&name, property, value))?;
                }
            }
            Self::Remove { name } => client.call(&paths::of_layer(&name), LAYER_NAME, "Remove", &())?,
        }
        client.sync()
    }
}

impl Settings {
    /// Before the first call, so that a wrong command changes nothing.
    fn check(&self) -> Result<(), ProgramError> {
        crate::request::check_name(self.screen.as_deref().unwrap_or_default())
            .map_err(|refusal| Exit::BadData.because(refusal.message))
    }

    fn may_uncover(&self) -> bool {
        self.visible == Some(false) || self.transparent == Some(true) || self.screen.is_some()
    }

    fn apply(self, client: &Client, layer: &str) -> Result<(), ProgramError> {
        self.screen.map_or(Ok(()), |screen| client.set_on_layer(layer, "Screen", screen))?;
        self.visible.map_or(Ok(()), |visible| client.set_on_layer(layer, "Visible", visible))?;
        self.transparent.map_or(Ok(()), |transparent| client.set_on_layer(layer, "Transparent", transparent))?;
        self.timeout.map_or(Ok(()), |timeout| client.set_on_layer(layer, "Timeout", timeout))
    }
}

/// All that it takes to make a layer.
pub struct Blueprint {
    pub name: String,
    x: i32,
    y: i32,
    z: i32,
    /// `None` is that of the display.
    size: Option<(i32, i32)>,
    settings: Settings,
    is_bound: bool,
}

impl Blueprint {
    /// A layer as large as the display, which goes when this program does.
    pub fn own(program: &str, z: i32, screen: Option<String>) -> Self {
        let name = format!("{program}-{}", std::process::id());
        Self { name, x: 0, y: 0, z, size: None, settings: Settings { screen, ..Settings::default() }, is_bound: true }
    }

    /// The layer of this name, as it is now.
    pub fn of(client: &Client, name: &str) -> Result<Self, ProgramError> {
        let layer: Listed = client.call(&paths::of_layer(name), PROPERTIES_NAME, "GetAll", &LAYER_NAME)?;
        let Listed { visible, transparent, screen, timeout, .. } = layer;
        let [x, y, z] = [layer.x, layer.y, layer.z].map(Option::unwrap_or_default);
        let settings = Settings { visible, transparent, screen, timeout };
        Ok(Self { name: name.into(), x, y, z, size: layer.width.zip(layer.height), settings, is_bound: false })
    }

    /// One that was saved across a restart stays as it is.
    pub fn build_if_missing(&self, client: &Client) -> Result<(), ProgramError> {
        if !self.is_bound && exists(client, &self.name)? { Ok(()) } else { self.build(client, true) }
    }

    fn build(&self, client: &Client, is_new: bool) -> Result<(), ProgramError> {
        let (width, height) = match self.size {
            Some(size) => size,
            None => (client.get("Width")?, client.get("Height")?),
        };
        // A new layer is opaque and shown. If its settings change that, it waits above the glass meanwhile.
        let waits = is_new && self.settings.may_uncover();
        let first_y = if waits { height.saturating_neg() } else { self.y };
        client.display::<OwnedObjectPath>("CreateLayer", &(&self.name, self.x, first_y, width, height, self.z))?;
        if self.is_bound {
            client.call::<()>(&paths::of_layer(&self.name), LAYER_NAME, "Bind", &())?;
        }
        self.settings.clone().apply(client, &self.name)?;
        if waits { client.set_on_layer(&self.name, "Y", self.y) } else { Ok(()) }
    }
}

fn exists(client: &Client, name: &str) -> Result<bool, ProgramError> {
    Ok(list(client)?.iter().any(|layer| layer.name.as_deref() == Some(name)))
}

pub fn list(client: &Client) -> Result<Vec<Listed>, ProgramError> {
    let objects: HashMap<OwnedObjectPath, HashMap<String, Listed>> =
        client.call(ROOT, OBJECT_MANAGER.name, "GetManagedObjects", &())?;
    let mut layers: Vec<Listed> =
        objects.into_values().filter_map(|mut interfaces| interfaces.remove(LAYER_NAME)).collect();
    layers.sort_by(|one, other| other.z.cmp(&one.z).then_with(|| one.name.cmp(&other.name)));
    Ok(layers)
}

fn table(layers: Vec<Listed>) -> String {
    let row = |layer: Listed| {
        let notes = [
            (layer.visible == Some(false)).then(|| "hidden".into()),
            (layer.transparent == Some(true)).then(|| "transparent".into()),
            layer.screen.filter(|screen| !screen.is_empty()).map(|screen| format!("screen {}", quoted(&screen))),
            layer.timeout.filter(|&seconds| seconds > 0).map(|seconds| format!("timeout {seconds} s")),
        ];
        let [x, y, width, height, z, owner] =
            [layer.x, layer.y, layer.width, layer.height, layer.z, layer.owner].map(Option::unwrap_or_default);
        let (name, notes) =
            (escaped(&layer.name.unwrap_or_default()), notes.into_iter().flatten().collect::<Vec<_>>().join(", "));
        format!("{name:<16} {x:>4} {y:>4} {width:>5} {height:>6} {z:>4} {owner:>5}  {notes}").trim_end().to_owned()
            + "\n"
    };
    let heading = format!("{:<16} {:>4} {:>4} WIDTH HEIGHT {:>4} OWNER\n", "NAME", "X", "Y", "Z");
    [heading].into_iter().chain(layers.into_iter().map(row)).collect()
}
