//! How busy the processor and the memory are.

use std::fs::File;
use std::io::Read;

use super::numbers::percent;

/// The processor's time since boot.
#[derive(Clone, Copy)]
pub struct ProcessorTime {
    busy: u64,
    all: u64,
}

impl ProcessorTime {
    pub fn now() -> Option<Self> {
        // The fields after the eighth count guests, who are in the first two already.
        let ticks: Vec<u64> = head_of("/proc/stat")?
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
    let meminfo = head_of("/proc/meminfo")?;
    let field = |name: &str| {
        let mut words = meminfo.split_whitespace().skip_while(|word| *word != name);
        words.nth(1)?.parse::<u64>().ok()
    };
    let total = field("MemTotal:")?;
    percent(total.saturating_sub(field("MemAvailable:")?), total)
}

/// The first lines, which are all that is needed, for one call of the kernel.
fn head_of(path: &str) -> Option<String> {
    let mut bytes = [0; 256];
    let count = File::open(path).ok()?.read(&mut bytes).ok()?;
    Some(String::from_utf8_lossy(&bytes[..count]).into())
}
