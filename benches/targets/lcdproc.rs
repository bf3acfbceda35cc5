//! What an LCDproc client waits for, and what the bridge costs when nothing moves.

use std::time::{Duration, Instant};

use fastrand::Rng;
use ks0108d::raster::Rect;
use ks0108d::request::Entry;

use crate::daemon::rig;
use crate::support::lcdproc::{Bridge, screen_saying};
use crate::support::paint::paint;
use crate::support::process::{Process, status_field};
use crate::{Table, milliseconds, percentile};

const IDLE_SPAN: Duration = Duration::from_secs(3);
/// Between looks at the glass, which are calls that the daemon must answer.
pub const GLANCE: Duration = Duration::from_micros(500);

/// Adds this part's rows.
pub fn measure(table: &mut Table) {
    let rig = rig();
    let bridge = Bridge::start(&rig, "--no-heartbeat");
    let mut client = bridge.client();
    client.send(screen_saying("s", "") + "\n");
    client.await_line("listen s");

    let mut random = Rng::with_seed(0);
    let sample = |_| {
        let text: String = (0..21).map(|_| random.alphanumeric()).collect();
        let row = Entry::covering("text", Rect::new(0, 0, 128, 8));
        let expected = paint(&[row.with("text", text.as_str())]);
        // At any moment of the frame cycle, and as a lone update.
        std::thread::sleep(Duration::from_micros(random.u64(17_000..34_000)));
        let start = Instant::now();
        client.send(format!("widget_set s w 1 1 {text}\n"));
        client.await_line("success");
        while rig.glass() != expected {
            std::thread::sleep(GLANCE);
        }
        start.elapsed()
    };
    let times = &mut (0..300).map(sample).collect::<Vec<_>>();
    for (name, percent) in [("median", 50), ("99th percentile", 99)] {
        let case = format!("LCDproc `widget_set` to panel: {name}");
        let time = milliseconds(percentile(times, percent));
        table.row(&case, time, "ms", Some(30.0), None);
    }

    std::thread::sleep(Duration::from_secs(1));
    let before = wake_ups(&bridge.process);
    std::thread::sleep(IDLE_SPAN);
    let count = wake_ups(&bridge.process) - before;
    let case = "Wake-ups of the LCDproc bridge in 3 s, with a still screen";
    table.row(case, count as f64, "", Some(0.0), None);
}

pub fn wake_ups(process: &Process) -> u64 {
    let threads = std::fs::read_dir(format!("/proc/{}/task", process.0.id())).unwrap();
    let statuses = threads.map(|thread| thread.unwrap().path().join("status"));
    statuses
        .map(|status| status_field(&status, "voluntary_ctxt_switches"))
        .sum()
}
