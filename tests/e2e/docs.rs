//! The scripts in `examples/`, and the commands in the README, run as they stand.

use ks0108d::raster::{Bitmap, Rect};
use ks0108d::request::Entry;

use crate::paint;
use crate::support::dots_on;
use crate::support::process::wait_for;
use crate::support::rig::Rig;
use crate::support::sandbox::PROJECT;

/// Whether the glass has `words` at this place.
fn shows(rig: &Rig, x: i64, y: i64, words: &str, font: &str, scale: i64) -> bool {
    let (width, height): (i32, i32) = rig.display("MeasureText", &(words, font)).unwrap();
    let area = Rect::new(x, y, i64::from(width) * scale, i64::from(height) * scale);
    let expected = paint(&[Entry::new("text")
        .with("x", x)
        .with("y", y)
        .with("text", words)
        .with("font", font)
        .with("scale", scale)]);
    rig.glass().crop(area) == expected.crop(area)
}

fn time(rig: &Rig) -> String {
    rig.sh("date +%H:%M").ok().trim().into()
}

#[test]
fn the_clock_shows_the_time() {
    let rig = Rig::new();
    let _clock = rig
        .sandbox
        .background(&format!("{PROJECT}/examples/clock.sh"));
    wait_for("the time and the bar", || {
        shows(&rig, 14, 4, &time(&rig), "10x20", 2) && rig.glass().get(4, 57)
    });
}

#[test]
fn the_dashboard_updates() {
    let rig = Rig::new();
    let _dashboard = rig
        .sandbox
        .background(&format!("{PROJECT}/examples/dashboard.py"));
    wait_for("its second frame", || {
        shows(&rig, 0, 0, "Greenhouse", "7x13-bold", 1) && rig.counter("frames") > 2
    });
}

#[test]
fn pillow_reaches_the_panel() {
    let rig = Rig::new();
    rig.sh(&format!("{PROJECT}/examples/pillow.py")).ok();
    let glass: Bitmap = rig.glass();
    assert_eq!(
        [(102, 19), (38, 50), (38, 20), (10, 10), (64, 0)].map(|(x, y)| glass.get(x, y)),
        [true, true, false, false, true]
    );
}

#[test]
fn three_scripts_share_the_panel() {
    let rig = Rig::new();
    let _running = ["clock", "load"].map(|script| {
        rig.sandbox
            .background(&format!("{PROJECT}/examples/shared/{script}.sh"))
    });
    rig.sh(&format!("{PROJECT}/examples/shared/song.sh")).ok();
    let song = || rig.glass().crop(Rect::new(0, 47, 128, 17));
    let first = song();
    assert!(dots_on(&first) > 1500);
    wait_for("all three", || {
        shows(&rig, 5, 3, &time(&rig), "6x13", 2)
            && shows(&rig, 77, 3, "load", "5x8", 1)
            && song() != first
    });
}

#[test]
fn the_drawing_commands_in_the_manual_work() {
    let mut count = 0;
    for page in [
        "README.md",
        "docs/drawing.md",
        "docs/dbus.md",
        "docs/sharing.md",
    ] {
        let rig = Rig::new();
        let page = std::fs::read_to_string(format!("{PROJECT}/{page}"))
            .unwrap()
            .replace("\\\n", " ");
        rig.sh(&format!("cp {PROJECT}/docs/images/balls.jpg photo.jpg"))
            .ok();
        let blocks = page
            .split("```sh\n")
            .skip(1)
            .flat_map(|block| block.split("```").next().unwrap().lines());
        for command in blocks.filter(|line| {
            ["ks0108ctl ", "busctl ", "gdbus ", "dbus-send "]
                .iter()
                .any(|tool| line.starts_with(tool))
        }) {
            rig.sh(&format!(
                "export DBUS_SYSTEM_BUS_ADDRESS=$DBUS_SESSION_BUS_ADDRESS\n{command}"
            ))
            .ok();
            count += 1;
        }
    }
    assert!(count > 20, "{count}");
}
