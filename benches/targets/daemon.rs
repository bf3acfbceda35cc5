//! The whole daemon on a private bus, in real time, with a Pi 4's call costs and the default timing.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use fastrand::Rng;
use ks0108d::draw::Entry;
use ks0108d::raster::Bitmap;

use crate::support::map;
use crate::support::random::{self, noise};
use crate::support::rig::{Peer, ROOT, Rig, status_field};
use crate::{Table, microseconds, milliseconds, percentile};

const WINDOW: Duration = Duration::from_secs(3);

fn rig() -> Rig {
    Rig::with(&map("", "", "[timing]\nrefresh = \"off\""), &["--call-cost", "1150ns"])
}

pub fn measure(table: &mut Table) {
    memory(table);
    table.row("Wake-ups in 3 s when idle, with `refresh = \"off\"`", idle_wake_ups() as f64, "", Some(0.0), None);
    let rig = rig();
    table.row(
        "D-Bus calls, one client",
        1e6 / microseconds(5000, || rig.canvas(ROOT, "DrawText", &(0, 0, "Hello")).unwrap()),
        "a second",
        None,
        None,
    );
    latency_rows(table, "one client", &rig, None);
    flood(table, &rig);
    layers(table);
}

fn memory(table: &mut Table) {
    let (rig, mut random) = (rig(), Rng::with_seed(0));
    for _ in 0..5000 {
        let _ = rig.draw(&[random::entry(&mut random)]);
    }
    table.row(
        "Peak resident memory after 5,000 random calls",
        rig.daemon.status("VmHWM") as f64 / 1024.0,
        "MiB",
        Some(10.0),
        None,
    );
    let before = rig.daemon.status("VmRSS");
    for first in (0x4e00..0x9f00).step_by(256) {
        let text: String = (first..first + 256).filter_map(char::from_u32).collect();
        rig.draw(&[Entry::new("print").with("text", text).with("font", "unifont")]).unwrap();
    }
    table.row(
        "More memory after 20,000 different Unifont glyphs",
        rig.daemon.status("VmRSS").saturating_sub(before) as f64,
        "KiB",
        Some(3072.0),
        None,
    );
}

fn idle_wake_ups() -> u64 {
    let rig = rig();
    rig.sh("ks0108ctl layer create idle 0 0 99 9; ks0108ctl --layer idle text 0 0 idle").ok();
    let switches = || -> u64 {
        let threads = std::fs::read_dir(format!("/proc/{}/task", rig.daemon.0.id()))
            .unwrap()
            .map(|task| task.unwrap().path().join("status"));
        threads
            .map(|status| {
                status_field(&status, "voluntary_ctxt_switches") + status_field(&status, "nonvoluntary_ctxt_switches")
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
fn latency_rows(table: &mut Table, case: &str, rig: &Rig, target: Option<f64>) {
    let (layer, mut random) = (rig.layer("measured", [0, 24, 128, 8, 9]).unwrap(), Rng::with_seed(0));
    let sample = |_| {
        // At any moment of the frame cycle, and as a lone update.
        std::thread::sleep(Duration::from_micros(random.u64(17_000..34_000)));
        let (text, start): (String, _) = ((0..21).map(|_| random.alphanumeric()).collect(), Instant::now());
        rig.canvas(&layer, "DrawText", &(0, 0, text)).and(rig.sync()).unwrap();
        start.elapsed()
    };
    let times = &mut (0..300).map(sample).collect::<Vec<_>>();
    table.row(&format!("Call to glass, {case}: median"), milliseconds(percentile(times, 50)), "ms", None, None);
    table.row(
        &format!("Call to glass, {case}: 99th percentile"),
        milliseconds(percentile(times, 99)),
        "ms",
        target,
        None,
    );
}

/// Ten clients each send full frames of noise to a layer of their own, as fast as they are answered.
fn flood(table: &mut Table, rig: &Rig) {
    let (is_over, calls, address, start) =
        (&AtomicBool::new(false), &AtomicU64::new(0), &rig.sandbox.address(), Instant::now());
    std::thread::scope(|scope| {
        for number in 0..10 {
            scope.spawn(move || {
                let (peer, mut random) = (Peer::new(address), Rng::with_seed(number));
                let layer = peer.layer(&format!("flood {number}"), [0, 0, 128, 64, 0]).unwrap();
                while !is_over.load(Relaxed) {
                    let rows: Vec<u8> = (0..1024).map(|_| random.u8(..)).collect();
                    peer.canvas(&layer, "DrawBitmap", &(0, 0, 128, 64, rows)).unwrap();
                    calls.fetch_add(1, Relaxed);
                }
            });
        }
        latency_rows(table, "beside ten flooding", rig, Some(50.0));
        is_over.store(true, Relaxed);
    });
    table.row(
        "D-Bus calls, ten clients flooding full frames",
        calls.load(Relaxed) as f64 / start.elapsed().as_secs_f64(),
        "a second",
        None,
        None,
    );
}

/// Linear growth allows ten times as much for ten times the layers.
fn layers(table: &mut Table) {
    let picture: Bitmap = noise(&mut Rng::with_seed(0), 128, 64);
    let [few, many] = [6, 60].map(|count| {
        let rig = rig();
        let paths: Vec<String> =
            (0..count).map(|number| rig.layer(&number.to_string(), [0, 0, 128, 64, 0]).unwrap()).collect();
        paths.iter().for_each(|path| rig.show(path, &picture));
        (
            microseconds(2000, || rig.canvas(&paths[0], "SetPixel", &(0, 0, true)).unwrap()),
            rig.daemon.status("RssAnon") as f64,
        )
    });
    table.row("A call with 6 full-size layers", few.0, "µs", None, None);
    table.row("A call with 60", many.0, "µs", Some((10.0 * few.0).round()), None);
    table.row("Heap and stacks with 6 layers", few.1, "KiB", None, None);
    table.row("Heap and stacks with 60", many.1, "KiB", Some(10.0 * few.1), None);
}
