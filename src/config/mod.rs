//! TOML in, a validated description of one panel out. `docs/config.md` is the reference.

mod backlight;
mod buttons;
mod controllers;
mod geometry;
pub(crate) mod header;
mod keys;
mod loader;
mod model;
mod pattern;
mod pins;
mod place;
mod refresh;
mod select;
mod signal;
#[cfg(test)]
mod tests;
mod warnings;

use std::path::{Path, PathBuf};
use std::time::Duration;

pub(crate) use backlight::{BacklightConfig, PwmConfig, PwmOutput};
pub(crate) use buttons::ButtonsConfig;
pub(crate) use controllers::{ControllerArea, Controllers, MAX_CONTROLLERS, SIDE};
pub(crate) use model::{Model, Terminal};
pub(crate) use pattern::SelectLevels;
pub(crate) use pins::MappedPin;
pub(crate) use place::{LineAddress, LineId};
pub(crate) use refresh::RefreshInterval;
pub use select::ChipSelects;
pub use signal::PanelSignal;

use crate::program::{Exit, ProgramError, files};
pub(crate) use crate::settings::ConfigDiagnostic;
use crate::{settings, wording};

/// The pin map that is read when none is named.
pub(crate) const DEFAULT_PATH: &str = "/etc/ks0108d/config.toml";
/// Where the package puts the pin map of each known module.
pub(crate) const EXAMPLES: &str = "/usr/share/ks0108d/config";
const MAX_FILE_BYTES: u64 = 64 * 1024;

/// One panel and its wiring. As loaded, it has every line that the driver needs.
#[derive(Clone, Debug, PartialEq)]
pub struct Config {
    /// The file's name, as messages show it.
    pub file: String,
    /// Gives the connector, and the chip selects unless the pin map has its own.
    pub model: &'static Model,
    /// Also says how many controllers there are, and how they are arranged.
    pub selects: ChipSelects,
    /// In dots, before rotation. It ends within the last column of controllers.
    pub glass_width: usize,
    /// How the picture is turned on the glass.
    pub rotation: PanelRotation,
    /// Left and right change places, after the rotation.
    pub mirror: bool,
    /// Whether the start line may be moved. Some clones ignore it.
    pub hardware_scroll: bool,
    /// Whether the panel may be read. If so, R/W is among the pins.
    pub read_back: bool,
    /// Whether a splash shows until the first drawing call.
    pub splash: bool,
    /// Whether the panel goes dark when the daemon stops, or keeps its picture.
    pub clear_on_stop: bool,
    /// `None` is the chip of the Pi's header.
    pub chip: Option<String>,
    /// Never [`UapiChoice::V1`] together with `read_back`.
    pub api: UapiChoice,
    /// The GPIO lines, sorted by signal.
    pub pins: Vec<MappedPin>,
    /// The least time between two transfers to one controller.
    pub busy_wait: Duration,
    /// How long E stays high, and low.
    pub enable_pulse: Duration,
    /// The most frames to send in a second, from 1 to 1,000.
    pub max_fps: u32,
    /// How often everything is sent again.
    pub refresh: RefreshInterval,
    /// Has defaults even if no light is wired.
    pub backlight: BacklightConfig,
    /// Has defaults even if no button is wired.
    pub buttons: ButtonsConfig,
    /// How long each screen shows. `None` if they do not rotate.
    pub screen_interval: Option<Duration>,
    /// Absolute paths, which need not exist.
    pub font_folders: Vec<PathBuf>,
    /// The path of `unifont.hex`, which need not exist.
    pub unifont: PathBuf,
}

/// How far the picture is turned, clockwise, on the glass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PanelRotation {
    /// As the module's maker meant it.
    None,
    /// By 90°, so that width and height change places.
    Quarter,
    /// Upside down.
    Half,
    /// By 270°, so that width and height change places.
    ThreeQuarters,
}

/// Which version of the kernel's GPIO interface to speak.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UapiChoice {
    /// Version 1 if the kernel has it and nothing is read back, and else version 2.
    Auto,
    /// Version 1, or fail.
    V1,
    /// Version 2, or fail.
    V2,
}

impl Config {
    /// As [`Config::parse`], from a file. No hardware is looked at.
    pub fn load(path: &Path) -> Result<Self, ProgramError> {
        let file = wording::path(path);
        let bytes = files::read(path, MAX_FILE_BYTES).map_err(|error| {
            Exit::Config.because(format!(
                "{file}: cannot read the pin map: {error}.\nStart from one of the pin maps in \
                 {EXAMPLES} (config/ in the source), and name it with --config.\nTo try ks0108d \
                 without a panel, run: ks0108d --simulate"
            ))
        })?;
        Self::parse(&file, &bytes)
    }

    /// Reports every mistake in the file, not only the first.
    pub fn parse(file: &str, bytes: &[u8]) -> Result<Self, ProgramError> {
        loader::load(file, &settings::decode(bytes))
            .map_err(|diagnostics| Exit::Config.because(settings::describe(file, diagnostics)))
    }

    /// What `--simulate` shows when it is given no map.
    pub fn built_in() -> Result<Self, ProgramError> {
        Self::parse(
            "sg12864c.toml",
            include_bytes!("../../config/sg12864c.toml"),
        )
    }

    /// The width and height that callers draw on.
    pub fn size(&self) -> (i64, i64) {
        let (across, down) = (self.glass_width as i64, self.glass_height() as i64);
        match self.rotation {
            PanelRotation::None | PanelRotation::Half => (across, down),
            PanelRotation::Quarter | PanelRotation::ThreeQuarters => (down, across),
        }
    }

    /// In dots, before rotation.
    pub(crate) fn glass_height(&self) -> usize {
        SIDE * self.selects.rows()
    }

    /// The dots that a controller drives, before rotation. Columns that are not wired are left out.
    pub(crate) fn area_of(&self, controller: usize) -> ControllerArea {
        let columns = self.selects.columns();
        let (x, y) = (controller % columns * SIDE, controller / columns * SIDE);
        let width = SIDE.min(self.glass_width - x);
        ControllerArea { x, y, width }
    }

    /// `None` if no GPIO line drives the signal.
    pub fn pin(&self, signal: PanelSignal) -> Option<&MappedPin> {
        self.pins.iter().find(|pin| pin.signal == signal)
    }

    /// Whether any wire goes to a Pi's header.
    pub(crate) fn is_for_a_pi(&self) -> bool {
        self.pins.iter().any(|pin| pin.gpio.is_some())
    }

    /// Choices that are allowed, but have a consequence.
    pub fn warnings(&self) -> Vec<String> {
        warnings::of(self)
            .iter()
            .map(|warning| warning.in_file(&self.file))
            .collect()
    }

    /// One message for all of `diagnostics`, in the order of the file's lines.
    pub(crate) fn describe(&self, diagnostics: Vec<ConfigDiagnostic>) -> String {
        settings::describe(&self.file, diagnostics)
    }
}
