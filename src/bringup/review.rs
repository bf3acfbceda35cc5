//! What `check` and the daemon both look at before they trust a pin map.

use std::path::Path;

use crate::backlight;
use crate::config::Config;
use crate::gpio::GpioHost;
use crate::text::Fonts;

/// Logs a pin map's warnings, and finds its fonts. `host` is `None` for a simulated panel.
pub fn review(config: &Config, host: Option<&dyn GpioHost>) -> Fonts {
    for warning in config.warnings() {
        tracing::warn!("{warning}");
    }
    if let Some(host) = host {
        for obstacle in backlight::obstacles(host, Path::new(backlight::SYSFS), config) {
            tracing::warn!("{}", obstacle.in_file(&config.file));
        }
    }
    Fonts::new(&config.font_folders, config.unifont.clone())
}
