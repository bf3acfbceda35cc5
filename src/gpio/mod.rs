//! Setting and reading GPIO lines, with no idea of what they mean.

mod claim;
pub mod clock;
mod counted;
mod joined;
mod kernel;
mod trace;
mod v1;
mod v2;

use std::io;
use std::path::{Path, PathBuf};

pub use claim::{Located, NoLines, claim, header_line, identify, locate};
pub use counted::Counted;
pub use kernel::Kernel;
pub use trace::Trace;

/// The name under which the kernel lists our lines.
pub const CONSUMER: &str = "ks0108d";

/// One bit for each line, in the order in which they were named.
pub type Levels = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pull {
    Up,
    Down,
}

/// Lines that were requested together. They start as outputs.
pub trait Lines: Send {
    /// Drives every output. Each line changes at some unknown moment during the call.
    fn set(&mut self, levels: Levels) -> io::Result<()>;

    fn get(&mut self) -> io::Result<Levels>;

    /// The cheapest read there is, for the sake of having read.
    fn flush(&mut self) -> io::Result<()> {
        self.get().map(drop)
    }

    /// Makes the lines of `inputs` inputs, and all others outputs at their last level.
    fn turn(&mut self, inputs: Levels, pull: Pull) -> io::Result<()>;
}

#[derive(Clone, Debug)]
pub struct ChipInfo {
    pub path: PathBuf,
    pub name: String,
    pub label: String,
}

#[derive(Clone, Debug, Default)]
pub struct LineInfo {
    pub name: String,
    /// Who holds the line; empty if the kernel does not say.
    pub holder: Option<String>,
    /// The kernel goes on saying so after the line is released.
    pub is_output: bool,
}

/// The two versions of the kernel's interface.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Uapi {
    V1,
    V2,
}

/// A machine's GPIO character devices. A kernel without a `Uapi` answers it with `InvalidInput`.
pub trait Host {
    fn chip_paths(&self) -> Vec<PathBuf>;
    fn chip(&self, path: &Path) -> io::Result<ChipInfo>;
    fn lines(&self, chip: &Path, uapi: Uapi) -> io::Result<Vec<LineInfo>>;
    fn request(
        &self,
        chip: &Path,
        uapi: Uapi,
        offsets: &[u32],
        levels: Levels,
    ) -> io::Result<Box<dyn Lines>>;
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
