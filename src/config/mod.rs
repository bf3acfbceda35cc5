//! TOML in, a validated description of one panel out. `docs/config.md` is the reference.

mod diagnostic;
pub mod header;
mod keys;
mod loader;
mod model;
mod pins;
mod place;
mod refresh;
mod select;
mod signal;
mod source;
mod table;
mod values;
mod warnings;

use std::path::{Path, PathBuf};
use std::time::Duration;

pub use diagnostic::ConfigDiagnostic;
pub use model::{Model, Terminal};
pub use pins::Pin;
pub use place::{LineId, Place};
pub use refresh::Refresh;
pub use select::{ChipSelects, Controllers, MAX_CONTROLLERS, SIDE};
pub use signal::Signal;

use crate::program::{Exit, ProgramError, files};
use crate::wording;

pub const DEFAULT_PATH: &str = "/etc/ks0108d/config.toml";
pub const EXAMPLES: &str = "/usr/share/ks0108d/config";
const MAX_FILE_BYTES: u64 = 64 * 1024;

#[derive(Clone, Debug, PartialEq)]
pub struct Config {
    /// The file's name, as messages show it.
    pub file: String,
    pub model: &'static Model,
    pub selects: ChipSelects,
    pub rotation: Rotation,
    /// Left and right change places, after the rotation.
    pub mirror: bool,
    pub hardware_scroll: bool,
    pub read_back: bool,
    pub splash: bool,
    pub clear_on_stop: bool,
    /// `None` is the chip of the Pi's header.
    pub chip: Option<String>,
    pub api: Api,
    /// The GPIO lines, sorted by signal.
    pub pins: Vec<Pin>,
    pub busy_wait: Duration,
    /// How long E stays high, and low.
    pub enable_pulse: Duration,
    pub max_fps: u32,
    pub refresh: Refresh,
    pub backlight: Backlight,
    pub screen_interval: Option<Duration>,
    pub font_folders: Vec<PathBuf>,
    pub unifont: PathBuf,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rotation {
    None,
    Quarter,
    Half,
    ThreeQuarters,
}

/// Which version of the kernel's GPIO interface to speak.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Api {
    Auto,
    V1,
    V2,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Backlight {
    pub pwm: Option<Pwm>,
    pub active_low: bool,
    pub brightness: u8,
    pub idle_timeout: Option<Duration>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Pwm {
    pub output: PwmOutput,
    pub frequency: u32,
}

#[derive(Clone, Debug, PartialEq)]
pub enum PwmOutput {
    /// The Pi's own PWM, on this GPIO.
    Header(u32),
    /// A device's name or a `pwmchip` folder, and a channel of it.
    Device(String, u32),
}

impl Config {
    pub fn load(path: &Path) -> Result<Self, ProgramError> {
        let file = wording::path(path);
        let bytes = files::read(path, MAX_FILE_BYTES).map_err(|error| {
            Exit::Config.because(format!(
                "{file}: cannot read the pin map: {error}.\nStart from one of the maps in \
                 {EXAMPLES} (config/ in the source), and name it with --config.\nTo try ks0108d \
                 without a panel, run: ks0108d --simulate"
            ))
        })?;
        Self::parse(&file, &bytes)
    }

    /// Reports every mistake in the file, not only the first.
    pub fn parse(file: &str, bytes: &[u8]) -> Result<Self, ProgramError> {
        loader::load(file, &source::decode(bytes))
            .map_err(|problems| Exit::Config.because(diagnostic::list(file, problems)))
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
        let side = SIDE as i64;
        let across = side * self.selects.controllers() as i64;
        match self.rotation {
            Rotation::None | Rotation::Half => (across, side),
            Rotation::Quarter | Rotation::ThreeQuarters => (side, across),
        }
    }

    pub fn pin(&self, signal: Signal) -> Option<&Pin> {
        self.pins.iter().find(|pin| pin.signal == signal)
    }

    /// Whether any wire goes to a Pi's header.
    pub fn is_for_a_pi(&self) -> bool {
        self.pins.iter().any(|pin| pin.gpio.is_some())
    }

    /// Choices that are allowed, but have a consequence.
    pub fn warnings(&self) -> Vec<String> {
        warnings::of(self)
            .iter()
            .map(|warning| warning.in_file(&self.file))
            .collect()
    }

    pub fn describe(&self, problems: Vec<ConfigDiagnostic>) -> String {
        diagnostic::list(&self.file, problems)
    }
}
