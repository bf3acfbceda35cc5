//! The memory of the `system` dashboard after a day, which libfaketime makes pass in minutes.

use crate::Table;
use crate::dashboard::{shipped, start};
use crate::support::peer::method_of;
use crate::support::rig::Rig;

/// One for each second of a day. A slow machine misses readings, so they are counted, not timed.
const DRAWS: usize = 24 * 60 * 60;
/// The loader fills in `$LIB`.
const FAST_CLOCK: &str = "env 'LD_PRELOAD=/usr/$LIB/faketime/libfaketime.so.1' FAKETIME='+0 x400'";

pub fn measure(table: &mut Table) {
    let rig = Rig::new();
    let complaint = rig.sh(&format!("{FAST_CLOCK} true")).err;
    assert_eq!(complaint, "", "install the package libfaketime");
    // At this speed a disk seems slow to answer now and then, which it would log.
    let command = format!("{FAST_CLOCK} {} 2>log-of-the-day", shipped("system"));
    let dashboard = start(&rig, &command);
    // Under a cover, it need not wait for the panel.
    rig.layer("cover", [0, 0, 128, 64, 100]).unwrap();

    let watcher = rig.another_peer();
    let calls = watcher.watch_calls();
    let mut draws = calls.filter(|call| method_of(call) == "Draw");
    draws.nth(DRAWS / 24).unwrap();
    let after_an_hour = dashboard.status("RssAnon");
    draws.nth(DRAWS - DRAWS / 24).unwrap();
    let growth = dashboard.status("RssAnon").saturating_sub(after_an_hour);

    let peak = dashboard.status("VmHWM") as f64 / 1024.0;
    let case = "Peak resident memory of the `system` dashboard after a simulated day";
    table.row(case, peak, "MiB", Some(10.0), None);
    let case = "Growth of its heap and stacks after the first hour";
    table.row(case, growth as f64, "KiB", None, None);
}
