//! A gauge or a text never shows a wrong or an old reading.

use ks0108d::raster::{Bitmap, Rect};
use ks0108d::request::Entry;
use rustix::process::Signal;

use crate::support::process::wait_for;
use crate::support::rig::Rig;
use crate::support::{assert_says, blank};
use crate::{feed, paint, reading};

const BAR: &str = "ks0108ctl bar 0 0 128 8";
const DIAL: &str = "ks0108ctl dial 0 0 64 48";
const GRAPH: &str = "ks0108ctl graph 0 16 128 48";
const NONE: f64 = f64::NAN;

fn bar(value: f64) -> Bitmap {
    let entry = Entry::covering("bar", Rect::new(0, 0, 128, 8));
    paint(&[entry.with("value", value).allowing_gaps()])
}

fn dial(value: f64) -> Bitmap {
    let entry = Entry::covering("dial", Rect::new(0, 0, 64, 48));
    paint(&[entry.with("value", value).allowing_gaps()])
}

fn graph(values: &[f64]) -> Bitmap {
    let entry = Entry::covering("graph", Rect::new(0, 16, 128, 48));
    paint(&[entry.with("values", values.to_vec()).allowing_gaps()])
}

/// Runs `command` on a blank panel, and expects no warning.
#[track_caller]
fn assert_draws(rig: &Rig, input: &str, command: &str, expected: &Bitmap) {
    let script = format!("ks0108ctl clear </dev/null; {command}");
    let ran = rig.sandbox.sh_with(&script, input.as_bytes());
    assert_eq!((ran.code, ran.err.as_str()), (0, ""), "{input} | {command}");
    assert_eq!(rig.synced_glass(), *expected, "{input} | {command}");
}

#[test]
fn json_with_more_than_one_reading_is_skipped_with_one_warning() {
    let rig = Rig::new();
    for input in [
        r#"{"temperature":null,"battery":97}"#,
        r#"{"temperature":"21.5 °C","more":[{"battery":97}]}"#,
        r#"zigbee/porch {"temperature":"N/A","battery":97}"#,
        "{\n  \"temperature\": null,\n  \"battery\": 97\n}",
    ] {
        let twice = format!("{input}\n{input}\n");
        let ran = rig.sandbox.sh_with(BAR, twice.as_bytes());
        assert_eq!(ran.err.matches("warning").count(), 1, "{}", ran.err);
        ran.fails(65, &["--field", "temperature", "battery"]);
        rig.sh(&format!("{BAR} '{input}'")).fails(2, &["--field"]);
    }
    rig.sh(&format!("echo '{{\"battery\":9' | {BAR}"))
        .fails(65, &["cut off"]);
    rig.assert_glass(&blank());
    let damaged = "{\"a\":1}\n{\"a\":2,}\n";
    for command in [BAR, "ks0108ctl text 0 0 --follow"] {
        let ran = rig
            .sandbox
            .sh_with(&format!("{command} --field a"), damaged.as_bytes());
        ran.fails(0, &["warning", "damaged"]);
    }
    let single = r#"{"on":true,"at":"2026-12-24T10:00","a":[{"b":40}]}"#;
    assert_draws(&rig, single, BAR, &bar(40.0));
    assert_draws(&rig, r#"{"temperature":null}"#, BAR, &bar(NONE));
}

#[test]
fn field_picks_a_value_for_every_gauge_and_for_text() {
    let rig = Rig::new();
    let padding = "x".repeat(9000);
    let json = format!(
        r#"{{"pad":"{padding}","power":10,"ENERGY":{{"Power":20}},"cells":[{{"volts":30}}],"PM2.5":40,"t":"21.5 °C","gone":null,"state":"unknown"}}"#
    );
    let lines = format!("{json}\nOnline\n{{\"other\":99}}\n");
    for (field, value, text) in [
        ("power", 10.0, "10"),
        ("ENERGY.Power", 20.0, "20"),
        ("cells.0.volts", 30.0, "30"),
        ("PM2.5", 40.0, "40"),
        ("t", 21.5, "21.5 °C"),
        ("gone", NONE, "--"),
        ("state", NONE, "unknown"),
    ] {
        for (command, expected) in [
            (BAR, bar(value)),
            ("ks0108ctl text 0 0", reading(text)),
            ("ks0108ctl text 0 0 --follow", reading(text)),
        ] {
            let command = format!("{command} --field {field}");
            assert_draws(&rig, &lines, &command, &expected);
        }
    }
    let indented = "{\n  \"a\": 1,\n  \"power\": 10\n}\n";
    for (command, expected) in [
        (DIAL, dial(10.0)),
        (GRAPH, graph(&[10.0])),
        ("ks0108ctl text 0 0", reading("10")),
    ] {
        let command = format!("{command} --field power");
        assert_draws(&rig, indented, &command, &expected);
        assert_draws(&rig, "", &format!("{command} '{indented}'"), &expected);
    }
}

#[test]
fn a_field_that_never_comes_is_named_with_those_that_do() {
    let rig = Rig::new();
    let line = r#"{"ENERGY":{"Power":20}}"#;
    let phrases = ["\"power\"", "\"ENERGY.Power\""];
    for command in [BAR, "ks0108ctl text 0 0", "ks0108ctl text 0 0 --follow"] {
        rig.sh(&format!("echo '{line}' | {command} --field power"))
            .fails(65, &phrases);
    }
    let gauge = rig
        .sandbox
        .background(&format!("exec {BAR} --field power 2>warnings"));
    feed(&gauge, format!("{line}\n"));
    wait_for("the warning", || {
        rig.sandbox.read("warnings").ends_with('\n')
    });
    assert_says(rig.sandbox.read("warnings"), &phrases);
    rig.assert_glass(&blank());
}

#[test]
fn no_reading_takes_the_last_good_value_away() {
    let rig = Rig::new();
    for word in ["null", "NaN", "none", "N/A", "Unavailable", "UNKNOWN"] {
        let input = format!("60\n{word}\n");
        assert_draws(&rig, &input, BAR, &bar(NONE));
        assert_draws(&rig, &input, DIAL, &dial(NONE));
        assert_draws(&rig, "", &format!("{BAR} {word}"), &bar(NONE));
        let with_gap = graph(&[1.0, 2.0, NONE, 4.0, 3.0]);
        assert_draws(&rig, &format!("1\n2\n{word}\n4\n3\n"), GRAPH, &with_gap);
        assert_draws(&rig, "", &format!("{GRAPH} 1,2,{word},4,3"), &with_gap);
    }
    let json = r#"[{"op":"bar","x":0,"y":0,"width":128,"height":8,"value":null}]"#;
    assert_draws(&rig, json, "ks0108ctl draw", &bar(NONE));
}

#[test]
fn a_pipe_that_falls_silent_or_ends_goes_stale() {
    let rig = Rig::new();
    for (command, stale) in [
        (BAR, bar(NONE)),
        (DIAL, dial(NONE)),
        ("ks0108ctl text 0 0 --follow", reading("--")),
    ] {
        rig.sh("ks0108ctl clear").ok();
        let script = format!("exec {command} --field a --stale 1s");
        let follower = rig.sandbox.background(&script);
        wait_for("no reading from the start", || rig.glass() == stale);
        wait_for("the reading", || {
            feed(&follower, "{\"a\":60000}\n");
            rig.glass() != stale
        });
        wait_for("no reading, though other lines come", || {
            feed(&follower, "{\"b\":1}\n");
            rig.glass() == stale
        });
        drop(follower);
        assert_draws(&rig, "60\n", &format!("{command} --stale 1h"), &stale);
    }
}

#[test]
fn a_silence_leaves_one_gap_in_a_graph_also_across_a_restart() {
    let mut rig = Rig::new();
    let script = format!("{{ printf '1\\n2\\n'; cat; }} | {GRAPH} --stale 2s");
    let follower = rig.sandbox.background(&script);
    wait_for("the gap", || rig.glass() == graph(&[1.0, 2.0, NONE]));
    rig.restart_daemon(Signal::KILL);
    feed(&follower, "4\n3\n");
    let expected = graph(&[1.0, 2.0, NONE, 4.0, 3.0, NONE]);
    wait_for("the second gap", || rig.glass() == expected);
}

#[test]
fn a_position_and_a_length_may_be_times() {
    let rig = Rig::new();
    for (input, arguments, value) in [
        ("", "1:23 --max 3:45", 100.0 * 83.0 / 225.0),
        ("", "30:00 --max 1:00:00", 50.0),
        ("0:10\n1:00\n", "--max 4:00", 25.0),
        ("", "1:23 --max 0", 0.0),
        ("", "1:23 --max 0:00", 0.0),
        ("", "'' --max 0", 0.0),
        ("1:23\n", "--max 0", 0.0),
    ] {
        assert_draws(&rig, input, &format!("{BAR} {arguments}"), &bar(value));
    }
    for arguments in [
        "12:30",
        "12:30 --min -90 --max 0",
        "83 --max 3:45",
        "1 --min 0:10",
    ] {
        rig.sh(&format!("{BAR} {arguments}")).fails(2, &["time"]);
    }
}

#[test]
fn fit_keeps_the_oldest_spike() {
    let rig = Rig::new();
    for command in [
        format!("{GRAPH} --fit 9 $(yes 1 | head -144)"),
        format!("{{ echo 9; yes 1 | head -144; }} | {GRAPH} --fit"),
        format!("{{ echo 9; yes 1 | head -50000; }} | {GRAPH} --fit"),
    ] {
        rig.sh(&format!("ks0108ctl clear; {command}")).ok();
        let glass = rig.glass();
        assert!(glass.get(0, 16) && glass.get(127, 63), "{command}");
        assert!(!glass.any_in(Rect::new(2, 16, 126, 47)), "{command}");
    }
}

#[test]
fn in_draw_a_number_is_good_text() {
    let rig = Rig::new();
    let text = r#"{"op": "text", "x": 0, "y": 0, "text": 1013}"#;
    assert_draws(
        &rig,
        &format!("[{text}]"),
        "ks0108ctl draw",
        &reading("1013"),
    );
    rig.sh(&format!(
        "echo '[{text}, {{\"op\": \"qr\", \"text\": []}}]' | ks0108ctl draw"
    ))
    .fails(65, &["Entry 1", "\"text\" is a list"]);
}
