//! How busy the processor and the memory are.

use std::fs::File;
use std::os::unix::fs::FileExt;
use std::sync::OnceLock;

use super::numbers::percent;

/// The processor's time since boot.
#[derive(Clone, Copy)]
pub struct ProcessorTime {
    busy: u64,
    all: u64,
}

impl ProcessorTime {
    pub fn now() -> Option<Self> {
        static STAT: OpenFile = OpenFile::new("/proc/stat");
        // The fields after the eighth count guests, who are in the first two already.
        let ticks: Vec<u64> = STAT
            .head()?
            .split_whitespace()
            .skip(1)
            .take(8)
            .map_while(|field| field.parse().ok())
            .collect();
        let all = ticks.iter().sum::<u64>();
        let (idle, waiting) = (ticks.get(3)?, ticks.get(4)?);
        let busy = all - idle - waiting;
        Some(Self { busy, all })
    }

    /// The busy share, in percent.
    pub fn since(self, earlier: Self) -> Option<f64> {
        let all = self.all.saturating_sub(earlier.all);
        // The kernel's count of waiting can fall, which would give more than the whole.
        percent(self.busy.saturating_sub(earlier.busy).min(all), all)
    }
}

/// The share that programs could not have, in percent.
pub fn memory() -> Option<f64> {
    static MEMINFO: OpenFile = OpenFile::new("/proc/meminfo");
    let meminfo = MEMINFO.head()?;
    let field = |name: &str| {
        let mut words = meminfo.split_whitespace().skip_while(|word| *word != name);
        words.nth(1)?.parse::<u64>().ok()
    };
    let total = field("MemTotal:")?;
    percent(total.saturating_sub(field("MemAvailable:")?), total)
}

/// A file of `/proc` that stays open, since opening it costs as much as reading it.
struct OpenFile(&'static str, OnceLock<File>);

impl OpenFile {
    const fn new(path: &'static str) -> Self {
        Self(path, OnceLock::new())
    }

    /// The first lines, which are all that is needed, for one call of the kernel.
    fn head(&self) -> Option<String> {
        if self.1.get().is_none() {
            let _ = self.1.set(File::open(self.0).ok()?);
        }
        let mut bytes = [0; 256];
        let count = self.1.get()?.read_at(&mut bytes, 0).ok()?;
        Some(String::from_utf8_lossy(&bytes[..count]).into())
    }
}
