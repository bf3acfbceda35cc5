//! `PutLayer`, and the settings for screens and buttons that it takes.

use ks0108d::request::Entry;

use crate::reading;
use crate::support::peer::{LAYER, ROOT, bound, writing};
use crate::support::process::wait_for;
use crate::support::rig::{QUIET, Rig};
use crate::support::{assert_says, blank, map};

fn on_screen(name: &str) -> Entry {
    Entry::default().with("screen", name)
}

#[test]
fn a_layer_comes_whole_in_one_frame_and_keeps_what_is_left_out() {
    let rig = Rig::new();
    rig.sync().unwrap();
    let frames = rig.counter("frames");
    let settings = bound().with("y", 8).with("timeout", 600);
    let path = rig.put_layer("a", settings, &[writing("one")]).unwrap();
    rig.assert_glass(&reading("\none"));
    assert_eq!(rig.counter("frames"), frames + 1);

    let settings = Entry::default().with("width", 12);
    rig.put_layer("a", settings, &[]).unwrap();
    rig.assert_glass(&reading("\non"));
    let numbers = ["Height", "Timeout"].map(|name| rig.get::<i32>(&path, name));
    assert_eq!((numbers, rig.get(&path, "Bound")), ([64, 600], true));
    let settings = Entry::default().with("bound", false);
    rig.put_layer("a", settings, &[]).unwrap();
    assert!(!rig.get::<bool>(&path, "Bound"));
}

#[test]
fn any_mistake_leaves_everything_as_it_was() {
    let rig = Rig::new();
    rig.put_layer("old", bound(), &[writing("kept")]).unwrap();
    let moved = || Entry::default().with("x", 9);
    let clear = Entry::new("clear");
    let mistakes = [
        (
            moved(),
            writing("x").with("font", "nope"),
            "Entry 1 (counting",
        ),
        (moved().with("widht", 3), clear.clone(), "mean \"width\""),
        (moved().with("width", 0), clear.clone(), "at least 1"),
        (moved().with("height", 1025), clear.clone(), "LimitExceeded"),
        (
            moved().with("screen_seconds", 86_401),
            clear.clone(),
            "86400",
        ),
        (
            moved().with("buttons", "up"),
            clear.clone(),
            "array of strings",
        ),
        (
            moved().with("buttons", vec!["entre".to_owned()]),
            clear.clone(),
            "mean \"enter\"",
        ),
    ];
    for (settings, last, phrase) in mistakes {
        for name in ["old", "new"] {
            let refusal = rig.put_layer(name, settings.clone(), &[clear.clone(), last.clone()]);
            assert_says(refusal.unwrap_err(), &[phrase]);
        }
    }
    rig.assert_glass(&reading("kept"));
    assert!(!rig.sh("ks0108ctl layer list").ok().contains("new"));
}

#[test]
fn a_layer_that_is_made_again_takes_its_old_place_among_equals() {
    let rig = Rig::new();
    let lower = rig.put_layer("lower", bound(), &[]).unwrap();
    let created: i64 = rig.get(&lower, "Created");
    rig.put_layer("upper", bound(), &[writing("up")]).unwrap();
    rig.call::<()>(&lower, LAYER, "Remove", &()).unwrap();
    let settings = bound().with("created", created);
    rig.put_layer("lower", settings, &[]).unwrap();
    rig.assert_glass(&reading("up"));

    let for_ever = bound().with("created", i64::MAX);
    rig.put_layer("lower", for_ever, &[]).unwrap();
    rig.assert_glass(&blank());
    rig.put_layer("newest", bound(), &[writing("new")]).unwrap();
    rig.assert_glass(&reading("new"));
}

#[test]
fn screens_rotate_in_their_order_and_for_their_own_time() {
    let rig = Rig::with(
        &map("", "", &format!("{QUIET}[screens]\ninterval = \"1h\"")),
        &[],
    );
    rig.set(ROOT, "ScreensPaused", true).unwrap();
    for (name, order, seconds) in [("z", -1, 1), ("a", 2, 0), ("m", 0, 0)] {
        let settings = on_screen(name).with("screen_order", order);
        let settings = settings.with("screen_seconds", seconds);
        rig.put_layer(name, settings, &[writing(name)]).unwrap();
    }
    assert_eq!(rig.get::<Vec<String>>(ROOT, "Screens"), ["z", "m", "a"]);
    rig.assert_glass(&reading("z"));
    rig.set(ROOT, "ScreensPaused", false).unwrap();
    wait_for("the next screen", || rig.glass() == reading("m"));

    let current = format!("{ROOT}/layer/m");
    rig.set(&current, "ScreenOrder", -2).unwrap();
    rig.assert_glass(&reading("m"));
    rig.set(ROOT, "ScreensPaused", true).unwrap();
    rig.call::<()>(&current, LAYER, "Remove", &()).unwrap();
    rig.assert_glass(&reading("z"));
}

#[test]
fn a_button_that_a_layer_does_not_name_keeps_its_usual_effect() {
    let rig = Rig::new();
    let mut presses = rig.listen(format!("type=signal,interface={LAYER}"));
    rig.set(ROOT, "ScreensPaused", true).unwrap();
    let beneath = rig.layer("beneath", [0, 0, 1, 1, -1]).unwrap();
    rig.call::<()>(&beneath, LAYER, "TakeSomeButtons", &vec!["back", "enter"])
        .unwrap();
    let settings = on_screen("a").with("buttons", vec!["enter".to_owned()]);
    let above = rig.put_layer("a", settings, &[]).unwrap();
    rig.put_layer("b", on_screen("b"), &[]).unwrap();
    assert_eq!(rig.get::<Vec<String>>(&above, "TakenButtons"), ["enter"]);

    rig.sh("for key in enter back down enter; do ks0108ctl press $key; done")
        .ok();
    assert_eq!(rig.get::<String>(ROOT, "CurrentScreen"), "b");
    for (path, button) in [(&above, "enter"), (&beneath, "back"), (&beneath, "enter")] {
        let press = presses.next().unwrap();
        assert_eq!(press.header().path().unwrap().as_str(), path);
        assert_eq!(press.body().deserialize::<String>().unwrap(), button);
    }
    let none = Entry::default().with("buttons", Vec::<String>::new());
    rig.put_layer("a", none, &[]).unwrap();
    assert!(!rig.get::<bool>(&above, "TakesButtons"));
}
