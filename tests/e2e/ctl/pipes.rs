//! Readings as other programs print them, and subcommands that follow a pipe.

use ks0108d::raster::Rect;
use ks0108d::request::Entry;
use rustix::process::Signal;

use crate::support::process::wait_for;
use crate::support::rig::Rig;
use crate::support::{assert_says, on_panel};
use crate::{feed, paint, reading};

fn bar(value: f64) -> Entry {
    Entry::covering("bar", Rect::new(0, 0, 128, 8)).with("value", value)
}

fn dial(value: f64) -> Entry {
    Entry::covering("dial", Rect::new(0, 0, 64, 48)).with("value", value)
}

fn graph(values: &[f64]) -> Entry {
    Entry::covering("graph", Rect::new(0, 16, 128, 48)).with("values", values.to_vec())
}

#[test]
fn a_reading_may_have_a_label_a_unit_and_a_decimal_comma() {
    let rig = Rig::new();
    for (command, expected) in [
        (
            "bar 0 0 128 8 \"$(echo \"temp=51.1'C\")\" --max 85",
            bar(51.1).with("max", 85),
        ),
        (
            "bar 0 0 128 8 -5,5°C --min -20°C --max '40 °C'",
            bar(-5.5).with("min", -20).with("max", 40),
        ),
        (
            "dial 0 0 64 48 '+19,5°C' --max 40°C",
            dial(19.5).with("max", 40),
        ),
        ("dial 0 0 64 48 <<E\n10%\r\n72,5%\r\nE", dial(72.5)),
        (
            "graph 0 16 128 48 -1°C 19,5°C '3 K'",
            graph(&[-1.0, 19.5, 3.0]),
        ),
        (
            r#"draw <<E
[{"op": "bar", "x": 0, "y": 0, "width": 128, "height": 8, "value": "73%"}]
E"#,
            bar(73.0),
        ),
    ] {
        let ran = rig.sh(&format!("ks0108ctl clear; ks0108ctl {command}"));
        assert_eq!((ran.code, ran.err.as_str()), (0, ""), "{command}");
        rig.assert_glass(&paint(&[expected]));
    }
}

#[test]
fn what_could_mean_two_things_is_never_guessed_in_silence() {
    let rig = Rig::new();
    rig.sh("ks0108ctl bar 0 0 128 8 2,500")
        .fails(2, &["Write 2.5 or 2500"]);
    rig.sh("ks0108ctl graph 0 16 128 48 0,31 0,28").fails(
        0,
        &[
            "warning: \"0,31\" is drawn as two",
            "write 0.31",
            "write 0 31",
        ],
    );
    rig.assert_glass(&paint(&[graph(&[0.0, 31.0, 0.0, 28.0])]));
    let piped =
        rig.sh("ks0108ctl clear; printf '1,250\\n2,500\\n' | ks0108ctl bar 0 0 128 8 --max 5");
    assert_eq!(piped.err.lines().count(), 1);
    piped.fails(0, &["\"1,250\" is read as 1.25", "For 1250"]);
    rig.assert_glass(&paint(&[bar(50.0)]));
    rig.sh("echo 0.31 0.28 | ks0108ctl bar 0 0 128 8")
        .fails(65, &["not clearly one", "without a reading"]);
}

#[test]
#[rustfmt::skip]
fn a_graph_can_have_gaps() {
    let rig = Rig::new();
    let expected = on_panel(&[
        "..#.....#....",
        ".#...........",
        "#...........#",
    ]);
    let json = r#"[{"op": "graph", "x": 0, "y": 0, "width": 13, "height": 3, "values": [0, 2, null, null, 2, null, 0]}]"#;
    for command in ["graph 0 0 13 3 0,2,null,null,2,null,0".into(), format!("draw <<E\n{json}\nE")] {
        rig.sh(&format!("ks0108ctl clear; ks0108ctl {command}")).ok();
        rig.assert_glass(&expected);
    }
    let columns = Entry::covering("graph", Rect::new(0, 0, 3, 2)).with("style", "columns").with("values", vec![2.0, f64::NAN, 1.0]);
    assert_says(rig.draw(std::slice::from_ref(&columns)).unwrap_err(), &["NaN", "\"gaps\""]);
    rig.draw(&[Entry::new("clear"), columns.with("gaps", true)]).unwrap();
    rig.assert_glass(&on_panel(&["#..", "#.#"]));
    rig.sh("ks0108ctl graph 0 0 13 3 null").ok();
    rig.assert_glass(&reading(""));
}

#[test]
fn a_column_as_a_spreadsheet_saves_it_draws_the_same_as_a_clean_one() {
    let rig = Rig::new();
    let sheet = "\u{feff}Außen (°C)\r\n\"19,5\"\r\n\r\n;\r\n-3,25 °C\r\nerror\r\n 21 ";
    let utf16: Vec<u8> = sheet.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let windows = encoding_rs::WINDOWS_1252.encode(&sheet[3..]).0;
    for bytes in [
        sheet.as_bytes(),
        &utf16,
        &windows,
        sheet.replace('\n', "").as_bytes(),
    ] {
        let ran = rig.sandbox.sh_with(
            "ks0108ctl clear </dev/null; ks0108ctl graph 0 16 128 48",
            bytes,
        );
        assert_eq!(ran.err.matches("no number").count(), 1, "{}", ran.err);
        ran.ok();
        rig.assert_glass(&paint(&[graph(&[19.5, -3.25, 21.0])]));
    }
}

#[test]
fn gauges_draw_each_reading_as_it_comes_in_a_layer_and_across_a_restart() {
    let mut rig = Rig::new();
    rig.sh("ks0108ctl layer create low 0 16 128 48").ok();
    let mut gauges = ["bar 0 0 128 8", "--layer low graph 0 0 128 48"]
        .map(|gauge| rig.sandbox.background(&format!("exec ks0108ctl {gauge}")));
    let mut values = Vec::new();
    for value in [20.0, 90.0, 45.0] {
        if values.len() == 2 {
            rig.daemon.signal(Signal::TERM);
            rig.daemon.exit_code();
            std::fs::remove_file(rig.sandbox.path("run/state.json")).unwrap();
            rig.restart();
        }
        gauges
            .iter()
            .for_each(|gauge| feed(gauge, format!("{value}%\r\n")));
        values.push(value);
        wait_for("the reading", || {
            rig.glass() == paint(&[bar(value), graph(&values)])
        });
    }
    for gauge in &mut gauges {
        drop(gauge.0.stdin.take());
        assert_eq!(gauge.exit_code(), Some(0));
    }
    let mut wrong = rig
        .sandbox
        .background("exec ks0108ctl bar 0 0 9 9 --min 5 --max 1");
    assert_eq!(
        wrong.exit_code(),
        Some(65),
        "it does not wait for a reading"
    );
}

#[test]
fn in_a_flood_the_newest_shows_within_a_memory_limit() {
    let rig = Rig::new();
    let flood = "{ head -c 20000000 /dev/zero | tr '\\0' x; echo; seq 500000; }";
    for command in ["graph 0 16 128 48", "text 0 0 --follow"] {
        rig.sh(&format!("{flood} | (ulimit -d 16000; ks0108ctl {command})"))
            .ok();
    }
    let newest: Vec<f64> = (499_873..=500_000).map(f64::from).collect();
    let text = Entry::new("text")
        .with("x", 0)
        .with("y", 0)
        .with("text", "500000");
    rig.assert_glass(&paint(&[graph(&newest), text]));
}

#[test]
fn text_joins_words_reads_standard_input_and_takes_escapes_only_when_asked() {
    let rig = Rig::new();
    for (command, expected) in [
        ("ks0108ctl text 0 0 it is -5°C --font 6x8", "it is -5°C"),
        ("echo ignored | ks0108ctl text 0 0 -", "-"),
        (r"printf 'one\r\ntwo\r\n' | ks0108ctl text 0 0", "one\ntwo"),
        ("echo Song | ks0108ctl text 0 0 --marquee", "Song"),
        (r"ks0108ctl text 0 0 'C:\new\table'", r"C:\new\table"),
        (
            r"ks0108ctl text 0 0 'a\tb\nc\\n\q' --escapes",
            "a\tb\nc\\n\\q",
        ),
    ] {
        rig.sh(&format!("ks0108ctl clear; {command}")).ok();
        rig.assert_glass(&reading(expected));
    }
    rig.sh("ks0108ctl text 0 0 Hi --follow")
        .fails(2, &["--follow"]);
    rig.sh("ks0108ctl text 0 0 --follow --font nosuch")
        .fails(65, &["no font"]);
}

#[test]
fn with_follow_each_line_leaves_nothing_of_the_one_before() {
    let rig = Rig::new();
    let alone = Rig::new();
    for (ground, options) in [
        ("clear", ""),
        ("clear", "--ink off"),
        ("clear", "--width 40"),
        ("clear", "--align right --font 4x6 --scale 2"),
        ("clear", "--marquee --width 60"),
        ("clear", "--background none"),
        ("rect 0 0 128 64 --fill", "--ink off --background none"),
        ("circle 20 9 15 --fill", "--ink invert"),
    ] {
        rig.sh(&format!("ks0108ctl clear; ks0108ctl {ground}")).ok();
        let before = rig.glass();
        let follower = rig
            .sandbox
            .background(&format!("exec ks0108ctl text 3 5 --follow {options}"));
        feed(&follower, "a long line, taller for 中\n");
        wait_for(options, || rig.glass() != before);
        for line in ["Hi", ""] {
            feed(&follower, format!("{line}\r\n"));
            alone
                .sh(&format!(
                    "ks0108ctl clear; ks0108ctl {ground}; ks0108ctl text 3 5 '{line}' {options}"
                ))
                .ok();
            wait_for(options, || rig.glass() == alone.glass());
        }
    }
}

#[test]
fn a_wrong_value_is_blamed_and_not_the_negative_one_before_it() {
    let rig = Rig::new();
    rig.sh("ks0108ctl polygon -1,2 3,3 4,x")
        .fails(2, &["'4,x'"]);
    rig.sh("ks0108ctl bar 0 0 9 9 -5°C --max warm")
        .fails(2, &["'warm'"]);
}
