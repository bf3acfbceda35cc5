//! `ks0108ctl layer`.

use clap::builder::BoolishValueParser;
use serde_json::json;

use super::Run;
use super::screen::ScreenTurn;
use crate::ctl::arguments::{AreaArgs, Report, seconds};
use crate::ctl::client::Client;
use crate::ctl::input;
use crate::dbus::interfaces::display::PutLayer;
use crate::dbus::interfaces::layer::{Properties, Remove};
use crate::dbus::paths;
use crate::program::{self, ProgramError};
use crate::request::Entry;
use crate::wording::{escaped, quoted};

/// Create, list, change and remove layers
#[derive(clap::Subcommand)]
pub enum Layer {
    /// Make a layer; one of that name keeps its picture, and takes the new place
    Create {
        #[arg(value_parser = input::text())]
        name: String,
        #[command(flatten)]
        area: AreaArgs,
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

/// A layer's settings. Those that are not given stay as they are.
#[derive(clap::Args)]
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
    #[command(flatten)]
    turn: ScreenTurn,
    /// Remove it after this long without drawing, such as 60 or 10m; 0 is never
    #[arg(long, value_name = "SECONDS", value_parser = seconds::parse_positive)]
    timeout: Option<i32>,
}

impl Settings {
    /// Those that are given, as `PutLayer` takes them.
    fn entry(&self) -> Entry {
        Entry::default()
            .maybe("visible", self.visible)
            .maybe("transparent", self.transparent)
            .maybe("screen", self.screen.as_deref())
            .maybe("screen_order", self.turn.screen_order)
            .maybe("screen_seconds", self.turn.screen_seconds)
            .maybe("timeout", self.timeout)
    }
}

impl Run for Layer {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        match self {
            Self::List(report) => {
                let layers = client.layers().await?;
                return report.output(layers.iter().map(object).collect(), table(&layers));
            }
            Self::Create {
                name,
                area,
                z,
                settings,
            } => {
                let entry = settings
                    .entry()
                    .with("x", area.corner.x)
                    .with("y", area.corner.y)
                    .with("z", z)
                    .with("width", area.width)
                    .with("height", area.height);
                put(client, name, entry, &settings.turn).await?;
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
                // `PutLayer` would make a layer whose name is mistyped.
                client.layer(&name).await?;
                let entry = settings
                    .entry()
                    .maybe("x", x)
                    .maybe("y", y)
                    .maybe("z", z)
                    .maybe("width", width)
                    .maybe("height", height);
                if entry.0.is_empty() {
                    program::warn(
                        "No option is given, so nothing changes. See: ks0108ctl layer set --help",
                    );
                } else {
                    put(client, name, entry, &settings.turn).await?;
                }
            }
            Self::Remove { name } => client.call(&paths::of_layer(&name), Remove {}).await?,
        }
        client.sync().await
    }
}

/// All settings take effect in one frame, or none does.
async fn put(
    client: &Client,
    name: String,
    settings: Entry,
    turn: &ScreenTurn,
) -> Result<(), ProgramError> {
    let call = PutLayer {
        name: name.clone(),
        settings,
        commands: Vec::new(),
    };
    client.ask(call).await?;
    // The layer may have its screen from an earlier command.
    let has_turn = turn.screen_order.or(turn.screen_seconds).is_some();
    if has_turn && client.layer(&name).await?.screen.is_empty() {
        turn.warn_of_no_effect();
    }
    Ok(())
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
        "screen_order": layer.screen_order,
        "screen_seconds": layer.screen_seconds,
        "timeout": layer.timeout,
        "buttons": *layer.taken_buttons,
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
        (layer.screen_order != 0).then(|| format!("order {}", layer.screen_order)),
        (layer.screen_seconds > 0).then(|| format!("shows for {} s", layer.screen_seconds)),
        (layer.timeout > 0).then(|| format!("timeout {} s", layer.timeout)),
    ];
    let notes = notes.into_iter().flatten().collect::<Vec<_>>().join(", ");
    let row = format!("{name:<16} {x:>4} {y:>4} {width:>5} {height:>6} {z:>4} {owner:>5}  {notes}");
    format!("{}\n", row.trim_end())
}
