//! What small everyday displays do: loops, consoles, alarms and screens.

use ks0108d::raster::Rect;
use ks0108d::request::Entry;

use crate::reading;
use crate::support::process::wait_for;
use crate::support::rig::Rig;

#[test]
fn a_marquee_that_a_loop_clears_and_draws_again_keeps_moving() {
    let rig = Rig::new();
    let title = Entry::covering("text", Rect::new(0, 0, 60, 8))
        .with("text", "a very long title")
        .with("marquee", true);
    wait_for("the text to move", || {
        rig.draw(&[Entry::new("clear"), title.clone()]).unwrap();
        rig.synced_glass() == reading("very long")
    });
}

#[test]
fn after_a_resize_new_lines_follow_the_last_one_that_shows() {
    for (size, expected) in [
        ("128 24", "2\n3\n7"),
        ("128 29", "2\n3\n7"),
        ("128 8", "7"),
        ("60 56", "1\n2\n3\n4\n5\n6\n7"),
        ("128 64", "1\n2\n3\n4\n5\n6\n7"),
    ] {
        let rig = Rig::new();
        rig.sh(&format!(
            "ks0108ctl layer create log 0 0 128 48; seq 6 | ks0108ctl --layer log print
            ks0108ctl layer create log 0 0 {size}; ks0108ctl --layer log print 7"
        ))
        .ok();
        // A console that has scrolled has its last line at the very bottom.
        let spare_rows = if size == "128 29" { 5 } else { 0 };
        let shown = rig.synced_glass().crop(Rect::new(0, spare_rows, 128, 64));
        assert_eq!(shown, reading(expected), "{size}");
    }
}
