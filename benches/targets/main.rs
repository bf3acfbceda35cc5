//! Prints the table of `docs/performance.md`, and fails if a target is missed. `cargo bench --
//! sharing` runs one part.
#![allow(clippy::unwrap_used)]

mod baseline;
mod bus;
mod buttons;
mod client;
mod daemon;
mod dashboard;
mod dashboard_day;
mod drawing;
mod lcdproc;
mod mqtt;
mod panel_sizes;
mod python;
mod sharing;
#[path = "../../tests/support/mod.rs"]
mod support;

use std::process::ExitCode;
use std::time::{Duration, Instant};

type Part = (&'static str, fn(&mut Table));

const PARTS: [Part; 12] = [
    ("bus", bus::measure),
    ("sizes", panel_sizes::measure),
    ("drawing", drawing::measure),
    ("daemon", daemon::measure),
    ("client", client::measure),
    ("dashboard", dashboard::measure),
    ("day", dashboard_day::measure),
    ("sharing", sharing::measure),
    ("buttons", buttons::measure),
    ("python", python::measure),
    ("lcdproc", lcdproc::measure),
    ("mqtt", mqtt::measure),
];

#[derive(Default)]
struct Table {
    missed: usize,
}

impl Table {
    /// `target` is the most that `measured` may be.
    fn row(
        &mut self,
        case: &str,
        measured: f64,
        unit: &str,
        target: Option<f64>,
        baseline: Option<f64>,
    ) {
        let figure = |value: f64| {
            format!(
                "{value:.digits$} {unit}",
                digits = usize::from(value < 100.0 && value.fract() != 0.0)
            )
            .trim_end()
            .to_owned()
        };
        let is_missed = target.is_some_and(|target| measured > target);
        self.missed += usize::from(is_missed);
        let target = target.map_or_else(String::new, |target| {
            figure(target) + if is_missed { ": MISSED" } else { "" }
        });
        let (baseline, ratio) = baseline
            .map(|baseline| (figure(baseline), format!("{:.1}x", baseline / measured)))
            .unwrap_or_default();
        println!(
            "| {case} | {} | {target} | {baseline} | {ratio} |",
            figure(measured)
        );
    }
}

fn milliseconds(time: Duration) -> f64 {
    time.as_secs_f64() * 1e3
}

fn percentile(times: &mut [Duration], percent: usize) -> Duration {
    times.sort();
    times[(times.len() * percent).div_ceil(100) - 1]
}

/// The median of many runs, in microseconds.
fn microseconds<T>(runs: usize, mut work: impl FnMut() -> T) -> f64 {
    let time = |_| {
        let start = Instant::now();
        std::hint::black_box(work());
        start.elapsed()
    };
    milliseconds(percentile(&mut (0..runs).map(time).collect::<Vec<_>>(), 50)) * 1e3
}

struct Ticks {
    stolen: u64,
    all: u64,
}

fn cpu_ticks() -> Ticks {
    let stat = std::fs::read_to_string("/proc/stat").unwrap();
    let ticks: Vec<u64> = stat
        .split_whitespace()
        .skip(1)
        .take(8)
        .map(|count| count.parse().unwrap())
        .collect();
    Ticks {
        stolen: ticks[7],
        all: ticks.iter().sum(),
    }
}

fn main() -> ExitCode {
    println!("The panel is simulated, and busy for 19 µs. The cost of a GPIO call is modelled.\n");
    println!("| Case | Measured | Target | Baseline | Ratio |\n|---|---|---|---|---|");
    let table = &mut Table::default();
    let named: Vec<String> = std::env::args()
        .skip(1)
        .filter(|argument| !argument.starts_with('-'))
        .collect();
    if let Some(unknown) = named
        .iter()
        .find(|name| PARTS.iter().all(|(part, _)| part != name))
    {
        eprintln!(
            "There is no part {unknown:?}. The parts are {:?}.",
            PARTS.map(|(part, _)| part)
        );
        return ExitCode::FAILURE;
    }
    let before = cpu_ticks();
    for (_, measure) in PARTS
        .iter()
        .filter(|(part, _)| named.is_empty() || named.iter().any(|name| name == part))
    {
        measure(table);
    }
    let after = cpu_ticks();
    let stolen = 100 * (after.stolen - before.stolen) / (after.all - before.all).max(1);
    println!("\nA hypervisor took {stolen}% of the processors' time during this run.");
    if table.missed == 0 {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    }
}
