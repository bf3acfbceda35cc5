//! Telling a person why a drawing that has succeeded does not show.

use super::link::Link;
use crate::dbus::interfaces::{display, layer};
use crate::program::warn;
use crate::raster::Rect;
use crate::wording::quoted;

/// Warns if one layer hides the whole base canvas, as a dashboard's does.
pub async fn warn_if_covered(link: &Link) {
    let (Ok(display), Ok(layers)) = (link.display().await, link.layers().await) else {
        return;
    };
    if let Some(layer) = layers.iter().find(|layer| covers(layer, &display)) {
        warn(format!(
            "This does not show, because the layer {} covers the whole panel.\nStop the program \
             that made it, draw on a layer above it (`ks0108ctl layer create`), or use `ks0108ctl \
             notify`.",
            quoted(&layer.name)
        ));
    }
}

fn covers(layer: &layer::Properties, display: &display::Properties) -> bool {
    let panel = Rect::new(0, 0, display.width.into(), display.height.into());
    let (width, height) = (layer.width.into(), layer.height.into());
    let area = Rect::new(layer.x.into(), layer.y.into(), width, height);
    let shows = layer.screen.is_empty() || layer.screen == display.current_screen;
    shows && layer.visible && !layer.transparent && area.within(panel) == panel
}
