//! The machine's vital signs. What cannot be read is `None`, and the page shows a dash.

use std::fs::read_to_string;
use std::path::{Path, PathBuf};

use super::numbers::{first_number, percent};
use super::{address, disk, sensor};

/// More than any graph on the page has room for.
const HISTORY: usize = 256;

/// What the page shows.
pub struct Readings {
    pub host: String,
    pub address: Option<String>,
    /// In percent, oldest first.
    pub cpu: Vec<f64>,
    pub memory: Option<f64>,
    pub disk: Option<f64>,
    pub celsius: Option<f64>,
    pub uptime_minutes: Option<u64>,
}

/// Where the readings that have a choice come from.
pub struct Sources {
    /// `None` is whichever the machine is reached by.
    pub link: Option<String>,
    pub disk: PathBuf,
    pub sensor: Option<PathBuf>,
}

/// Takes readings, and remembers the CPU's.
pub struct Monitor {
    sources: Sources,
    ticks: Option<(u64, u64)>,
    cpu: Vec<f64>,
}

impl Monitor {
    /// The first CPU load counts from now.
    pub fn new(sources: Sources) -> Self {
        Self {
            sources,
            ticks: cpu_ticks(),
            cpu: Vec::new(),
        }
    }

    /// The readings now, and the CPU's load since the last call.
    pub fn read(&mut self) -> Readings {
        let ticks = cpu_ticks();
        if let Some(((busy, all), (busy_now, all_now))) = self.ticks.zip(ticks) {
            self.cpu.extend(percent(
                busy_now.saturating_sub(busy),
                all_now.saturating_sub(all),
            ));
        }
        self.ticks = ticks;
        self.cpu.drain(..self.cpu.len().saturating_sub(HISTORY));
        Readings {
            host: rustix::system::uname().nodename().to_string_lossy().into(),
            address: address::best(self.sources.link.as_deref()).map(|address| address.to_string()),
            cpu: self.cpu.clone(),
            memory: memory(),
            disk: disk::usage(&self.sources.disk),
            celsius: self.sources.sensor.as_deref().and_then(sensor::celsius),
            uptime_minutes: first_number(Path::new("/proc/uptime"))
                .map(|seconds| seconds as u64 / 60),
        }
    }
}

/// Busy, and in all.
fn cpu_ticks() -> Option<(u64, u64)> {
    // The fields after the eighth count guests, who are in the first two already.
    let ticks: Vec<u64> = read_to_string("/proc/stat")
        .ok()?
        .split_whitespace()
        .skip(1)
        .take(8)
        .map_while(|field| field.parse().ok())
        .collect();
    let all = ticks.iter().sum::<u64>();
    let idle = ticks.get(3)?;
    let waiting = ticks.get(4)?;
    Some((all - idle - waiting, all))
}

fn memory() -> Option<f64> {
    let meminfo = read_to_string("/proc/meminfo").ok()?;
    let field = |name: &str| {
        meminfo
            .split_whitespace()
            .skip_while(|word| *word != name)
            .nth(1)?
            .parse::<u64>()
            .ok()
    };
    let total = field("MemTotal:")?;
    percent(total.saturating_sub(field("MemAvailable:")?), total)
}
