//! A dashboard's sources, through `ks0108ctl dashboard`.

mod mpd;
mod processes;
mod values;

use ks0108d::request::Entry;

use crate::paint;
use crate::support::process::{Process, wait_for};
use crate::support::rig::Rig;

/// Runs `dashboard.toml`. Its log goes to the file `errors`.
const COMMAND: &str = "ks0108ctl dashboard dashboard.toml 2>errors";

/// Writes a dashboard that shows each template on a line of its own. `tables` may begin with keys
/// of the screen.
fn write_dashboard(rig: &Rig, templates: &[&str], tables: &str) {
    let row = |(line, text)| format!("{{ x = 0, y = {}, text = {text:?} }},\n", 8 * line);
    let rows: String = templates.iter().enumerate().map(row).collect();
    let file = format!("[[screen]]\nname = 'test'\nrows = [\n{rows}]\n{tables}");
    rig.sandbox.write("dashboard.toml", file);
}

fn start_dashboard(rig: &Rig, templates: &[&str], tables: &str) -> Process {
    write_dashboard(rig, templates, tables);
    rig.sandbox.background(&format!("exec {COMMAND}"))
}

#[track_caller]
fn wait_for_lines(rig: &Rig, lines: &[&str]) {
    let entry = |(line, text): (i64, &&str)| {
        let entry = Entry::new("text").with("x", 0).with("y", 8 * line);
        entry.with("text", *text)
    };
    let expected = paint(&(0..).zip(lines).map(entry).collect::<Vec<_>>());
    rig.await_glass(&format!("{lines:?}"), |glass| {
        let log = rig.sandbox.read("errors");
        assert!(!log.contains("dashboard.toml:"), "{log}");
        *glass == expected
    });
}

#[track_caller]
fn wait_for_log(rig: &Rig, phrase: &str) {
    wait_for(phrase, || times_logged(rig, phrase) > 0);
}

fn times_logged(rig: &Rig, phrase: &str) -> usize {
    rig.sandbox.read("errors").matches(phrase).count()
}

/// The numbers in a file that commands add to, once there are `count` of them.
#[track_caller]
fn wait_for_numbers(rig: &Rig, file: &str, count: usize) -> Vec<u64> {
    wait_for(file, || rig.sandbox.read(file).lines().count() >= count);
    let text = rig.sandbox.read(file);
    let numbers = text.lines().take(count);
    numbers.map(|line| line.parse().unwrap()).collect()
}
