//! `ks0108ctl test-pattern`.

use std::path::PathBuf;

use super::Run;
use crate::ctl::client::Client;
use crate::dbus::interfaces::display;
use crate::dbus::interfaces::layer::Properties as Layer;
use crate::draw::test_pattern;
use crate::program;
use crate::program::ProgramError;
use crate::raster::Rect;
use crate::request::Entry;
use crate::text::Fonts;
use crate::wording::quoted;

/// Show a picture that makes wiring faults plain
#[derive(clap::Args)]
pub struct TestPattern {}

impl Run for TestPattern {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        let (width, height) = client.size().await?;
        let picture = test_pattern(&mut Fonts::new(&[], PathBuf::new()), width, height)?;
        client.draw(&[Entry::bitmap(0, 0, &picture)]).await?;
        // That zeroes the start line, so that each row is carried by the data line it is labelled
        // with.
        client.ask(display::Refresh {}).await?;
        for obstacle in obstacles(client).await? {
            program::warn(obstacle);
        }
        client.sync().await
    }
}

/// What keeps the pattern from being seen as it was drawn. Someone who hunts a wiring fault must
/// not be misled.
async fn obstacles(client: &Client) -> Result<Vec<String>, ProgramError> {
    let display = client.display().await?;
    let settings = [
        (
            !display.power,
            "The display is switched off: ks0108ctl power on",
        ),
        (
            display.inverted,
            "The pattern is inverted: ks0108ctl invert off",
        ),
        (
            display.notifications > 0,
            "A notification hides the pattern: ks0108ctl dismiss --all",
        ),
    ];
    let mut obstacles: Vec<String> = settings
        .iter()
        .filter(|(holds, _)| *holds)
        .map(|(_, obstacle)| obstacle.to_string())
        .collect();

    let layers = client.layers().await?;
    let own = layers
        .iter()
        .find(|layer| Some(&layer.name) == client.layer.as_ref());
    let is_on_screen = |layer: &Layer| {
        layer.visible && (layer.screen.is_empty() || layer.screen == display.current_screen)
    };
    if let Some(own) = own.filter(|own| !is_on_screen(own)) {
        obstacles.push(format!(
            "The layer {} is hidden, or on another screen: see ks0108ctl layer list",
            quoted(&own.name)
        ));
    }
    let glass = Rect::new(0, 0, display.width.into(), display.height.into());
    let pattern = own.map_or(glass, area_of).within(glass);
    // A layer on another screen comes round with the rotation.
    let may_show =
        |layer: &Layer| is_on_screen(layer) || (layer.visible && !display.screens_paused);
    let is_above = |layer: &Layer| own.is_none_or(|own| layer.name != own.name && layer.z >= own.z);
    for layer in layers
        .iter()
        .filter(|layer| may_show(layer) && is_above(layer))
    {
        if !area_of(layer).within(pattern).is_empty() {
            let name = quoted(&layer.name);
            obstacles.push(format!(
                "The layer {name} lies over the pattern. Stop its program, or: ks0108ctl layer \
                 set NAME --visible no"
            ));
        }
    }
    Ok(obstacles)
}

fn area_of(layer: &Layer) -> Rect {
    let [x, y, width, height] = [layer.x, layer.y, layer.width, layer.height].map(i64::from);
    Rect::new(x, y, width, height)
}
