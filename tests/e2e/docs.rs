//! The scripts in `examples/`, and the examples in the manual, run as they stand.

use std::path::Path;

use ks0108d::raster::{Bitmap, Rect};
use ks0108d::request::Entry;

use crate::paint;
use crate::support::process::wait_for;
use crate::support::rig::{QUIET, Rig};
use crate::support::sandbox::PROJECT;
use crate::support::{dots_on, map};

/// Whether the glass has `words` at this place.
fn shows(rig: &Rig, x: i64, y: i64, words: &str, font: &str, scale: i64) -> bool {
    let (width, height): (i32, i32) = rig.display("MeasureText", &(words, font)).unwrap();
    let area = Rect::new(x, y, i64::from(width) * scale, i64::from(height) * scale);
    let expected = paint(&[Entry::new("text")
        .with("x", x)
        .with("y", y)
        .with("text", words)
        .with("font", font)
        .with("scale", scale)]);
    rig.glass().crop(area) == expected.crop(area)
}

fn time(rig: &Rig) -> String {
    rig.sh("date +%H:%M").ok().trim().into()
}

/// The command that runs it with the checkout's Python package.
fn python_example(name: &str) -> String {
    format!("PYTHONPATH={PROJECT}/python {PROJECT}/examples/{name}.py")
}

#[test]
fn the_clock_shows_the_time() {
    let rig = Rig::new();
    let _clock = rig
        .sandbox
        .background(&format!("{PROJECT}/examples/clock.sh"));
    wait_for("the time and the bar", || {
        shows(&rig, 14, 4, &time(&rig), "10x20", 2) && rig.glass().get(4, 57)
    });
}

#[test]
fn the_greenhouse_updates() {
    let rig = Rig::new();
    let _greenhouse = rig.sandbox.background(&python_example("greenhouse"));
    wait_for("its second frame", || {
        shows(&rig, 0, 0, "Greenhouse", "7x13-bold", 1) && rig.counter("frames") > 2
    });
}

#[test]
fn pillow_reaches_the_panel() {
    let rig = Rig::new();
    rig.sh(&python_example("pillow")).ok();
    let glass: Bitmap = rig.glass();
    assert_eq!(
        [(102, 19), (38, 50), (38, 20), (10, 10), (64, 0)].map(|(x, y)| glass.get(x, y)),
        [true, true, false, false, true]
    );
}

#[test]
fn three_scripts_share_the_panel() {
    let rig = Rig::new();
    let _running = ["clock", "load"].map(|script| {
        rig.sandbox
            .background(&format!("{PROJECT}/examples/shared/{script}.sh"))
    });
    rig.sh(&format!("{PROJECT}/examples/shared/song.sh")).ok();
    let song = || rig.glass().crop(Rect::new(0, 47, 128, 17));
    let first = song();
    assert!(dots_on(&first) > 1500);
    wait_for("all three", || {
        shows(&rig, 5, 3, &time(&rig), "6x13", 2)
            // It is centred, and a busy machine's load has more digits.
&& (75..=77).any(|x| shows(&rig, x, 3, "load", "5x8", 1))
            && song() != first
    });
}

/// A line that has one of these words needs a real machine. `tests/pi` and `tests/packages` run
/// those that install.
const NEEDS_A_MACHINE: &[&str] = &[
    "sudo",
    "pip",
    "systemctl",
    "cargo",
    "rustup",
    "curl",
    "packaging/build",
    "tests/run",
    "./demo",
    "fuzz/run",
    "git",
];
/// Blocks with these need servers or files, and have tests of their own.
const NEEDS_A_SERVER: [&str; 3] = ["mosquitto_", "ks0108ctl dashboard", "ks0108ctl lcdproc"];
/// Blocks with these do not end.
const KEEPS_RUNNING: [&str; 6] = [
    "ks0108ctl menu",
    "sysinfo --interval",
    "clock.sh",
    "greenhouse.py",
    "while ",
    "--loop",
];

/// Those that `docs/gallery.py` uses.
const FONT_FOLDERS: &[&str] = &[
    "/usr/share/fonts/truetype/dejavu",
    "/usr/share/fonts/opentype/terminus",
    "/usr/share/fonts/truetype/noto",
];

/// Sources of data that a test machine lacks, and a daemon that stays on the simulator.
const STAND_INS: &str = r#"
export DBUS_SYSTEM_BUS_ADDRESS=$DBUS_SESSION_BUS_ADDRESS
export PYTHONPATH=$PWD/python
python3() { /usr/bin/python3 "$@"; }
journalctl() { echo 'Started something.'; }
ffmpeg() { head -c 2048 /dev/zero; }
vcgencmd() { echo "temp=51.1'C"; }
ks0108d() { command ks0108d --simulate --config map.toml "$@"; }
"#;

fn rig_for_the_manual(arguments: &[&str]) -> Rig {
    let fonts = format!("{QUIET}[fonts]\nfolders = {FONT_FOLDERS:?}");
    let rig = Rig::with(&map("read_back = true", "rw = 17", &fonts), arguments);
    rig.sh(&format!(
        "ln -s {PROJECT}/docs {PROJECT}/examples {PROJECT}/python .; ln -s docs/images/balls.jpg \
         photo.jpg"
    ))
    .ok();
    rig
}

/// The shell script that runs a block, if it can run here.
fn script_for(language: &str, block: &str) -> Option<String> {
    let can_run = |line: &&str| {
        let code = line.split(" #").next().unwrap();
        !code
            .split_whitespace()
            .any(|word| NEEDS_A_MACHINE.contains(&word))
    };
    let code = match language {
        "python" => format!("/usr/bin/python3 <<'END'\n{block}END"),
        "sh" if NEEDS_A_SERVER.iter().any(|program| block.contains(program)) => return None,
        "sh" => block
            .replace("\\\n", " ")
            .lines()
            .filter(can_run)
            .collect::<Vec<_>>()
            .join("\n"),
        _ => return None,
    };
    (!code.trim().is_empty()).then(|| format!("{STAND_INS}{code}"))
}

/// Runs a page's blocks in order, and returns how many there were.
fn run_page(page: &Path) -> usize {
    let text = std::fs::read_to_string(page).unwrap();
    let rig = rig_for_the_manual(if text.contains("sigrok-cli -I") {
        &["--trace", "lines.vcd"]
    } else {
        &[]
    });
    let blocks = text
        .split("```")
        .skip(1)
        .step_by(2)
        .filter_map(|block| block.split_once('\n'));
    let scripts: Vec<String> = blocks
        .filter_map(|(language, block)| script_for(language, block))
        .collect();
    for script in &scripts {
        if KEEPS_RUNNING.iter().any(|word| script.contains(word)) {
            let rig = rig_for_the_manual(&[]);
            let _running = rig.sandbox.background(script);
            wait_for(script, || dots_on(&rig.glass()) > 0);
        } else {
            let ran = rig.sh(script);
            // Debian's sigrok-cli aborts as it exits, after it has printed its result.
            let is_done = ran.code == 0 || ran.out.contains("parallel-1: b8");
            assert!(
                is_done && !ran.err.contains("warning"),
                "{}:{script}\n{}",
                page.display(),
                ran.err
            );
        }
    }
    scripts.len()
}

#[test]
fn every_shell_and_python_example_of_the_manual_runs() {
    let docs = std::fs::read_dir(format!("{PROJECT}/docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let pages = docs.filter(|page| page.extension() == Some("md".as_ref()));
    // It has tests of its own.
    let pages = pages.filter(|page| !page.ends_with("guide.md"));
    let blocks: usize = pages
        .chain([Path::new(PROJECT).join("README.md")])
        .map(|page| run_page(&page))
        .sum();
    assert!(blocks > 35, "{blocks}");
}
