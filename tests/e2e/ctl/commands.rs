use std::io::Write;

use ks0108d::request::Entry;

use crate::support::peer::ROOT;
use crate::support::process::wait_for;
use crate::support::rig::{QUIET, Rig};
use crate::support::sandbox::Sandbox;
use crate::support::{assert_says, blank, dots_on, map, on_panel};
use crate::{NOBODY, noise, paint, reading};

#[test]
fn each_drawing_subcommand_is_its_operation_and_returns_with_it_on_the_glass() {
    let rig = Rig::with(&map("", "", QUIET), &["--call-cost", "16500ns"]);
    let at = |op: &str| Entry::new(op).with("x", -3).with("y", 4);
    let boxed = |op: &str| at(op).with("width", 40).with("height", 20);
    let cases = [
        ("pixel 3 4", Entry::new("pixel").with("x", 3).with("y", 4)),
        (
            "line -5 0 90 60 --ink invert",
            Entry::new("line")
                .with("x0", -5)
                .with("y0", 0)
                .with("x1", 90)
                .with("y1", 60)
                .with("ink", "invert"),
        ),
        ("rect -3 4 40 20 --fill", boxed("rect").with("fill", true)),
        ("circle -3 4 30", at("circle").with("radius", 30)),
        (
            "text -3 4 -5°C --font 6x10 --scale 2",
            at("text")
                .with("text", "-5°C")
                .with("font", "6x10")
                .with("scale", 2),
        ),
        (
            "text -3 4 'a b c d e' --width 40 --height 20 --align right --ink off",
            boxed("text")
                .with("text", "a b c d e")
                .with("align", "right")
                .with("ink", "off"),
        ),
        (
            "bitmap -3 4 8 2 ff81",
            at("bitmap")
                .with("width", 8)
                .with("height", 2)
                .with("rows", vec![0xff_u8, 0x81]),
        ),
        (
            "scroll 9 -2",
            Entry::new("scroll").with("dx", 9).with("dy", -2),
        ),
        (
            "print two words",
            Entry::new("print").with("text", "two words\n"),
        ),
        (
            "qr -3 4 hello --size 50",
            at("qr").with("text", "hello").with("size", 50),
        ),
        (
            "bar -3 4 40 20 -0.5 --min -1 --max 1 --vertical",
            boxed("bar").with("value", 25).with("vertical", true),
        ),
        (
            "graph -3 4 40 20 1,-2.5 3",
            boxed("graph").with("values", vec![1.0, -2.5, 3.0]),
        ),
        (
            "graph -3 4 40 20 -1,2 --style columns",
            boxed("graph")
                .with("values", vec![-1.0, 2.0])
                .with("style", "columns"),
        ),
        (
            "draw <<E\n[{\"op\": \"circle\", \"x\": -3, \"y\": 4, \"radius\": 50}]\nE",
            at("circle").with("radius", 50),
        ),
        ("clear", Entry::new("clear")),
    ];
    let mut entries = Vec::new();
    for (arguments, entry) in cases {
        rig.sh(&format!("ks0108ctl {arguments}")).ok();
        entries.push(entry);
        assert_eq!(rig.glass(), paint(&entries), "{arguments}");
    }
}

#[test]
fn refusals_reach_the_user_with_an_exit_code() {
    let rig = Rig::new();
    let wrong_font = rig.sh("ks0108ctl text 0 0 x --font 6x11");
    assert!(!wrong_font.err.contains("Entry"));
    wrong_font.fails(65, &["Did you mean \"6x10\"?"]);
    rig.sh("ks0108ctl bar 0 0 9 9 inf").fails(65, &["finite"]);
    rig.sh("ks0108ctl bitmap 0 0 8 1 zz")
        .fails(65, &["hexadecimal"]);
    rig.sh("ks0108ctl --layer nope clear")
        .fails(65, &["no layer \"nope\"", "layer create"]);
    rig.sh("ks0108ctl snapshot x.doc").fails(64, &["--format"]);
    rig.assert_glass(&blank());
}

#[test]
fn without_a_daemon_it_says_what_to_do() {
    let sandbox = Sandbox::new();
    sandbox
        .sh("ks0108ctl clear")
        .fails(69, &["not running", "ks0108d"]);
    let _dbus = sandbox.start_dbus("");
    sandbox
        .sh("ks0108ctl --bus session status")
        .fails(69, &["not running"]);
}

#[test]
#[ignore = "needs root"]
fn a_user_whom_the_bus_refuses_is_told_which_group_to_join() {
    let sandbox = Sandbox::new();
    let _dbus = sandbox.start_dbus(
        r#"<policy user="nobody"><deny send_destination="org.ks0108d.Display1"/></policy>"#,
    );
    let _daemon = sandbox.start_daemon(&[], &[]);
    sandbox
        .sh_as(NOBODY, "ks0108ctl clear")
        .fails(77, &["not permitted", "adduser $USER ks0108d"]);
}

#[test]
fn the_system_bus_comes_first() {
    let system = Rig::new();
    let session = Rig::new();
    let both = format!(
        "export DBUS_SYSTEM_BUS_ADDRESS={}; ks0108ctl text 0 0 system; ks0108ctl --bus session \
         text 0 0 session",
        system.sandbox.address()
    );
    session.sh(&both).ok();
    assert_eq!(
        (system.glass(), session.glass()),
        (reading("system"), reading("session"))
    );
}

#[test]
fn snapshots_come_as_text_png_and_pbm() {
    let rig = Rig::new();
    let picture = noise(1);
    rig.show(ROOT, &picture);
    assert_eq!(
        rig.sh("ks0108ctl snapshot a.PBM; cat a.PBM").bytes,
        [b"P4\n128 64\n".to_vec(), picture.to_rows()].concat()
    );
    let png = image::load_from_memory(&rig.sh("ks0108ctl snapshot --format png --scale 2").bytes)
        .unwrap()
        .into_luma8();
    assert!(
        png.dimensions() == (256, 128)
            && png
                .enumerate_pixels()
                .all(|(x, y, level)| (level.0 == [0])
                    == picture.get(i64::from(x / 2), i64::from(y / 2)))
    );
    rig.show(ROOT, &on_panel(&["#.#", ".##"]));
    assert_says(rig.sh("ks0108ctl snapshot").ok(), &["┐\n│▀▄█ "]);
}

#[test]
fn status_fonts_measure_and_the_switches() {
    let rig = Rig::new();
    let status = rig
        .sh("ks0108ctl power off; ks0108ctl invert on; ks0108ctl backlight 40; ks0108ctl status")
        .ok();
    assert_says(
        status,
        &[
            "sg12864c, 128x64, simulated",
            "Healthy    yes",
            "Power      off",
            "Inverted   on",
            "Backlight  40",
            "transfers=",
        ],
    );
    assert_says(rig.sh("ks0108ctl fonts").ok(), &["4x6\n", "unifont\n"]);
    assert_eq!(
        rig.sh("ks0108ctl measure Hello --font 10x20").ok(),
        "50 20\n"
    );
}

#[test]
fn print_shows_lines_as_they_come() {
    let rig = Rig::new();
    let mut print = rig.sandbox.background("exec ks0108ctl print");
    let mut input = print.0.stdin.take().unwrap();
    // The é is split between two writes.
    for (bytes, expected) in [(&b"one\ncaf\xc3"[..], "one\ncaf"), (b"\xa9\n", "one\ncafé")] {
        input.write_all(bytes).unwrap();
        wait_for(expected, || rig.glass() == reading(expected));
    }
    drop(input);
    assert_eq!(print.exit_code(), Some(0));
}

#[test]
fn print_takes_any_bytes() {
    let rig = Rig::new();
    let utf16: Vec<u8> = "\u{feff}a\tb\r\nÄ"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    for (bytes, expected) in [
        (
            &b"\xef\xbb\xbfa\tb\r\n\x1b[31m\0\xff!\x1b[0m"[..],
            "a   b\nÿ!",
        ),
        (&utf16, "a   b\nÄ"),
    ] {
        rig.sandbox
            .sh_with("ks0108ctl clear </dev/null; ks0108ctl print", bytes)
            .ok();
        rig.assert_glass(&reading(expected));
    }
    rig.sh(r#"ks0108ctl clear; ks0108ctl text 0 0 "$(printf 'caf\351')""#)
        .ok();
    rig.assert_glass(&reading("café"));
}

#[test]
fn a_flood_ends_on_the_newest_lines_within_a_memory_limit() {
    let rig = Rig::new();
    rig.sh(
        "{ head -c 100000000 /dev/zero | tr '\\0' x; seq 2000000; } | (ulimit -d 30000; ks0108ctl \
         print)",
    )
    .ok();
    rig.assert_glass(&reading(
        &(1_999_993..=2_000_000)
            .map(|number| format!("{number}\n"))
            .collect::<String>(),
    ));
}

#[test]
fn zbar_reads_a_qr_code_from_the_glass() {
    let rig = Rig::new();
    for text in [
        "Hi",
        "https://example.org/a?b=c",
        "WIFI:T:WPA;S:Guest;P:a long and winding passphrase;;",
    ] {
        let script = format!(
            "ks0108ctl clear; ks0108ctl qr 32 0 '{text}'; ks0108ctl snapshot --glass --lcd \
             --scale 2 qr.png; zbarimg -q --raw --nodbus qr.png"
        );
        assert_eq!(rig.sh(&script).ok(), format!("{text}\n"));
    }
}

#[test]
fn a_broken_font_is_skipped_with_a_warning() {
    let sandbox = Sandbox::new();
    sandbox.write("fonts/bad\u{1b}.ttf", "junk");
    sandbox
        .sh("cp /usr/share/fonts/truetype/dejavu/DejaVuSans.ttf fonts")
        .ok();
    let map = map(
        "",
        "",
        &format!(
            "[fonts]\nfolders = [{:?}]\nunifont = \"/nonexistent\"",
            sandbox.path("fonts")
        ),
    );
    let rig = Rig::in_sandbox(sandbox, &map, &[]);
    assert_says(rig.log(), &["warning: Skipping the font", r"bad\u{1b}.ttf"]);
    rig.sh("ks0108ctl text 0 0 Hi --font DejaVuSans:30").ok();
    assert!(dots_on(&rig.glass()) > 100);
    rig.sh("ks0108ctl text 0 0 中 --font unifont")
        .fails(65, &["apt install unifont"]);
}

#[test]
fn a_wrong_font_is_told_its_true_cause() {
    let sandbox = Sandbox::new();
    sandbox.sh("mkdir fonts").ok();
    let map = map(
        "",
        "",
        &format!("[fonts]\nfolders = [{:?}]", sandbox.path("fonts")),
    );
    let rig = Rig::in_sandbox(sandbox, &map, &[]);
    let with_font = |font: &str| rig.sh(&format!("ks0108ctl text 0 0 Hi --font {font}"));
    for font in ["6x13:13", "unifont:16"] {
        let refused = with_font(font);
        assert!(!refused.err.contains("There is no"), "{}", refused.err);
        refused.fails(65, &["bitmap font of one size", "scale"]);
    }
    with_font("/usr/share/fonts/a.ttf").fails(65, &["not its path"]);

    rig.sh("cp /usr/share/fonts/truetype/dejavu/DejaVuSans.ttf fonts")
        .ok();
    with_font("DejaVuSans:20").fails(
        65,
        &["after the daemon started", "systemctl reload ks0108d"],
    );
    rig.daemon.signal(rustix::process::Signal::HUP);
    wait_for("the reload", || rig.log().contains("Reloaded"));
    with_font("DejaVuSans:20").ok();
    assert!(dots_on(&rig.glass()) > 40);
}

#[test]
fn a_flood_of_progress_leaves_the_lines_above_it() {
    let rig = Rig::new();
    rig.sh(
        r"{ printf 'one\ntwo\n'; seq 300000 | tr '\n' '\r'; printf '\ndone'; } | ks0108ctl print",
    )
    .ok();
    rig.assert_glass(&reading("one\ntwo\n300000\ndone"));
}

#[test]
fn a_person_is_told_when_a_layer_hides_what_was_drawn_and_a_script_is_not() {
    let rig = Rig::new();
    let in_a_terminal = || rig.sh("script -qec 'ks0108ctl text 0 0 Hi' /dev/null").ok();
    rig.sh("ks0108ctl layer create page 0 0 128 64").ok();
    assert_says(in_a_terminal(), &["\"page\" covers", "notify"]);
    assert_eq!(rig.sh("ks0108ctl text 0 0 Hi 2>&1").ok(), "");
    rig.sh("ks0108ctl layer set page -y 8").ok();
    assert_eq!(in_a_terminal(), "");
}
