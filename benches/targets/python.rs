//! Scripts for OLEDs under `python3 -m ks0108 run`, with a Pi 4's call costs.

use crate::Table;
use crate::support::map;
use crate::support::rig::{QUIET, Rig};
use crate::support::sandbox::PROJECT;

const FRAMES: u64 = 300;
const SIXTY_A_SECOND: f64 = 1000.0 / 60.0;

pub fn measure(table: &mut Table) {
    for library in ["luma.oled", "adafruit_ssd1306"] {
        // Without the usual limit of 60 frames a second, which would hide the margin.
        let rig = Rig::with(&map("", "", QUIET), &["--call-cost", "1150ns"]);
        let run = format!("PYTHONPATH={PROJECT}/python /usr/bin/python3 -m ks0108 run");
        let script = format!("{PROJECT}/benches/targets/oled_frames.py");
        let printed = rig.sh(&format!("{run} {script} {library} {FRAMES}")).ok();
        let seconds: f64 = printed.trim().parse().unwrap();
        assert!(rig.counter("frames") >= FRAMES, "frames were skipped");

        table.row(
            &format!("Random full frame from a script for `{library}`; the target is 60 a second"),
            seconds * 1e3 / FRAMES as f64,
            "ms",
            Some(SIXTY_A_SECOND),
            None,
        );
    }
}
