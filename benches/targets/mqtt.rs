//! What a message over MQTT waits for, and what the bridge costs, with the real Mosquitto.

use std::time::{Duration, Instant};

use fastrand::Rng;
use ks0108d::raster::Bitmap;
use ks0108d::request::Entry;

use crate::daemon::rig;
use crate::lcdproc::{GLANCE, wake_ups};
use crate::support::mqtt::{Mosquitto, Publisher};
use crate::support::paint::paint;
use crate::support::process::wait_for;
use crate::support::rig::Rig;
use crate::{Table, milliseconds, percentile};

/// Shorter than the keep-alive, which each message puts off.
const IDLE_SPAN: Duration = Duration::from_secs(10);
const FLOOD: usize = 100_000;

/// Adds this part's rows.
pub fn measure(table: &mut Table) {
    let rig = rig();
    let mut broker = Mosquitto::stopped();
    broker.start("allow_anonymous true\nset_tcp_nodelay true\nmax_queued_messages 0");
    let (bridge, heard) = broker.bridge(&rig.sandbox, "");
    let mut publisher = broker.publisher();
    let mebibytes = |field| bridge.status(field) as f64 / 1024.0;

    let times = &mut latencies(&rig, &mut publisher);
    for (name, percent, target) in [("median", 50, Some(10.0)), ("99th percentile", 99, None)] {
        let time = milliseconds(percentile(times, percent));
        table.row(
            &format!("MQTT message to panel: {name}"),
            time,
            "ms",
            target,
            None,
        );
    }
    let case = "Resident memory of the MQTT bridge";
    table.row(case, mebibytes("VmRSS"), "MiB", Some(12.0), None);

    rig.sh("ks0108ctl backlight 50").ok();
    heard.await_last("backlight", "50");
    drop(heard);
    std::thread::sleep(Duration::from_secs(1));
    let before = wake_ups(&bridge);
    std::thread::sleep(IDLE_SPAN);
    let count = wake_ups(&bridge) - before;
    let case = "Wake-ups of the MQTT bridge in 10 s between two keep-alives";
    table.row(case, count as f64, "", Some(0.0), None);

    for number in 1..FLOOD {
        send(&mut publisher, &number.to_string());
    }
    send(&mut publisher, "last");
    wait_for("the end of the flood", || rig.glass() == picture_of("last"));
    let case = "Peak resident memory of the MQTT bridge in a flood of 100,000 messages";
    table.row(case, mebibytes("VmHWM"), "MiB", Some(12.0), None);
}

fn latencies(rig: &Rig, publisher: &mut Publisher) -> Vec<Duration> {
    let mut random = Rng::with_seed(0);
    let sample = |_| {
        let text: String = (0..21).map(|_| random.alphanumeric()).collect();
        let expected = picture_of(&text);
        // At any moment of the frame cycle, and as a lone update.
        std::thread::sleep(Duration::from_micros(random.u64(21_000..38_000)));
        let start = Instant::now();
        send(publisher, &text);
        while rig.glass() != expected {
            std::thread::sleep(GLANCE);
        }
        start.elapsed()
    };
    (0..300).map(sample).collect()
}

fn send(publisher: &mut Publisher, text: &str) {
    publisher.publish("screen/a", format!(r#"{{"rows": ["{text}"]}}"#));
}

fn picture_of(text: &str) -> Bitmap {
    paint(&[Entry::new("text")
        .with("x", 0)
        .with("y", 0)
        .with("text", text)])
}
