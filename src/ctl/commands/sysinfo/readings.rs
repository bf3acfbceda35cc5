//! The machine's vital signs. What cannot be read is `None`, and the page shows a dash.

use std::fs::read_to_string;

use nix::net::if_::InterfaceFlags;

/// More than any graph on the page has room for.
const HISTORY: usize = 256;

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

pub struct Monitor {
    ticks: Option<(u64, u64)>,
    cpu: Vec<f64>,
}

impl Monitor {
    pub fn new() -> Self {
        Self {
            ticks: cpu_ticks(),
            cpu: Vec::new(),
        }
    }

    pub fn read(&mut self) -> Readings {
        let before = std::mem::replace(&mut self.ticks, cpu_ticks());
        let load = before
            .zip(self.ticks)
            .and_then(|((busy, all), (now_busy, now_all))| {
                percent(now_busy.saturating_sub(busy), now_all.saturating_sub(all))
            });
        self.cpu.extend(load);
        self.cpu.drain(..self.cpu.len().saturating_sub(HISTORY));
        Readings {
            host: rustix::system::uname().nodename().to_string_lossy().into(),
            address: address(),
            cpu: self.cpu.clone(),
            memory: memory(),
            disk: disk(),
            celsius: first_number("/sys/class/thermal/thermal_zone0/temp")
                .map(|millidegrees| millidegrees / 1000.0),
            uptime_minutes: first_number("/proc/uptime").map(|seconds| seconds as u64 / 60),
        }
    }
}

fn percent(part: u64, whole: u64) -> Option<f64> {
    (whole > 0).then(|| 100.0 * part as f64 / whole as f64)
}

fn first_number(path: &str) -> Option<f64> {
    read_to_string(path)
        .ok()?
        .split_whitespace()
        .next()?
        .parse()
        .ok()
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

/// As `df` counts: the blocks reserved for root are left out.
fn disk() -> Option<f64> {
    let root = rustix::fs::statvfs("/").ok()?;
    let used = root.f_blocks.saturating_sub(root.f_bfree);
    percent(used, used + root.f_bavail)
}

/// The IPv4 address on the default route's interface, or else any but the loopback's.
fn address() -> Option<String> {
    let routes = read_to_string("/proc/net/route").unwrap_or_default();
    let default = routes.lines().find_map(|line| {
        line.split_once('\t')
            .filter(|(_, rest)| rest.starts_with("00000000\t"))
            .map(|(name, _)| name)
    });
    let interfaces = nix::ifaddrs::getifaddrs()
        .ok()?
        .filter(|interface| !interface.flags.contains(InterfaceFlags::IFF_LOOPBACK));
    let addresses = interfaces.filter_map(|interface| {
        Some((
            default != Some(&interface.interface_name),
            interface.address?.as_sockaddr_in()?.ip(),
        ))
    });
    addresses
        .min_by_key(|&(is_aside, _)| is_aside)
        .map(|(_, address)| std::net::Ipv4Addr::from(address).to_string())
}
