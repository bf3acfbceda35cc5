//! From a contact to the panel, through a menu.

use std::time::{Duration, Instant};

use crate::support::map;
use crate::support::process::wait_for;
use crate::support::rig::Rig;
use crate::{Table, milliseconds, percentile};

pub fn measure(table: &mut Table) {
    let rest = "[timing]\nrefresh = \"off\"\n[buttons]\ndown = 18";
    let rig = Rig::with(&map("", "", rest), &["--call-cost", "1150ns"]);
    let _menu = rig
        .sandbox
        .background("seq 1000 | ks0108ctl menu --title Menu");
    wait_for("the menu", || rig.synced_glass().get(0, 11));
    let mut frames = rig.listen("type=signal,member=FrameChanged");
    let moves = vec![("down", true, 0_u32)];
    let sample = |_| {
        // Until the last release has settled.
        std::thread::sleep(Duration::from_millis(40));
        let start = Instant::now();
        rig.simulator::<()>("MoveContacts", &moves);
        frames.next();
        let time = start.elapsed();
        rig.simulator::<()>("MoveContacts", &vec![("down", false, 0_u32)]);
        time
    };
    let times = &mut (0..200).map(sample).collect::<Vec<_>>();
    for (rank, percent, target) in [("median", 50, None), ("99th percentile", 99, Some(50.0))] {
        let case = format!("Press to panel in a menu, with 10 ms of debouncing: {rank}");
        table.row(
            &case,
            milliseconds(percentile(times, percent)),
            "ms",
            target,
            None,
        );
    }
}
