//! Alerts, and `[display]`.

use ks0108d::request::Entry;
use rustix::process::Signal;

use super::{Board, await_log, await_notifications, notifications, press, save, screen};
use crate::support::peer::{NAME, ROOT, method_of};
use crate::support::process::wait_for;
use crate::support::rig::Rig;

const FROST: &str = "[[alert]]\nwhen = 'data < 5'\ntext = 'Frost: {{ data }}'\n";

#[test]
fn an_alert_is_a_notification_while_it_holds_or_until_it_is_dismissed() {
    let rig = Rig::new();
    let main = screen("main", "'Is {{ data }}'");
    let board = Board::start(&rig, &format!("{main}{FROST}"));
    for (reading, texts) in [
        ("4", &["Frost: 4"][..]),
        ("null", &["Frost: --"]),
        (r#""no\u0000ne""#, &["Frost: none"]),
        ("20", &[]),
        ("3", &["Frost: 3"]),
    ] {
        board.give(reading);
        await_notifications(&rig, texts);
    }
    press(&rig, "enter");
    for reading in ["2", "unavailable", "1", "9"] {
        board.give(reading);
        rig.await_texts(&[&format!("Is {reading}")]);
        assert_eq!(notifications(&rig), [""; 0]);
    }
    board.give("0");
    await_notifications(&rig, &["Frost: 0"]);
    save(&rig, &main);
    await_notifications(&rig, &[]);
}

/// Gives a reading while the daemon is frozen, and returns once the alert is on its way.
fn post_to_frozen_daemon(rig: &Rig, board: &Board, reading: &str) {
    let watcher = rig.another_peer();
    let mut calls = watcher.watch_calls();
    board.give(reading);
    calls.find(|call| method_of(call) == "PostNotification");
}

/// A dashboard of [`FROST`], whose backlight shows a reading below 3. When this returns, `reading`
/// has led to `last_call`, and that has been answered.
fn start_frost(rig: &Rig, reading: &str, last_call: &str) -> Board {
    let watcher = rig.another_peer();
    let mut calls = watcher.watch_calls();
    let display = "[display]\nbacklight = '{{ data if data < 3 else 50 }}'\n";
    let board = Board::start(rig, &format!("{FROST}{display}"));
    board.give(reading);
    calls.find(|call| method_of(call) == last_call);
    rig.sync().unwrap();
    board
}

/// The second reading is sent only after all that the first has led to.
#[track_caller]
fn assert_stays_down(rig: &Rig, board: &Board) {
    for reading in [2, 1] {
        board.give(&reading.to_string());
        wait_for("the reading", || {
            rig.get::<i32>(ROOT, "Backlight") == reading
        });
    }
    assert_eq!(notifications(rig), [""; 0]);
}

#[test]
fn a_new_text_that_crosses_a_dismissal_does_not_bring_the_alert_back() {
    let rig = Rig::new();
    let board = start_frost(&rig, "4", "PostNotification");
    let watcher = rig.another_peer();
    let mut calls = watcher.watch_calls().map(|call| method_of(&call));
    rig.daemon.signal(Signal::STOP);
    rig.send(NAME, "PressButton", &"enter");
    calls.find(|method| method == "PressButton");
    post_to_frozen_daemon(&rig, &board, "3");
    rig.daemon.signal(Signal::CONT);
    assert_stays_down(&rig, &board);
}

#[test]
fn a_dismissal_counts_even_before_the_dashboard_knows_that_the_alert_is_up() {
    let rig = Rig::new();
    let board = start_frost(&rig, "20", "Borrow");
    rig.daemon.signal(Signal::STOP);
    post_to_frozen_daemon(&rig, &board, "4");
    board.process.signal(Signal::STOP);
    rig.daemon.signal(Signal::CONT);
    await_notifications(&rig, &["Frost: 4"]);
    press(&rig, "enter");
    board.process.signal(Signal::CONT);
    assert_stays_down(&rig, &board);
}

#[test]
fn an_alert_that_finds_the_queue_full_rises_when_there_is_room() {
    let rig = Rig::new();
    for _ in 0..16 {
        rig.post("Other", Entry::default());
    }
    let board = Board::start(&rig, FROST);
    board.give("4");
    await_log(&rig, "A notification is not shown.");
    press(&rig, "enter");
    wait_for("the alert", || notifications(&rig)[0] == "Frost: 4");
}

#[test]
fn an_alert_rises_and_repeats_with_no_further_reading() {
    let rig = Rig::new();
    let board = Board::start(&rig, &format!("{FROST}for = '200ms'\nrepeat = '1s'"));
    board.give("4");
    await_notifications(&rig, &["Frost: 4"]);
    press(&rig, "back");
    await_notifications(&rig, &["Frost: 4"]);
}

#[test]
fn a_persons_own_setting_stays_until_the_dashboards_value_changes() {
    let rig = Rig::new();
    let main = screen("main", "'Is {{ data }}'");
    let display = "[display]\nbacklight = '{{ 10 if data > 5 else 80 }}'\n";
    let board = Board::start(&rig, &format!("{main}{display}"));
    let backlight = || rig.get::<i32>(ROOT, "Backlight");
    board.give("6");
    wait_for("a dim backlight", || backlight() == 10);

    rig.set(ROOT, "Backlight", 55).unwrap();
    for (reading, shown) in [("7", "Is 7"), ("null", "Is --"), ("8", "Is 8")] {
        board.give(reading);
        rig.await_texts(&[shown]);
    }
    save(&rig, &format!("{main}{display}inverted = true"));
    wait_for("the new setting", || rig.get(ROOT, "Inverted"));
    assert_eq!(backlight(), 55);

    board.give("1");
    wait_for("a bright backlight", || backlight() == 80);
    save(&rig, &main);
    wait_for("the settings to go back", || {
        backlight() == 55 && !rig.get::<bool>(ROOT, "Inverted")
    });
}
