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
