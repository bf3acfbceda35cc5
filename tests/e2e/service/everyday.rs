//! What small everyday displays do: loops, consoles, alarms and screens.

use std::collections::HashMap;

use ks0108d::raster::{Bitmap, Rect};
use ks0108d::request::Entry;
use rustix::process::Signal;
use zbus::OwnedVariant;

use crate::support::peer::ROOT;
use crate::support::process::wait_for;
use crate::support::rig::{QUIET, Rig};
use crate::support::{assert_says, blank, map};
use crate::{NOBODY, reading};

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

/// The glass with only this notification on it.
fn notifying(text: &str) -> Bitmap {
    let rig = Rig::new();
    rig.display::<()>("Notify", &(text, 0)).unwrap();
    rig.synced_glass()
}

#[test]
fn an_alarm_returns_after_a_crash_and_is_framed_anew_for_another_size() {
    let mut rig = Rig::new();
    rig.sh("ks0108ctl notify 'Leak in the cellar' --seconds 0 --name leak")
        .ok();
    wait_for("the save", || {
        rig.sandbox.read("run/state.json").contains("cellar")
    });
    rig.daemon.signal(Signal::KILL);
    rig.daemon.exit_code();
    rig.restart();
    rig.assert_glass(&notifying("Leak in the cellar"));

    let upright = map("rotation = 90", "", QUIET);
    let fresh = Rig::with(&upright, &[]);
    fresh
        .sh("ks0108ctl notify 'Leak in the cellar' --seconds 0")
        .ok();
    rig.sandbox.write("map.toml", upright);
    rig.daemon.signal(Signal::HUP);
    wait_for("the reload", || rig.log().contains("Reloaded"));
    rig.assert_glass(&fresh.glass());
    rig.sh("ks0108ctl dismiss leak").ok();
    rig.assert_glass(&blank());
}

#[test]
fn a_script_replaces_and_takes_back_its_own_alarm() {
    let rig = Rig::new();
    rig.sh(
        "for litres in $(seq 20); do ks0108ctl notify \"$litres l\" --seconds 0 --name leak; done",
    )
    .ok();
    rig.assert_glass(&notifying("20 l"));
    rig.sh("ks0108ctl notify Door --seconds 0; ks0108ctl dismiss leak")
        .ok();
    rig.assert_glass(&notifying("Door"));
    let again = rig.sh("ks0108ctl dismiss leak");
    again.fails(0, &["warning: You have no notification \"leak\""]);
    assert_eq!(rig.get::<i32>(ROOT, "Notifications"), 1);
}

#[test]
#[ignore = "needs root"]
fn each_user_has_names_of_their_own() {
    let rig = Rig::new();
    rig.sh("ks0108ctl notify Mine --seconds 0 --name alarm")
        .ok();
    let script = "ks0108ctl notify Theirs --seconds 0 --name alarm; ks0108ctl dismiss alarm; \
                  ks0108ctl dismiss alarm";
    rig.sandbox.sh_as(NOBODY, script).ok();
    rig.assert_glass(&notifying("Mine"));
}

#[test]
fn later_notifications_show_in_front_of_one_that_stays_and_status_lists_them() {
    let rig = Rig::new();
    rig.sh("ks0108ctl notify Leak --seconds 0 --name leak; ks0108ctl notify Mail --seconds 600")
        .ok();
    rig.assert_glass(&notifying("Mail"));
    let lines =
        "Notifying  \"Mail\" for 600 s\n           \"Leak\" until dismissed, named \"leak\"\n";
    assert_says(rig.sh("ks0108ctl status").ok(), &[lines]);
    rig.sh("ks0108ctl dismiss; ks0108ctl notify Brief --seconds 1")
        .ok();
    let leak = notifying("Leak");
    wait_for("the alarm to return", || rig.glass() == leak);
}

#[test]
fn a_screen_whose_layers_are_all_hidden_is_skipped() {
    let rig = Rig::with(
        &map("", "", &format!("{QUIET}[screens]\ninterval = \"100ms\"")),
        &[],
    );
    rig.sh("ks0108ctl screen pause
        for name in a b c; do
            ks0108ctl layer create $name 0 0 9 9 --screen $name; ks0108ctl --layer $name text 0 0 \
            $name
        done
        ks0108ctl layer set b --visible no")
        .ok();
    for (command, expected) in [
        ("next", "c"),
        ("next", "a"),
        ("previous", "c"),
        ("previous", "a"),
        ("show b", ""),
        ("next", "c"),
    ] {
        rig.sh(&format!("ks0108ctl screen {command}")).ok();
        rig.assert_glass(&reading(expected));
    }
    let changes = rig.listen("type=signal,member=PropertiesChanged");
    rig.sh("ks0108ctl screen resume").ok();
    let screens = changes.filter_map(|signal| {
        let (_, mut changed, _): (String, HashMap<String, OwnedVariant>, Vec<String>) =
            signal.body().deserialize().unwrap();
        String::try_from(changed.remove("CurrentScreen")?).ok()
    });
    assert_eq!(screens.take(4).collect::<String>(), "acac");
    rig.sh("ks0108ctl layer set a --visible no").ok();
    rig.assert_glass(&reading("c"));
}
