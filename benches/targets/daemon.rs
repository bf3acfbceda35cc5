//! The whole daemon on a private bus, in real time, with a Pi 4's call costs and the default
//! timing.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use fastrand::Rng;
use ks0108d::request::Entry;

use crate::support::peer::{Peer, ROOT};
use crate::support::process::{run, status_field, wait_for};
use crate::support::rig::Rig;
use crate::support::sandbox::{PROJECT, Sandbox};
use crate::support::{map, random};
use crate::{Table, microseconds, milliseconds, percentile};

const WINDOW: Duration = Duration::from_secs(3);
const NO_REFRESH: &str = "[timing]\nrefresh = \"off\"";
const CALL_COST: &str = "1150ns";

pub fn rig() -> Rig {
    Rig::with(&map("", "", NO_REFRESH), &["--call-cost", CALL_COST])
}

pub fn measure(table: &mut Table) {
    memory(table);
    table.row(
        "Wake-ups in 3 s when idle, with buttons and `refresh = \"off\"`",
        idle_wake_ups() as f64,
        "",
        Some(0.0),
        None,
    );
    let rig = rig();
    table.row(
        "D-Bus calls, one client",
        1e6 / microseconds(5000, || {
            rig.canvas(ROOT, "DrawText", &(0, 0, "Hello")).unwrap()
        }),
        "a second",
        None,
        None,
    );
    latency_rows(table, "one client", &rig, None);
}

/// The daemon in this machine's package, unless `PACKAGED_DAEMON` names the program. It is static,
/// and the one that cargo builds for the benchmark is not.
pub fn packaged_daemon(sandbox: &Sandbox) -> PathBuf {
    if let Some(program) = std::env::var_os("PACKAGED_DAEMON") {
        return Path::new(&program).canonicalize().unwrap();
    }
    eprintln!("Building the package, to measure its daemon. This can take some minutes.");
    let script = format!("package=$('{PROJECT}/packaging/build' host); dpkg-deb -x \"$package\" .");
    let mut shell = Command::new("sh");
    run(
        shell.args(["-ec", &script]).current_dir(sandbox.path("")),
        b"",
    )
    .ok();
    sandbox.path("usr/bin/ks0108d")
}

fn memory(table: &mut Table) {
    let sandbox = Sandbox::new();
    let program = packaged_daemon(&sandbox);
    let _dbus = sandbox.start_dbus("");
    sandbox.write("map.toml", map("", "", NO_REFRESH));
    let daemon = sandbox.background(&format!(
        "exec '{}' --simulate --config map.toml --call-cost {CALL_COST} 2>log",
        program.display()
    ));
    let peer = Peer::new(&sandbox.address());
    wait_for("the daemon", || peer.sync().is_ok());
    let mut random = Rng::with_seed(0);
    for _ in 0..5000 {
        let _ = peer.draw(&[random::entry(&mut random)]);
    }
    table.row(
        "Peak resident memory after 5,000 random calls",
        daemon.status("VmHWM") as f64 / 1024.0,
        "MiB",
        Some(7.0),
        None,
    );
    let before = daemon.status("VmRSS");
    for first in (0x4e00..0x9f00).step_by(256) {
        let text: String = (first..first + 256).filter_map(char::from_u32).collect();
        peer.draw(&[Entry::new("print")
            .with("text", text)
            .with("font", "unifont")])
            .unwrap();
    }
    table.row(
        "More memory after 20,000 different Unifont glyphs",
        daemon.status("VmRSS").saturating_sub(before) as f64,
        "KiB",
        Some(3072.0),
        None,
    );
}

fn idle_wake_ups() -> u64 {
    let rest = "[timing]\nrefresh = \"off\"\n[buttons]\nup = 12\nenter = 17";
    let rig = Rig::with(&map("", "", rest), &[]);
    rig.sh("ks0108ctl layer create idle 0 0 99 9; ks0108ctl --layer idle text 0 0 idle")
        .ok();
    let switches = || -> u64 {
        let threads = std::fs::read_dir(format!("/proc/{}/task", rig.daemon.0.id()))
            .unwrap()
            .map(|task| task.unwrap().path().join("status"));
        threads
            .map(|status| {
                status_field(&status, "voluntary_ctxt_switches")
                    + status_field(&status, "nonvoluntary_ctxt_switches")
            })
            .sum()
    };
    // The state is saved once, half a second after the last change.
    std::thread::sleep(Duration::from_secs(1));
    let before = switches();
    std::thread::sleep(WINDOW);
    switches() - before
}

/// From sending a line of text to the return of `Sync`.
pub fn latency_rows(table: &mut Table, case: &str, rig: &Rig, target: Option<f64>) {
    let layer = rig.layer("measured", [0, 24, 128, 8, 9]).unwrap();
    let mut random = Rng::with_seed(0);
    let sample = |_| {
        // At any moment of the frame cycle, and as a lone update.
        std::thread::sleep(Duration::from_micros(random.u64(17_000..34_000)));
        let (text, start): (String, _) = (
            (0..21).map(|_| random.alphanumeric()).collect(),
            Instant::now(),
        );
        rig.canvas(&layer, "DrawText", &(0, 0, text))
            .and(rig.sync())
            .unwrap();
        start.elapsed()
    };
    let times = &mut (0..300).map(sample).collect::<Vec<_>>();
    table.row(
        &format!("Call to panel, {case}: median"),
        milliseconds(percentile(times, 50)),
        "ms",
        None,
        None,
    );
    table.row(
        &format!("Call to panel, {case}: 99th percentile"),
        milliseconds(percentile(times, 99)),
        "ms",
        target,
        None,
    );
}
