//! Bouncing contacts on simulated lines, programs that take the buttons, and menus.

use ks0108d::raster::{Bitmap, Rect};
use rustix::process::Signal;

use crate::reading;
use crate::support::peer::{LAYER, ROOT, SIMULATOR};
use crate::support::process::{Process, wait_for};
use crate::support::rig::{QUIET, Rig};
use crate::support::sandbox::PROJECT;
use crate::support::{assert_says, blank, dots_on, map};

const BUTTONS: &str = "[buttons]\nup = 12\ndown = 18\nenter = 17\nback = 27\n";
const SCREENS: &str = "for name in a b c; do
    ks0108ctl layer create $name 0 0 9 9 --screen $name; ks0108ctl --layer $name text 0 0 $name
done; ks0108ctl screen pause";

fn rig_with(rest: &str) -> Rig {
    Rig::with(&map("", "", &format!("{QUIET}{rest}")), &[])
}

/// Presses each in turn for 40 ms, with 3 ms of bouncing at both ends.
fn push(rig: &Rig, buttons: &str) {
    let mut moves = Vec::new();
    for button in buttons.split(' ') {
        for closes in [true, false] {
            let bounces = [
                (closes, 40_000),
                (!closes, 200),
                (closes, 1300),
                (!closes, 100),
                (closes, 1400),
            ];
            moves.extend(bounces.map(|(closes, delay): (bool, u32)| (button, closes, delay)));
        }
    }
    rig.simulator::<()>("MoveContacts", &moves);
}

/// The presses that `path` signals from now on, so many at a time.
fn hear<'a>(rig: &'a Rig, path: &str) -> impl FnMut(usize) -> String + use<'a> {
    let mut signals = rig.listen(format!("type=signal,member=ButtonPressed,path={path}"));
    move |count| {
        let names: Vec<String> = signals
            .by_ref()
            .take(count)
            .map(|signal| signal.body().deserialize().unwrap())
            .collect();
        names.join(" ")
    }
}

#[test]
fn with_no_program_the_buttons_turn_screens_and_dismiss() {
    for wiring in ["", "active_low = false"] {
        let rig = rig_with(&format!("{BUTTONS}{wiring}"));
        assert_eq!(
            rig.get::<Vec<String>>(ROOT, "Buttons"),
            ["up", "down", "enter", "back"]
        );
        rig.sh(SCREENS).ok();
        let mut heard = hear(&rig, ROOT);
        for (buttons, expected) in [("down", "b"), ("down down", "a"), ("up enter", "c")] {
            push(&rig, buttons);
            assert_eq!(heard(buttons.split(' ').count()), buttons);
            rig.assert_glass(&reading(expected));
        }
        rig.sh("ks0108ctl notify Leak --seconds 0; ks0108ctl notify Door --seconds 0")
            .ok();
        push(&rig, "enter back");
        assert_eq!(heard(2), "enter back");
        rig.assert_glass(&reading("c"));
        rig.sh("ks0108ctl press right").ok();
        assert_eq!((heard(1).as_str(), rig.glass()), ("right", reading("a")));
        rig.sh("ks0108ctl press entre")
            .fails(65, &["Did you mean \"enter\"?"]);
    }
}

#[test]
fn a_press_in_the_dark_only_wakes_the_backlight() {
    let rest = format!("{QUIET}[backlight]\nidle_timeout = \"100ms\"\n[buttons]\ndown = 18");
    let rig = Rig::with(&map("", "backlight = 12", &rest), &[]);
    rig.sh(SCREENS).ok();
    wait_for("the dark", || {
        !rig.simulator::<bool>("IsHigh", &"backlight")
    });
    let frames = rig.counter("frames");
    let mut heard = hear(&rig, ROOT);
    push(&rig, "down");
    assert_eq!(heard(1), "down");
    wait_for("the light to be switched", || {
        rig.counter("frames") > frames
    });
    rig.assert_glass(&reading("a"));
}

#[test]
fn a_held_direction_repeats_and_a_fast_encoder_loses_no_step() {
    let rig = rig_with("[buttons]\nup = 12\nback = 27\nencoder_a = 17\nencoder_b = 18");
    let mut heard = hear(&rig, ROOT);
    let click = |first, second| {
        [
            (first, true, 30_u32),
            (first, false, 2),
            (first, true, 2),
            (second, true, 30),
            (first, false, 30),
            (second, false, 30),
        ]
    };
    let turn = [
        click("encoder_a", "encoder_b").repeat(300),
        click("encoder_b", "encoder_a").repeat(7),
    ];
    rig.simulator::<()>("MoveContacts", &turn.concat());
    push(&rig, "back");
    assert_eq!(
        heard(308),
        format!("{}{}back", "down ".repeat(300), "up ".repeat(7))
    );

    rig.simulator::<()>("MoveContacts", &[("up", true, 0_u32)].as_slice());
    assert_eq!(heard(3), "up up up");
}

#[test]
fn a_release_whose_last_edge_is_lost_ends_the_press() {
    let rig = rig_with(BUTTONS);
    let mut heard = hear(&rig, ROOT);
    // Of the 17 edges of the release, uAPI v1 keeps 16, and the last of those closes the contact.
    let mut moves = vec![("down", true, 0_u32), ("down", false, 40_000)];
    moves.extend([("down", true, 5), ("down", false, 5)].repeat(8));
    // A direction that was still held would have repeated before this.
    moves.extend([("enter", true, 2_000_000), ("enter", false, 40_000)]);
    rig.simulator::<()>("MoveContacts", &moves);
    assert_eq!(heard(2), "down enter");
}

/// Holds a button for longer than a `long_press` of one second.
fn hold(rig: &Rig, button: &str) {
    let moves = vec![(button, true, 40_000_u32), (button, false, 1_100_000)];
    rig.simulator::<()>("MoveContacts", &moves);
}

#[test]
fn long_presses_reach_programs_and_layers_only_if_the_pin_map_asks_for_them() {
    let plain = rig_with(BUTTONS);
    let mut heard = hear(&plain, ROOT);
    hold(&plain, "enter");
    push(&plain, "up");
    assert_eq!(heard(2), "enter up");

    let rig = rig_with(&format!("{BUTTONS}long_press = \"1s\""));
    assert_eq!(
        rig.get::<Vec<String>>(ROOT, "Buttons"),
        ["up", "down", "enter", "back", "enter-long", "back-long"]
    );
    let all = rig.layer("all", [0, 0, 9, 9, 0]).unwrap();
    let _program = rig
        .sandbox
        .background("exec ks0108ctl --layer all buttons >presses");
    await_taker(&rig, &all, true);
    let front = rig.layer("front", [0, 0, 9, 9, 1]).unwrap();
    rig.call::<()>(&front, LAYER, "TakeSomeButtons", &vec!["back-long"])
        .unwrap();
    let mut heard = hear(&rig, &front);
    rig.sh("ks0108ctl press enter-long").ok();
    hold(&rig, "back");
    hold(&rig, "enter");
    push(&rig, "back enter");
    assert_eq!(heard(1), "back-long");
    wait_for("the presses", || {
        rig.sandbox.read("presses") == "enter-long\nenter-long\nback\nenter\n"
    });
}

#[test]
fn one_button_is_enough_for_a_menu() {
    let rig = rig_with("[buttons]\nenter = 17\nlong_press = \"1s\"");
    let mut menu = open_menu(&rig, "exec ks0108ctl menu a b c");
    push(&rig, "enter enter");
    hold(&rig, "enter");
    assert_eq!(menu.exit_code(), Some(0));
    assert_eq!(rig.sandbox.read("choice"), "c\n");
}

#[test]
fn a_reload_rewires_the_buttons() {
    let rig = rig_with("[buttons]\nup = 12");
    rig.sandbox
        .write("map.toml", map("", "rw = 12", "[buttons]\nenter = 17"));
    rig.daemon.signal(Signal::HUP);
    wait_for("the reload", || rig.log().contains("Reloaded"));
    assert_eq!(rig.get::<Vec<String>>(ROOT, "Buttons"), ["enter"]);
    let mut heard = hear(&rig, ROOT);
    push(&rig, "enter");
    assert_eq!(heard(1), "enter");
    let moves = vec![("up", true, 0_u32)];
    let refused = rig.call::<()>(SIMULATOR, "org.ks0108d.Simulator1", "MoveContacts", &moves);
    assert_says(refused.unwrap_err(), &["No contact \"up\""]);
}

#[test]
fn check_wiring_and_its_drawing_know_the_buttons() {
    let rig = rig_with(BUTTONS);
    assert_says(
        rig.sh("ks0108d check --config map.toml").out,
        &["up=GPIO12 down=GPIO18 enter=GPIO17 back=GPIO27"],
    );
    let wiring = rig.sh("ks0108d wiring --config map.toml --svg w.svg").ok();
    assert_says(
        wiring,
        &[
            "  enter     header pin 11 (GPIO17)",
            "other leg of each goes to ground",
        ],
    );
    let svg = rig.sandbox.read("w.svg");
    let drawing = roxmltree::Document::parse(&svg).unwrap();
    let tags = drawing
        .descendants()
        .filter(|node| node.is_text() && node.text() == Some("enter"));
    assert_eq!(tags.count(), 2, "one at the header, and one in the list");
}

fn await_taker(rig: &Rig, layer: &str, takes: bool) {
    wait_for("the layer's claim", || {
        rig.get::<bool>(layer, "TakesButtons") == takes
    });
}

#[test]
fn a_layer_gets_the_presses_until_its_program_is_killed() {
    let rig = rig_with(BUTTONS);
    rig.sh(SCREENS).ok();
    let layer = rig.layer("mine", [50, 0, 9, 9, 0]).unwrap();
    let program = rig
        .sandbox
        .background("exec ks0108ctl --layer mine buttons >presses");
    await_taker(&rig, &layer, true);
    rig.sh("ks0108ctl notify Leak --seconds 0").ok();
    push(&rig, "enter down up down");
    wait_for("the presses", || {
        rig.sandbox.read("presses") == "down\nup\ndown\n"
    });
    rig.assert_glass(&reading("a"));

    program.signal(Signal::KILL);
    await_taker(&rig, &layer, false);
    push(&rig, "down");
    wait_for("the next screen", || rig.glass() == reading("b"));
    rig.call::<()>(&layer, LAYER, "TakeButtons", &()).unwrap();
    rig.call::<()>(&layer, LAYER, "ReleaseButtons", &())
        .unwrap();
    rig.sh("ks0108ctl press down").ok();
    rig.assert_glass(&reading("c"));
}

#[test]
fn buttons_prints_presses_across_a_restart_and_ends_with_its_reader() {
    let mut rig = rig_with(BUTTONS);
    let mut pipe = rig.sandbox.background(
        "ks0108ctl buttons | { while read -r name; do echo $name >heard; [ $name != back ] || \
         break; done; }",
    );
    for name in ["up", "back"] {
        wait_for(name, || {
            rig.sh(&format!("ks0108ctl press {name}")).code == 0
                && rig.sandbox.read("heard").trim() == name
        });
        rig.daemon.signal(Signal::TERM);
        rig.daemon.exit_code();
        rig.restart();
    }
    assert_eq!(pipe.exit_code(), Some(0));
}

/// Returns once the menu shows. Its output goes to the files `choice` and `err`.
fn open_menu(rig: &Rig, command: &str) -> Process {
    let before = rig.glass();
    let menu = rig.sandbox.background(&format!("{command} >choice 2>err"));
    wait_for("the menu", || {
        rig.glass() != before && dots_on(&rig.glass()) > 500
    });
    menu
}

/// Whether the row at `y` says `words`, dark if it is chosen.
fn has_row(glass: &Bitmap, y: i64, words: &str, is_chosen: bool) -> bool {
    let expected = reading(words);
    (0..8).all(|dy| {
        (0..120).all(|x| glass.get(x + 2, y + 1 + dy) == (expected.get(x, dy) != is_chosen))
    })
}

#[test]
fn a_menu_prints_the_choice_or_exits_1_and_the_picture_returns() {
    let rig = rig_with(BUTTONS);
    rig.sh("ks0108ctl layer create over 0 0 128 64 -z 999; ks0108ctl --layer over text 0 0 Hi")
        .ok();
    for (options, buttons, code, printed) in [
        ("", "down enter", 0, "Shut down\n"),
        ("--index", "up up enter", 0, "2\n"),
        ("", "down back", 1, ""),
    ] {
        let mut menu = open_menu(
            &rig,
            &format!("exec ks0108ctl menu --title Power Reboot 'Shut down' -5°C {options}"),
        );
        let glass = rig.synced_glass();
        assert!(
            has_row(&glass, 11, "Reboot", true) && has_row(&glass, 21, "Shut down", false),
            "{glass:?}"
        );
        push(&rig, buttons);
        assert_eq!(menu.exit_code(), Some(code));
        assert_eq!(
            [rig.sandbox.read("choice"), rig.sandbox.read("err")],
            [printed, ""]
        );
        assert_eq!(rig.glass(), reading("Hi"));
    }
    rig.sh("ks0108ctl menu a b --timeout 1").fails(1, &[]);
    rig.sh("ks0108ctl menu").fails(65, &["no items"]);
    rig.sh("ks0108ctl menu a --font nosuch")
        .fails(65, &["no font"]);
    rig.assert_glass(&reading("Hi"));
}

#[test]
fn a_long_list_scrolls_outlives_the_daemon_and_needs_no_buttons() {
    let mut rig = Rig::new();
    let long = "A name that is far too long for its row";
    let mut menu = open_menu(
        &rig,
        &format!("{{ seq 19; printf '\\r\\n{long}\\r\\n'; }} | ks0108ctl menu"),
    );
    assert_says(rig.sandbox.read("err"), &["no buttons", "ks0108ctl press"]);
    let thumb_is_at = |glass: &Bitmap, y: i64| glass.get(127, y) && !glass.get(127, 63 - y);
    assert!(thumb_is_at(&rig.synced_glass(), 0));
    rig.sh("ks0108ctl press right; ks0108ctl press down").ok();
    wait_for("the eighth item", || has_row(&rig.glass(), 50, "8", true));

    rig.daemon.signal(Signal::KILL);
    rig.daemon.exit_code();
    rig.restart();
    wait_for("the menu to return", || {
        has_row(&rig.glass(), 0, "3", false)
    });
    rig.sh("ks0108ctl press right; ks0108ctl press right").ok();
    wait_for("the marquee", || {
        has_row(&rig.glass(), 50, &long[2..], true)
    });
    assert!(thumb_is_at(&rig.glass(), 63));
    rig.sh("ks0108ctl press enter").ok();
    assert_eq!(
        (menu.exit_code(), rig.sandbox.read("choice")),
        (Some(0), format!("{long}\n"))
    );
    rig.assert_glass(&blank());
}

#[test]
fn the_power_menu_example_shuts_down() {
    let rig = rig_with(BUTTONS);
    let script = format!("systemctl() {{ echo $1 >called; }}; . {PROJECT}/examples/power-menu.sh");
    let _example = rig.sandbox.background(&script);
    wait_for("the status page", || {
        dots_on(&rig.glass().crop(Rect::new(0, 0, 128, 1))) == 128
    });
    await_taker(&rig, &format!("{ROOT}/layer/status"), true);
    push(&rig, "enter");
    wait_for("the menu", || has_row(&rig.glass(), 11, "Cancel", true));
    push(&rig, "up enter");
    wait_for("the call", || rig.sandbox.read("called") == "poweroff\n");
    let verdict = rig.sh(&format!(
        "systemd-analyze verify {PROJECT}/examples/power-menu.service"
    ));
    assert!(!verdict.err.contains("power-menu"), "{}", verdict.err);
    verdict.ok();
}
