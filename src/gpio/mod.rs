//! Setting, reading and watching GPIO lines, with no idea of what they mean.

mod chip;
mod claim;
pub mod clock;
mod counted;
mod joined;
mod kernel;
mod locate;
#[cfg(test)]
mod tests;
mod trace;
mod v1;
mod v2;
mod watch;

use std::io;
use std::path::{Path, PathBuf};

pub(crate) use chip::LocateError;
pub use claim::claim;
pub(crate) use counted::CountedLines;
pub(crate) use kernel::Kernel;
pub(crate) use locate::{LocatedPin, header_line, identify, locate, locate_pins};
pub(crate) use trace::Trace;
pub use watch::WatchedLine;
pub(crate) use watch::{Edge, edge_time};

/// The name under which the kernel lists our lines.
pub(crate) const CONSUMER: &str = "ks0108d";

/// One bit for each line, in the order in which they were named.
pub type Levels = u32;

/// The resistor that sets the level of an input while nobody drives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pull {
    /// Such a line reads high.
    Up,
    /// Such a line reads low.
    Down,
}

/// Lines that were requested together. They start as outputs.
pub trait GpioLines: Send {
    /// Drives every output. Each line changes at some unknown moment during the call.
    fn set(&mut self, levels: Levels) -> io::Result<()>;

    /// Reads the inputs. The bits of outputs are not to be relied on.
    fn get(&mut self) -> io::Result<Levels>;

    /// The cheapest read there is, for the sake of having read.
    fn flush(&mut self) -> io::Result<()> {
        self.get().map(drop)
    }

    /// Makes the lines of `inputs` inputs, and all others outputs at their last level.
    fn turn(&mut self, inputs: Levels, pull: Pull) -> io::Result<()>;
}

/// What the kernel says of a chip. Escape its names before printing them.
#[derive(Clone, Debug)]
pub struct ChipInfo {
    /// Its device, with links resolved, so that equal paths mean the same chip.
    pub path: PathBuf,
    /// Such as `gpiochip0`. The number may change from boot to boot.
    pub name: String,
    /// Its driver's name for it, such as `pinctrl-bcm2711`, which stays.
    pub label: String,
}

/// What the kernel says of a line.
#[derive(Clone, Debug, Default)]
pub struct LineInfo {
    /// Empty if it has none. Several lines may share one.
    pub name: String,
    /// Who holds the line: `None` if it is free, and empty if the kernel does not say.
    pub holder: Option<String>,
    /// The kernel goes on saying so after the line is released.
    pub is_output: bool,
}

/// The two versions of the kernel's interface.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Uapi {
    /// Cannot turn a held line around, and newer kernels may be built without it.
    V1,
    /// Needs Linux 5.10.
    V2,
}

/// A machine's GPIO character devices. A kernel without a `Uapi` answers it with `InvalidInput`.
pub trait GpioHost {
    /// Every chip once, in a steady order.
    fn chip_paths(&self) -> Vec<PathBuf>;

    /// Describes the chip at `path`, which may be a link.
    fn chip(&self, path: &Path) -> io::Result<ChipInfo>;

    /// Every line of the chip, by offset. None of them is disturbed.
    fn lines(&self, chip: &Path, uapi: Uapi) -> io::Result<Vec<LineInfo>>;

    /// Holds `offsets` as outputs at `levels`, until the result is dropped.
    fn request(
        &self,
        chip: &Path,
        uapi: Uapi,
        offsets: &[u32],
        levels: Levels,
    ) -> io::Result<Box<dyn GpioLines>>;

    /// Holds one line as an input. A kernel that knows no pulls answers one with `InvalidInput`.
    fn watch(
        &self,
        chip: &Path,
        uapi: Uapi,
        offset: u32,
        pull: Option<Pull>,
    ) -> io::Result<Box<dyn WatchedLine>>;
}

fn is_high(levels: Levels, index: usize) -> bool {
    levels >> index & 1 != 0
}

/// Packs levels, the first into bit 0.
fn pack(levels: impl Iterator<Item = bool>) -> Levels {
    levels.enumerate().fold(0, |packed, (index, high)| {
        packed | Levels::from(high) << index
    })
}
