//! Command lines as people type them.

use ks0108d::raster::Rect;
use serde_json::{Value, json};

use crate::reading;
use crate::support::assert_says;
use crate::support::rig::Rig;

#[test]
fn text_may_begin_with_a_minus() {
    let rig = Rig::new();
    for text in [
        "-5°C",
        "-> on",
        "-hello",
        "-none",
        "--- done",
        "-- Title --",
        "-3,5 dB",
    ] {
        for command in [
            format!("print '{text}' --font 6x8"),
            format!("print -n '{text}'"),
            format!("text 0 0 '{text}' --font 6x8"),
        ] {
            rig.sh(&format!("ks0108ctl clear; ks0108ctl {command}"))
                .ok();
            rig.assert_glass(&reading(text));
        }
        let width = 6 * text.chars().count();
        assert_eq!(
            rig.sh(&format!("ks0108ctl measure '{text}'")).ok(),
            format!("{width} 8\n")
        );
        rig.sh(&format!(
            "ks0108ctl qr 0 0 '{text}'; ks0108ctl notify '{text}' --name '{text}'"
        ))
        .ok();
        assert_eq!(rig.sh(&format!("ks0108ctl dismiss '{text}' 2>&1")).ok(), "");
    }
    rig.sh("ks0108ctl clear; ks0108ctl print now -5°C outside")
        .ok();
    rig.assert_glass(&reading("now -5°C outside"));
    rig.sh("ks0108ctl print hello --fnot 4x6")
        .fails(2, &["--fnot", "--font"]);
    rig.sh("ks0108ctl snapshot -q").fails(2, &["-q"]);
}

#[test]
fn so_may_the_name_of_a_layer_or_a_screen() {
    let rig = Rig::new();
    rig.sh(
        "ks0108ctl layer create -a 0 0 60 8 --screen -b -z-1; ks0108ctl --layer -a text 0 0 Hi
        ks0108ctl layer set -a -x6; ks0108ctl screen show -b",
    )
    .ok();
    rig.assert_glass(&reading(" Hi"));
    rig.sh("ks0108ctl layer remove -a").ok();
    rig.assert_glass(&reading(""));
}

#[test]
fn a_flag_before_a_layers_name_does_not_take_the_name_for_its_value() {
    let rig = Rig::new();
    rig.sh("ks0108ctl text 0 0 Hi; ks0108ctl layer create --transparent bar 0 0 9 9")
        .ok();
    rig.assert_glass(&reading("Hi"));
    rig.sh("ks0108ctl layer set --transparent no bar; ks0108ctl layer set --visible bar")
        .ok();
    assert_ne!(rig.glass(), reading("Hi"));
    assert_says(
        rig.sh("ks0108ctl layer create --transparent foo 0 0 9").err,
        &["<HEIGHT>"],
    );
}

#[test]
fn a_snapshot_of_a_layer_is_its_own_picture_even_if_it_is_hidden() {
    let rig = Rig::new();
    rig.sh(
        "ks0108ctl text 0 0 root; ks0108ctl layer create own 50 9 16 8 --visible no; ks0108ctl \
         --layer own text 0 0 Hi",
    )
    .ok();
    let own = reading("Hi").crop(Rect::new(0, 0, 16, 8));
    let pbm = rig.sh("ks0108ctl --layer own snapshot --format pbm").bytes;
    assert_eq!(pbm, [b"P4\n16 8\n".to_vec(), own.to_rows()].concat());
    rig.sh("ks0108ctl --layer nosuch snapshot")
        .fails(65, &["no layer \"nosuch\""]);
}

#[test]
fn an_option_that_changes_nothing_is_named_and_the_command_still_works() {
    let rig = Rig::new();
    rig.sh("ks0108ctl layer create own 0 0 16 8").ok();
    let whole = [
        "notify Hi",
        "dismiss",
        "layer list",
        "screen list",
        "power on",
        "invert off",
        "backlight 9",
        "status",
        "fonts",
        "measure Hi",
        "refresh",
        "fault repair",
        "snapshot --glass",
    ];
    for command in whole {
        rig.sh(&format!("ks0108ctl --layer own {command}"))
            .fails(0, &["warning: --layer has no effect"]);
    }
    for (command, phrase) in [
        ("ks0108ctl snapshot --lcd", "--lcd has no effect"),
        (
            "ks0108ctl snapshot --scale 2 a.pbm",
            "--scale has no effect",
        ),
        ("ks0108ctl print -n", "--no-newline has no effect"),
        ("ks0108ctl text 0 0 a --no-wrap", "--no-wrap has no effect"),
        (
            "ks0108ctl text 0 0 a --marquee --no-ellipsis",
            "--no-ellipsis has no effect",
        ),
        ("ks0108ctl text 0 0 a --wait", "--wait has no effect"),
        ("ks0108ctl text 0 0 a --stale 1", "--stale has no effect"),
        ("ks0108ctl bar 0 0 9 9 1 --stale 1", "--stale has no effect"),
        (
            "ks0108ctl graph 0 0 9 9 1 --stale 1",
            "--stale has no effect",
        ),
        (
            "ks0108ctl --encoding koi8-r clear",
            "--encoding has no effect",
        ),
        (
            "ks0108ctl stream --dither ordered",
            "--dither has no effect",
        ),
        (
            "ks0108ctl stream --threshold 9",
            "--threshold has no effect",
        ),
        ("ks0108ctl --layer nosuch sync", "no layer \"nosuch\""),
        ("ks0108ctl layer set own", "nothing changes"),
        ("ks0108ctl screen next", "There is no screen"),
        (
            "ks0108d wiring --simulate --trace lines.vcd",
            "--trace has no effect",
        ),
        (
            "ks0108d --bus session wiring --simulate",
            "--bus has no effect",
        ),
    ] {
        rig.sh(command).fails(0, &["warning: ", phrase]);
    }
    assert_eq!(
        rig.sh(
            "ks0108ctl --layer own clear; ks0108ctl --layer own sync; ks0108ctl snapshot --lcd \
             a.png"
        )
        .err,
        ""
    );
    rig.sh("ks0108ctl layer set nosuch")
        .fails(65, &["no layer \"nosuch\""]);
}

#[test]
fn scripts_can_have_json() {
    let rig = Rig::new();
    let json = |command: &str| {
        serde_json::from_str::<Value>(&rig.sh(&format!("ks0108ctl {command} --json")).out).unwrap()
    };
    assert_eq!(json("layer list"), json!([]));
    let name = "a \"b\"\n\u{1b}é";
    let path = rig.layer(name, [1, 2, 3, 4, 5]).unwrap();
    rig.set(&path, "Screen", "s").unwrap();
    rig.sh("ks0108ctl backlight 40; ks0108ctl notify Leak --seconds 0 --name leak")
        .ok();
    let owner = rustix::process::geteuid().as_raw();

    let layer = json!({
        "name": name, "owner": owner, "x": 1, "y": 2, "width": 3, "height": 4, "z": 5,
        "visible": true, "transparent": false, "screen": "s", "timeout": 0,
        "screen_order": 0, "screen_seconds": 0, "buttons": [],
    });
    assert_eq!(json("layer list"), json!([layer]));
    assert_eq!(json("screen list"), json!([{"name": "s", "current": true}]));
    assert_eq!(
        json("measure Hello --font 10x20"),
        json!({"width": 50, "height": 20})
    );
    assert_eq!(
        json("fonts"),
        rig.sh("ks0108ctl fonts").ok().lines().collect::<Value>()
    );
    let mut status = json("status");
    assert!(status["counters"].take()["transfers"].as_u64() > Some(500));
    let expected = json!({
        "model": "sg12864c", "width": 128, "height": 64, "simulated": true, "bus": "session",
        "healthy": true, "power": true, "inverted": false, "backlight": 40, "layers": 1,
        "screen": "s", "screens_paused": false, "counters": null,
        "notifications": [{"name": "leak", "text": "Leak", "seconds": 0, "owner": owner}],
    });
    assert_eq!(status, expected);
    rig.sh("ks0108ctl fault no-chip; ! ks0108ctl refresh").ok();
    assert_eq!(json("status")["healthy"], false);
}

#[test]
fn a_notification_takes_several_words_and_times_take_units() {
    let rig = Rig::new();
    rig.sh(
        "ks0108ctl notify Tea is ready --seconds 10m; ks0108ctl layer create tea 0 0 9 9 \
         --timeout '1h 5s'",
    )
    .ok();
    assert_says(
        rig.sh("ks0108ctl status; ks0108ctl layer list").ok(),
        &["\"Tea is ready\" for 600 s", "timeout 3605 s"],
    );
    rig.sh("ks0108ctl notify Tea --seconds 1.5")
        .fails(2, &["whole seconds"]);
    rig.sh("ks0108ctl layer set tea --timeout -1")
        .fails(2, &["negative"]);
}

#[test]
fn layer_set_resizes() {
    let rig = Rig::new();
    rig.sh(
        "ks0108ctl layer create tea 6 0 60 8; ks0108ctl --layer tea text 0 0 Teatime; ks0108ctl \
         layer set tea --width 18 -y 8",
    )
    .ok();
    rig.assert_glass(&reading("\n Tea"));
    rig.sh("ks0108ctl layer set tea --height 0 --visible no")
        .fails(65, &["at least 1"]);
    rig.assert_glass(&reading("\n Tea"));
}

#[test]
fn json_and_usage_errors_hold_nothing_that_a_terminal_acts_on() {
    const RAW: [char; 4] = ['\u{9b}', '\u{7f}', '\u{202e}', '\u{1b}'];
    let rig = Rig::new();
    let name = format!("a{}\nforged", String::from_iter(RAW));
    rig.sh(&format!(
        "ks0108ctl layer create '{name}' 0 0 9 9 --screen '{name}'; ks0108ctl notify '{name}'"
    ))
    .ok();
    for command in ["layer list", "screen list", "status"] {
        let json = rig.sh(&format!("ks0108ctl {command} --json")).ok();
        assert!(!json.contains(RAW), "{json:?}");
        let meaning = serde_json::from_str::<Value>(&json).unwrap().to_string();
        assert!(meaning.contains(&json!(name).to_string()), "{json}");
    }
    for command in [
        "ks0108ctl WORD",
        "ks0108ctl clear WORD",
        "ks0108ctl pixel 0 WORD",
        "ks0108ctl bar 0 0 9 9 WORD",
        "ks0108ctl snapshot --WORD",
        "ks0108ctl --bus WORD clear",
        "ks0108d WORD",
        "ks0108d --WORD",
        "ks0108d --simulate --fault WORD",
    ] {
        let ran = rig.sh(&command.replace("WORD", &format!("'{name}'")));
        assert!(!ran.err.contains(RAW), "{:?}", ran.err);
        assert!(!ran.err.contains("\nforged"), "{:?}", ran.err);
        ran.fails(2, &[r"a\u{9b}\u{7f}\u{202e}"]);
    }
}

#[test]
fn a_qr_code_on_an_inverted_display_gets_a_warning_whose_cure_works() {
    let rig = Rig::new();
    rig.sh("ks0108ctl invert on; ks0108ctl qr 32 0 Hi")
        .fails(0, &["warning", "invert off", "--ink off"]);
    rig.sh(r#"echo '[{"op": "qr", "x": 32, "y": 0, "text": "Hi"}]' | ks0108ctl draw"#)
        .fails(0, &["warning", "invert off"]);
    let cured = rig.sh(
        "ks0108ctl rect 0 0 128 64 --fill; ks0108ctl qr 32 0 Hi --ink off
        ks0108ctl snapshot --glass --lcd --scale 2 qr.png; zbarimg -q --raw --nodbus qr.png",
    );
    assert_eq!((cured.out.as_str(), cured.err.as_str()), ("Hi\n", ""));
}

#[test]
fn print_can_wrap_between_words() {
    let rig = Rig::new();
    let text = "The washing machine finished";
    for command in [
        format!("ks0108ctl print --wrap words {text}"),
        format!("echo {text} | ks0108ctl print --wrap words"),
    ] {
        rig.sh(&format!("printf '\\f' | ks0108ctl print; {command}"))
            .ok();
        rig.assert_glass(&reading("The washing machine\nfinished"));
    }
}

#[test]
fn with_wait_a_marquee_has_passed_once_when_text_returns() {
    let rig = Rig::new();
    // 60 dots of text and a gap of 16 take three steps, after a rest of three more.
    let marquee = "ks0108ctl text 0 0 0123456789 --marquee --wait --speed 90";
    let start = std::time::Instant::now();
    rig.sh(&format!("{marquee} --width 30")).ok();
    assert!(start.elapsed().as_millis() >= 1999);
    // At this speed, a round would outlast the test.
    rig.sh("ks0108ctl clear; timeout 20 ks0108ctl text 0 0 0123456789 --wait --speed 1")
        .ok();
    rig.assert_glass(&reading("0123456789"));
}
