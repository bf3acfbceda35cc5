//! `check`, `wiring`, `probe` and `test-pattern`. Held lines are tested on the emulated Pi.

use std::io::{Read, Write};

use ks0108d::config::ChipSelects;
use ks0108d::raster::Rect;
use ks0108d::sim::Pin;
use rustix::process::Signal;

use crate::support::panels::shipped_map;
use crate::support::process::{Ran, wait_for};
use crate::support::rig::{QUIET, Rig};
use crate::support::sandbox::{PROJECT, Sandbox};
use crate::support::trace::{assert_parked, replay};
use crate::support::{art, assert_says, map, map_for_table};

fn with_map(map: &str, command: &str, input: &str) -> Ran {
    let sandbox = Sandbox::new();
    sandbox.write("map.toml", map);
    sandbox.sh_with(
        &format!("ks0108d --config map.toml {command}"),
        input.as_bytes(),
    )
}

fn probe(panel: &str, fault: &str) -> Ran {
    with_map(
        &map(&format!("read_back = true\n{panel}"), "rw = 17", ""),
        &format!("probe --simulate --fault {fault}"),
        "",
    )
}

#[test]
fn check_passes_a_good_map_with_its_warnings() {
    let ran = with_map(
        &map(
            "",
            "rw = 17",
            "[gpio]\nchip = \"/nonexistent/gpiochip0\"\n[timing]\nbusy_wait = \"5us\"",
        ),
        "check",
        "",
    );
    assert_says(&ran.err, &["warning: map.toml: busy_wait"]);
    assert_says(ran.ok(), &["map.toml is valid", "rw=GPIO17", "not checked"]);
}

#[test]
fn check_and_wiring_name_an_expander_s_lines_and_ask_for_its_buttons_resistors() {
    let shipped = shipped_map("mcp23017");
    let map = format!("{shipped}LED = 1\n[buttons]\nenter = 0");
    for (command, lines) in [
        ("check", ["e=mcp23017:7", "backlight=mcp23017:1"]),
        ("wiring", ["E      mcp23017:7", "switched by mcp23017:1"]),
    ] {
        let report = with_map(&map, &format!("{command} 2>&1"), "").ok();
        assert_says(&report, &lines);
        assert_says(
            &report,
            &["so enter may be pressed", "Fit a 10 kΩ resistor"],
        );
        assert!(!report.contains("GPIO7"), "{report}");
    }
    with_map(&map.replace("enter = 0", "enter = 7"), "check", "")
        .fails(78, &["are both mcp23017:7"]);
    with_map(&map.replace("LED", "LED-"), "check", "").fails(78, &["go to no GPIO line"]);
}

#[test]
fn wiring_lists_every_pin_of_the_connector() {
    let wiring = |model: &str| {
        Sandbox::new()
            .sh(&format!(
                "ks0108d wiring --config {PROJECT}/config/{model}.toml"
            ))
            .ok()
    };
    let pins = |listing: &str| {
        listing
            .lines()
            .filter_map(|line| line.get(..4)?.trim().parse::<usize>().ok())
            .collect::<Vec<_>>()
    };
    let twenty = wiring("sg12864c");
    let eighteen = wiring("smg12864d");
    assert_eq!(
        (pins(&twenty), pins(&eighteen)),
        ((1..=20).collect(), (1..=18).collect())
    );
    assert_says(
        twenty,
        &[
            " 4 RS     header pin 22 (GPIO25)",
            " 5 R/W    header pin 9  (ground)",
            "17 /RES   VDD",
            "trimmer",
            "390 mA",
            "ST7920",
            "destroys",
        ],
    );
    assert_says(
        &eighteen,
        &[" 1 CS2    header pin 15 (GPIO22)", " 5 NC     nothing"],
    );
    assert!(!eighteen.contains("trimmer"));
    assert_says(wiring("192x64"), &["CS3    header pin 11 (GPIO17)"]);
    assert_says(
        with_map(&map("", "rw = 2", ""), "wiring", "").ok(),
        &["breaks I2C"],
    );
    assert!(!wiring("other-board").contains("header pin"));
}

#[test]
fn the_wiring_guide_has_the_drawings_that_the_program_makes() {
    for model in ["generic", "smg12864d"] {
        let sandbox = Sandbox::new();
        sandbox
            .sh(&format!(
                "ks0108d wiring --config {PROJECT}/config/{model}.toml --svg w.svg; cmp w.svg \
                 {PROJECT}/docs/images/wiring-{model}.svg"
            ))
            .ok();
    }
    let sandbox = Sandbox::new();
    sandbox.write("map.toml", map("", "rw = \"<&>\"", ""));
    sandbox
        .sh("ks0108d wiring --config map.toml --svg w.svg")
        .ok();
    assert!(
        roxmltree::Document::parse(&sandbox.read("w.svg"))
            .unwrap()
            .descendants()
            .any(|node| node.text() == Some("to <&>"))
    );
}

#[test]
fn probe_passes_a_sound_panel_of_every_table() {
    for table in ChipSelects::known() {
        let ran = with_map(
            &map_for_table(table.patterns(), "read_back = true", "rw = 27"),
            "probe --simulate",
            "",
        );
        assert_says(
            ran.ok(),
            &[&format!("{table} works"), "simulated panel is sound"],
        );
    }
}

#[test]
fn probe_names_each_open_or_stuck_data_line_and_no_other() {
    for (bit, (fault, verdict)) in (0..8).flat_map(|bit| {
        [
            ("open", "is open"),
            ("stuck-low", "is stuck low"),
            ("stuck-high", "is stuck high"),
        ]
        .map(|case| (bit, case))
    }) {
        let ran = probe("", &format!("{fault}:db{bit}"));
        assert_eq!(ran.out.matches("DB").count(), 1, "{}", ran.out);
        ran.fails(
            69,
            &[&format!("FAULT: DB{bit} (module pin {}", 7 + bit), verdict],
        );
    }
}

#[test]
fn probe_names_the_other_faults() {
    let cases: &[(&str, &[&str])] = &[
        ("missing", &["No controller answers", "VDD"]),
        (
            "stuck-low:e",
            &[
                "No controller answers",
                "E (module pin 6, GPIO24, header pin 18)",
            ],
        ),
        (
            "pulse:5us",
            &["No controller answers", "enable_pulse = \"5us\""],
        ),
        ("dead:1", &["Controller 1 is silent"]),
        ("dead:2", &["Controller 2 is silent", "CS2"]),
        ("stuck-low:cs2", &["Controller 2 is silent"]),
        ("stuck-low:reset", &["held in reset"]),
        ("stuck-low:rs", &["RS (module pin 4"]),
        ("stuck-high:rs", &["RS"]),
        ("swap:db1,db3", &["crossed", "DB1", "DB3"]),
        ("swap:db6,db7", &["data lines are in order"]),
        ("selects:10,01", &["needs chip_select = [\"10\", \"01\"]"]),
        ("selects:0x,x0", &["needs chip_select = [\"x0\", \"0x\"]"]),
        ("busy:40us", &["busy for", "busy_wait = \"5"]),
    ];
    for (fault, phrases) in cases {
        probe("", fault).fails(69, phrases);
    }
}

#[test]
fn probe_measures_the_busy_time() {
    let report = probe("", "busy:12us").ok();
    let measured: f64 = report
        .split("busy for ")
        .nth(1)
        .unwrap()
        .split(' ')
        .next()
        .unwrap()
        .parse()
        .unwrap();
    assert!((12.0..=12.5).contains(&measured), "{report}");
}

#[test]
fn without_read_back_probe_asks_and_never_raises_rw() {
    let ask = |answers: &str| {
        with_map(
            &map("", "rw = 17", ""),
            "probe --simulate --fault selects:01,10",
            answers,
        )
    };
    let all_lines = ask(&"y\n".repeat(13)).ok();
    assert_eq!(
        (
            all_lines.matches("at about 3.3 V").count(),
            all_lines.matches("R/W").count()
        ),
        (12, 0)
    );
    ask("y\nwhat?\nn\ns\n").fails(69, &["FAULT: RS (module pin 4"]);
    ask("s\nn\nn\ny\n").fails(69, &["needs chip_select = [\"01\", \"10\"]"]);
    ask(&format!("s\n{}", "n\n".repeat(20))).fails(69, &["contrast"]);
    ask("").fails(66, &["needs your answers"]);
}

#[test]
fn a_signal_parks_the_line_that_probe_is_asking_about() {
    for (signal, code) in [(Signal::INT, 130), (Signal::TERM, 143), (Signal::HUP, 129)] {
        let sandbox = Sandbox::new();
        sandbox.write("map.toml", map("", "rw = 17", ""));
        let mut probe = sandbox.background(
            "exec ks0108d probe --simulate --config map.toml --trace lines.vcd >out 2>&1",
        );
        probe.0.stdin.as_ref().unwrap().write_all(b"y\n").unwrap();
        wait_for("the second question", || {
            sandbox.read("out").contains("Is RS")
        });
        probe.signal(signal);
        assert_eq!(probe.exit_code(), Some(code));
        assert_says(sandbox.read("out"), &["parked"]);
        let (module, ever_high) = replay(&sandbox.read("lines.vcd"));
        assert!(Pin::Rs.is_in(ever_high));
        assert_parked(&module);
    }
}

#[test]
fn a_signal_ends_a_probe_whose_output_nobody_reads() {
    let sandbox = Sandbox::new();
    sandbox.write("map.toml", map("", "", ""));
    // Each empty answer brings the question about E again, until the pipe is full.
    sandbox.write("answers", "\n".repeat(50_000));
    sandbox.sh("mkfifo out").ok();
    let mut probe = sandbox.background(
        "exec ks0108d probe --simulate --config map.toml --trace lines.vcd <answers >out 2>&1",
    );
    let pipe = std::fs::File::open(sandbox.path("out")).unwrap();
    let threads = format!("/proc/{}/task/*/wchan", probe.0.id());
    wait_for("the output to block", || {
        sandbox
            .sh(&format!("cat {threads}"))
            .out
            .contains("pipe_write")
    });
    probe.signal(Signal::TERM);
    assert_eq!(probe.exit_code(), Some(143));
    drop(pipe);
    let (module, ever_high) = replay(&sandbox.read("lines.vcd"));
    assert!(Pin::E.is_in(ever_high));
    assert_parked(&module);
}

#[test]
fn a_signal_parks_the_lines_while_probe_is_reading_the_panel() {
    for (signal, code, head_start) in [
        (Signal::INT, 130, 1),
        (Signal::TERM, 143, 20_000),
        (Signal::TERM, 143, 50_000),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("map.toml", map("read_back = true", "rw = 17", ""));
        // The trace goes into a pipe, so the probe gets only as far as it is read.
        sandbox.sh("mkfifo trace").ok();
        let mut probe = sandbox
            .background("exec ks0108d probe --simulate --config map.toml --trace trace >out 2>&1");
        let mut pipe = std::fs::File::open(sandbox.path("trace")).unwrap();
        let mut trace = String::new();
        (&pipe)
            .take(10_000 + head_start)
            .read_to_string(&mut trace)
            .unwrap();
        probe.signal(signal);
        wait_for("the signal to be heard", || {
            // If the pipe still has room, the probe may end before it has said that it will.
            let out = sandbox.read("out");
            out.contains("Stopping") || out.contains("parked")
        });
        pipe.read_to_string(&mut trace).unwrap();
        assert_eq!(probe.exit_code(), Some(code));
        let (module, ever_high) = replay(&trace);
        assert!(Pin::Rw.is_in(ever_high));
        assert_parked(&module);
    }
}

#[test]
#[rustfmt::skip]
fn the_test_pattern_shows_each_data_line_as_a_step() {
    let steps = |fault: &str| {
        let rig = Rig::with(&map("", "", QUIET), &["--fault", fault]);
        rig.sh("ks0108ctl test-pattern").ok();
        let stairs = rig.glass().crop(Rect::new(4, 56, 56, 8));
        ks0108d::raster::Bitmap::from_fn(8, 8, |x, y| stairs.get(7 * x + 3, y))
    };
    assert_eq!(steps("repair"), ks0108d::raster::Bitmap::from_fn(8, 8, |x, y| x == y));
    assert_eq!(steps("swap:db1,db3"), art(&[
        "#.......",
        "...#....",
        "..#.....",
        ".#......",
        "....#...",
        ".....#..",
        "......#.",
        ".......#",
    ]));
}

#[test]
fn the_test_pattern_shows_an_open_data_line_as_a_stripe_through_its_step() {
    for bit in 0..6 {
        let rig = Rig::with(&map("", "", QUIET), &["--fault", &format!("open:db{bit}")]);
        rig.sh("ks0108ctl test-pattern").ok();
        // The line is high in addresses too, which moves the picture up and to the right.
        let shift = 1 << bit;
        let glass = rig.glass();
        assert!(
            (shift..64).all(|x| glass.get(x, 56 + bit - shift)),
            "{glass:?}"
        );
    }
}

#[test]
fn the_test_pattern_names_whatever_hides_it() {
    let rig = Rig::new();
    let warnings = |before: &str| rig.sh(&format!("{before}; ks0108ctl test-pattern")).err;
    assert_eq!(
        warnings(
            "ks0108ctl layer create aside 128 0 9 9; ks0108ctl layer create off 0 0 9 9 --visible \
             no"
        ),
        ""
    );
    let pattern = rig.glass();
    assert_says(
        warnings("ks0108ctl layer create status 0 0 128 64 -z -1"),
        &["warning: The layer \"status\" lies over"],
    );
    assert_ne!(rig.glass(), pattern);
    assert_eq!(warnings("ks0108ctl layer set \"status\" --visible no"), "");
    rig.assert_glass(&pattern);
    let switched =
        warnings("ks0108ctl power off; ks0108ctl invert on; ks0108ctl notify Hi --seconds 0");
    assert_says(switched, &["power on", "invert off", "dismiss --all"]);
    rig.sh("ks0108ctl --layer off test-pattern")
        .fails(0, &["\"off\" is hidden"]);
}
