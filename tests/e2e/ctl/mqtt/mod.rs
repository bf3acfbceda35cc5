//! `ks0108ctl mqtt`, against the real Mosquitto.

mod connecting;
mod controls;
mod dashboard;
mod screens;
mod tls;

use crate::support::peer::ROOT;
use crate::support::process::wait_for;
use crate::support::rig::Rig;
use crate::support::sandbox::{PROJECT, Sandbox};

/// A payload that looks like [`crate::reading`].
fn placed(text: &str) -> String {
    format!(r#"{{"rows": [{{"x": 0, "y": 0, "text": "{text}"}}]}}"#)
}

#[track_caller]
fn await_screens(rig: &Rig, names: &[&str]) {
    wait_for(&format!("the screens {names:?}"), || {
        rig.get::<Vec<String>>(ROOT, "Screens") == names
    });
}

#[track_caller]
fn await_log(sandbox: &Sandbox, phrase: &str) {
    wait_for(&format!("{phrase:?} in the bridge's log"), || {
        sandbox.read("bridge.log").contains(phrase)
    });
}

/// The text and the seconds of each, starting with the one that shows.
fn notifications(rig: &Rig) -> Vec<(String, i32)> {
    let queue: Vec<(String, String, i32, i32)> = rig.display("ListNotifications", &()).unwrap();
    let text_and_seconds = |(_, text, seconds, _)| (text, seconds);
    queue.into_iter().map(text_and_seconds).collect()
}

/// The code in `docs/home-assistant.md` that begins with `start`.
fn block_of_the_manual(start: &str) -> String {
    let page = std::fs::read_to_string(format!("{PROJECT}/docs/home-assistant.md")).unwrap();
    let mut blocks = page.split("```").filter_map(|block| block.split_once('\n'));
    let (_, code) = blocks.find(|(_, code)| code.starts_with(start)).unwrap();
    code.into()
}
