//! `ks0108ctl layer`.

use crate::dbus::interfaces::display::CreateLayer;
use serde_json::json;

use super::Run;
use crate::ctl::arguments::{Area, Report};
use crate::ctl::blueprint::{Blueprint, Settings};
use crate::ctl::client::Client;
use crate::ctl::input;
use crate::dbus::interfaces::layer::{Properties, Remove, Setting};
use crate::dbus::paths;
use crate::program::{self, ProgramError};
use crate::wording::{escaped, quoted};

/// Create, list, change and remove layers
#[derive(clap::Subcommand)]
pub enum Layer {
    /// Make a layer; one of that name keeps its picture, and takes the new place
    Create {
        #[arg(value_parser = input::text())]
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
    List(Report),
    /// Change a layer
    Set {
        #[arg(value_parser = input::text())]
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
        /// In dots; the picture stays at the top left
        #[arg(long)]
        width: Option<i32>,
        /// In dots
        #[arg(long)]
        height: Option<i32>,
        #[command(flatten)]
        settings: Settings,
    },
    /// Remove a layer
    Remove {
        #[arg(value_parser = input::text())]
        name: String,
    },
}

impl Run for Layer {
    fn run(self, client: &mut Client) -> Result<(), ProgramError> {
        match self {
            Self::List(report) => {
                let layers = client.layers()?;
                return report.output(layers.iter().map(object).collect(), table(&layers));
            }
            Self::Create {
                name,
                area,
                z,
                settings,
            } => {
                settings.check()?;
                Blueprint::new(name, &area, z, settings).build(client)?;
            }
            Self::Set {
                name,
                x,
                y,
                z,
                width,
                height,
                settings,
            } => {
                settings.check()?;
                let old = client.layer(&name)?;
                if settings == Settings::default() && [x, y, z, width, height] == [None; 5] {
                    program::warn(
                        "No option is given, so nothing changes. See: ks0108ctl layer set --help",
                    );
                }
                if width.or(height).is_some() {
                    client.ask(CreateLayer {
                        name: old.name,
                        x: x.unwrap_or(old.x),
                        y: y.unwrap_or(old.y),
                        width: width.unwrap_or(old.width),
                        height: height.unwrap_or(old.height),
                        z: z.unwrap_or(old.z),
                    })?;
                }
                settings.apply(client, &name)?;
                for (setting, value) in [(Setting::X, x), (Setting::Y, y), (Setting::Z, z)] {
                    client.set_on_layer(&name, setting, value)?;
                }
            }
            Self::Remove { name } => client.call(&paths::of_layer(&name), Remove {})?,
        }
        client.sync()
    }
}

fn object(layer: &Properties) -> serde_json::Value {
    json!({
        "name": layer.name,
        "owner": layer.owner,
        "x": layer.x,
        "y": layer.y,
        "z": layer.z,
        "width": layer.width,
        "height": layer.height,
        "visible": layer.visible,
        "transparent": layer.transparent,
        "screen": layer.screen,
        "timeout": layer.timeout,
    })
}

fn table(layers: &[Properties]) -> String {
    let heading = format!(
        "{:<16} {:>4} {:>4} WIDTH HEIGHT {:>4} OWNER\n",
        "NAME", "X", "Y", "Z"
    );
    [heading]
        .into_iter()
        .chain(layers.iter().map(row))
        .collect()
}

fn row(layer: &Properties) -> String {
    let Properties {
        x,
        y,
        z,
        width,
        height,
        owner,
        ..
    } = layer;
    let name = escaped(&layer.name);
    let notes = [
        (!layer.visible).then(|| "hidden".into()),
        layer.transparent.then(|| "transparent".into()),
        (!layer.screen.is_empty()).then(|| format!("screen {}", quoted(&layer.screen))),
        (layer.timeout > 0).then(|| format!("timeout {} s", layer.timeout)),
    ];
    let notes = notes.into_iter().flatten().collect::<Vec<_>>().join(", ");
    let row = format!("{name:<16} {x:>4} {y:>4} {width:>5} {height:>6} {z:>4} {owner:>5}  {notes}");
    format!("{}\n", row.trim_end())
}
