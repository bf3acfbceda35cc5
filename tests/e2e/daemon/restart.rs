//! What the state file brings back while the programs stay on D-Bus, and when it is written.

use std::os::unix::fs::MetadataExt;

use ks0108d::raster::Rect;
use ks0108d::request::Entry;
use rustix::process::Signal;

use crate::reading;
use crate::support::peer::{LAYER, ROOT, bound, writing};
use crate::support::process::wait_for;
use crate::support::rig::{QUIET, Rig};
use crate::support::{blank, map, turned};

/// With the calls that every release has.
fn bound_layer(rig: &Rig, name: &str) -> String {
    let path = rig.layer(name, [0, 0, 128, 64, 0]).unwrap();
    rig.call::<()>(&path, LAYER, "Bind", &()).unwrap();
    rig.canvas(&path, "DrawText", &(0, 0, name)).unwrap();
    path
}

#[test]
fn a_bound_layer_keeps_its_picture_and_its_place_among_equals() {
    let mut rig = Rig::new();
    bound_layer(&rig, "lower");
    rig.sh("ks0108ctl layer create upper 0 0 12 8; ks0108ctl --layer upper text 0 0 UP")
        .ok();
    rig.restart_daemon(Signal::TERM);
    rig.assert_glass(&reading("UPwer"));
}

#[test]
fn a_chosen_and_paused_screen_comes_back() {
    let mut rig = Rig::new();
    rig.sh("ks0108ctl screen pause; ks0108ctl layer create a 0 0 128 64 --screen a")
        .ok();
    rig.set(&bound_layer(&rig, "sys"), "Screen", "sys").unwrap();
    rig.sh("ks0108ctl screen show sys").ok();
    rig.restart_daemon(Signal::TERM);
    rig.assert_glass(&reading("sys"));

    // On a new D-Bus the layer has to be made again, and its screen is waited for.
    rig.stop_daemon(Signal::TERM);
    rig.restart();
    rig.assert_glass(&blank());
    rig.restart_daemon(Signal::TERM);
    rig.set(&bound_layer(&rig, "sys"), "Screen", "sys").unwrap();
    rig.assert_glass(&reading("sys"));
}

#[test]
fn all_that_is_bound_lasts_exactly_as_long_as_its_program() {
    let mut rig = Rig::new();
    let [stays, leaves] = [(); 2].map(|()| rig.another_peer());
    let settings = bound().with("buttons", vec!["up".to_owned()]);
    let settings = settings.with("screen_order", 3).with("screen_seconds", 7);
    let path = stays.put_layer("stays", settings, &[]).unwrap();
    stays.lend(&path, "Backlight", 20).unwrap();
    let created: i64 = rig.get(&path, "Created");
    let other = leaves
        .put_layer("leaves", bound(), &[writing("gone")])
        .unwrap();
    leaves.lend(&other, "Backlight", 5).unwrap();
    let ids = [&stays, &leaves].map(|peer| peer.post("Alarm", bound()));
    rig.stop_daemon(Signal::KILL);
    drop(leaves);
    rig.start_daemon();

    wait_for("the absent program's alarm to go", || {
        !rig.has_notification(ids[1])
    });
    assert!(rig.has_notification(ids[0]));
    assert_eq!(rig.get::<i32>(ROOT, "Backlight"), 20);
    assert_eq!(rig.get::<i64>(&path, "Created"), created);
    assert_eq!(rig.get::<Vec<String>>(&path, "TakenButtons"), ["up"]);
    let numbers = ["ScreenOrder", "ScreenSeconds"].map(|name| rig.get::<i32>(&path, name));
    assert_eq!(numbers, [3, 7]);

    drop(stays);
    wait_for("the loan to end", || {
        rig.get::<i32>(ROOT, "Backlight") == 100
    });
    rig.assert_glass(&blank());
}

#[test]
fn another_dbus_does_not_inherit_what_was_bound_to_the_same_name() {
    let mut rig = Rig::new();
    bound_layer(&rig, "old");
    let id = rig.post("Alarm", bound());
    rig.stop_daemon(Signal::TERM);
    // The names stay as they are, and only the id of the D-Bus differs.
    let state = rig.sandbox.read("run/state.json");
    let state = state.replace("\"dbus_id\":\"", "\"dbus_id\":\"0");
    rig.sandbox.write("run/state.json", state);
    rig.start_daemon();
    assert!(!rig.has_notification(id));
    rig.assert_glass(&blank());
}

#[test]
fn a_daemon_that_is_killed_at_once_brings_back_nothing_that_was_taken_down() {
    let mut rig = Rig::new();
    let path = rig.layer("a", [0, 0, 128, 64, 0]).unwrap();
    rig.canvas(&path, "DrawText", &(0, 0, "old")).unwrap();
    rig.display::<()>("Notify", &("Alarm", 0)).unwrap();
    wait_for("the save", || {
        rig.sandbox.read("run/state.json").contains("Alarm")
    });
    rig.call::<()>(&path, LAYER, "Remove", &()).unwrap();
    rig.display::<()>("Dismiss", &()).unwrap();
    rig.restart_daemon(Signal::KILL);
    rig.assert_glass(&blank());
}

#[test]
fn times_and_ids_go_on_rising_even_if_the_state_is_lost() {
    let mut rig = Rig::new();
    assert_eq!(rig.get::<i64>(ROOT, "RestoredFrom"), 0);
    let first = rig.post("One", Entry::default());
    rig.restart_daemon(Signal::KILL);
    assert!(rig.get::<i64>(ROOT, "RestoredFrom") >= first);
    rig.stop_daemon(Signal::KILL);
    rig.sh("rm run/state.json").ok();
    rig.start_daemon();
    assert_eq!(rig.get::<i64>(ROOT, "RestoredFrom"), 0);
    assert!(rig.post("Two", Entry::default()) > first);
}

#[test]
fn a_save_that_failed_is_tried_again() {
    let rig = Rig::new();
    let is_saved = || rig.sandbox.read("run/state.json").contains("Alarm");
    rig.sh("ks0108ctl notify Alarm --seconds 0").ok();
    wait_for("the save", is_saved);
    // A folder in the way of the draft fails each save, as a full disk does.
    rig.sh("mkdir run/state.json.new; ks0108ctl dismiss").ok();
    wait_for("the failure", || rig.log().contains("Cannot save"));
    rig.sh("rmdir run/state.json.new").ok();
    wait_for("another try", || !is_saved());
    assert_eq!(rig.log().matches("Cannot save").count(), 1);
}

#[test]
fn a_state_that_is_out_of_date_is_not_left_for_the_next_start() {
    let mut rig = Rig::new();
    rig.sh("ks0108ctl notify Alarm --seconds 0").ok();
    wait_for("the save", || {
        rig.sandbox.read("run/state.json").contains("Alarm")
    });
    rig.sh("mkdir run/state.json.new; ks0108ctl dismiss").ok();
    rig.restart_daemon(Signal::TERM);
    rig.assert_glass(&blank());
}

#[test]
fn an_unchanged_state_is_not_written_again() {
    let mut rig = Rig::new();
    let draw = "ks0108ctl text 0 0 abcdef --width 18 --marquee; ks0108ctl backlight 7";
    rig.sh(draw).ok();
    rig.restart_daemon(Signal::TERM);
    // The link keeps the file's number from being used again.
    rig.sh("ln run/state.json first").ok();
    wait_for("the marquee to move", || rig.glass() == reading("cde"));
    rig.sh(draw).ok();
    rig.stop_daemon(Signal::TERM);
    let number = |name| rig.sandbox.path(name).metadata().unwrap().ino();
    assert_eq!(number("run/state.json"), number("first"));
}

#[test]
fn marquees_go_on_after_a_reload_that_turns_the_panel() {
    let rig = Rig::new();
    let title = "'abcdefghijklmnopqrstuvwxyz' --width 128 --marquee";
    rig.sh(&format!(
        "ks0108ctl text 0 0 {title}; ks0108ctl layer create a 0 8 128 8
         ks0108ctl --layer a text 0 0 {title}"
    ))
    .ok();
    rig.sandbox
        .write("map.toml", map("rotation = 90", "", QUIET));
    rig.daemon.signal(Signal::HUP);
    wait_for("the reload", || rig.log().contains("Reloaded"));
    rig.sh("ks0108ctl layer set a --width 64").ok();
    rig.sync().unwrap();
    for y in [0, 8] {
        let row = || turned(&rig.glass(), 270).crop(Rect::new(0, y, 64, 8));
        let before = row();
        wait_for("a step", || row() != before);
    }
}
