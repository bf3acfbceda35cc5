//! What `check` and the daemon both look at before they trust a map.

use std::path::Path;

use crate::backlight;
use crate::config::Config;
use crate::gpio::Host;
use crate::text::Fonts;

/// Logs a config's warnings, and finds its fonts. `host` is `None` for a simulated panel.
pub fn review(config: &Config, host: Option<&dyn Host>) -> Fonts {
    let obstacles = host
        .map(|host| backlight::obstacles(host, Path::new(backlight::SYSFS), config))
        .unwrap_or_default();
    let obstacles = obstacles
        .iter()
        .map(|obstacle| obstacle.in_file(&config.file));
    config
        .warnings()
        .into_iter()
        .chain(obstacles)
        .for_each(|warning| tracing::warn!("{warning}"));
    Fonts::new(&config.font_folders, config.unifont.clone())
}
