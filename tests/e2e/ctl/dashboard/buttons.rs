//! The commands of a screen's buttons.

use super::{Board, await_log, await_notifications, await_screens, press, screen};
use crate::support::looking::find_text;
use crate::support::process::wait_for;
use crate::support::rig::Rig;

const ASKING: &str =
    "buttons.enter = { command = 'echo yes >> ran', confirm = 'Pause {{ data }}?' }\n";

#[track_caller]
fn await_runs(rig: &Rig, runs: &str) {
    wait_for(runs, || rig.sandbox.read("ran") == runs);
}

#[track_caller]
fn await_no_question(rig: &Rig) {
    rig.await_glass("the question to close", |glass| {
        find_text(glass, "Yes", "6x8").is_none()
    });
}

#[test]
fn a_button_runs_its_command_and_the_others_keep_their_effect() {
    let rig = Rig::new();
    let first = screen("first", "'First'")
        + "seconds = 3600\nbuttons = { enter = 'echo {{ 1 }} >> ran' }\n";
    let second = screen("second", "'Second'")
        + "seconds = 3600\nbuttons.left = 'echo no printer >&2; exit 7'";
    let _board = Board::start(&rig, &(first + &second));
    await_screens(&rig, &["first", "second"]);
    press(&rig, "enter");
    await_runs(&rig, "{{ 1 }}\n");
    press(&rig, "down");
    rig.await_texts(&["Second"]);
    press(&rig, "enter");
    press(&rig, "left");
    let failure = "Button left failed: the command ended with status 7: no printer.";
    await_notifications(&rig, &[failure]);
    await_log(&rig, failure);
    assert_eq!(rig.sandbox.read("ran"), "{{ 1 }}\n");
}

#[test]
fn a_command_with_a_question_runs_only_after_yes() {
    let rig = Rig::new();
    let main = screen("main", "'Is {{ data }}'") + "when = 'data'\nbuttons.up = 'echo up >> ran'\n";
    let board = Board::start(&rig, &(main + ASKING));
    board.give("it");
    let ask = |answer: &[&str]| {
        rig.await_texts(&["Is it"]);
        press(&rig, "enter");
        rig.await_texts(&["Pause it?", "No", "Yes"]);
        answer.iter().for_each(|button| press(&rig, button));
    };
    ask(&["enter"]);
    ask(&["down", "back"]);
    ask(&["down"]);
    board.give("false");
    await_no_question(&rig);
    board.give("it");
    rig.await_texts(&["Is it"]);
    press(&rig, "up");
    await_runs(&rig, "up\n");
    ask(&["up", "enter"]);
    await_runs(&rig, "up\nyes\n");
}

#[test]
fn a_question_that_nobody_answers_closes() {
    let rig = Rig::new();
    let board = Board::start(&rig, &(screen("main", "'{{ data }}'") + ASKING));
    board.give("this very long print");
    rig.await_texts(&["this very long print"]);
    press(&rig, "enter");
    rig.await_glass("the whole question", |glass| {
        find_text(glass, "Pause this very long print?", "4x6").is_some()
    });
    press(&rig, "down");
    rig.await_texts(&["this very long print"]);
    assert!(!rig.sandbox.path("ran").exists());
}
