//! What happens when the dashboard or the daemon ends.

use ks0108d::request::Entry;
use rustix::process::Signal;

use super::{Board, await_log, await_notifications, await_screens, press, save, screen};
use crate::support::blank;
use crate::support::peer::{LAYER, NAME, ROOT, method_of};
use crate::support::process::wait_for;
use crate::support::rig::Rig;

/// Something of each kind, while `data` is true.
fn everything() -> String {
    let main =
        screen("main", "'Is {{ data }}'") + "buttons.up = 'echo $$ >> pids; exec sleep 600'\n";
    let alert = "[[alert]]\nwhen = 'data'\ntext = 'Alarm'\n";
    [
        &main,
        &screen("last", "'Last'"),
        alert,
        "[display]\npower = '{{ not data }}'\n",
    ]
    .concat()
}

fn is_alive(pid: &str) -> bool {
    let stat = std::fs::read_to_string(format!("/proc/{pid}/stat"));
    stat.is_ok_and(|stat| !stat.contains(") Z "))
}

#[test]
fn however_it_ends_it_leaves_nothing_behind() {
    for (signal, code) in [
        (Signal::TERM, Some(0)),
        (Signal::INT, Some(0)),
        (Signal::KILL, None),
    ] {
        let rig = Rig::new();
        let mut board = Board::start(&rig, &everything());
        await_screens(&rig, &["main", "last"]);
        press(&rig, "up");
        wait_for("both commands", || {
            rig.sandbox.read("pids").lines().count() == 2
        });
        board.give("true");
        await_notifications(&rig, &["Alarm"]);
        assert!(!rig.get::<bool>(ROOT, "Power"));

        board.process.signal(signal);
        assert_eq!(board.process.exit_code(), code);
        await_screens(&rig, &[]);
        await_notifications(&rig, &[]);
        wait_for("the panel to be on", || rig.get(ROOT, "Power"));
        rig.assert_glass(&blank());
        wait_for("its commands to end", || {
            !rig.sandbox.read("pids").lines().any(is_alive)
        });
    }
}

#[test]
fn everything_comes_back_with_the_daemon() {
    let mut rig = Rig::new();
    let board = Board::start(&rig, &everything());
    board.give("true");
    let is_back = |rig: &Rig| {
        await_screens(rig, &["main", "last"]);
        await_notifications(rig, &["Alarm"]);
        wait_for("the panel to be off", || !rig.get::<bool>(ROOT, "Power"));
    };
    is_back(&rig);
    for signal in [Signal::TERM, Signal::KILL] {
        rig.set(ROOT, "Power", true).unwrap();
        rig.restart_daemon(signal);
        is_back(&rig);
    }
    rig.daemon.signal(Signal::KILL);
    rig.daemon.exit_code();
    rig.restart();
    is_back(&rig);

    rig.stop_daemon(Signal::TERM);
    board.give("0");
    rig.start_daemon();
    await_notifications(&rig, &[]);
    await_screens(&rig, &["main", "last"]);
    rig.set(ROOT, "CurrentScreen", "main").unwrap();
    rig.await_texts(&["Is 0"]);
    press(&rig, "up");
    wait_for("the button's command", || {
        rig.sandbox.read("pids").lines().count() == 2
    });
}

#[test]
fn it_waits_for_a_daemon_that_starts_later() {
    let mut rig = Rig::new();
    rig.stop_daemon(Signal::TERM);
    let board = Board::start(&rig, &everything());
    await_log(&rig, "The dashboard waits");
    board.give("0");
    rig.start_daemon();
    await_screens(&rig, &["main", "last"]);
    rig.await_texts(&["Is 0"]);
}

#[test]
fn a_reading_that_goes_back_while_the_daemon_is_slow_is_the_one_that_stays() {
    let rig = Rig::new();
    // The first reading makes the first picture, which no `Sync` follows.
    let main = screen("main", "'Is {{ data.level }} {{ data.unit }}'") + "when = 'data.level > 0'";
    let board = Board::start(&rig, &main);
    board.give(r#"{"level": 1, "unit": null}"#);
    rig.await_texts(&["Is 1"]);

    let watcher = rig.another_peer();
    let mut calls = watcher.watch_calls().map(|call| method_of(&call));
    rig.daemon.signal(Signal::STOP);
    board.give(r#"{"level": 2, "unit": null}"#);
    calls.find(|method| method == "Draw");
    // The log shows that this has been read.
    board.give(r#"{"level": 1}"#);
    await_log(&rig, "no field \"unit\"");
    rig.daemon.signal(Signal::CONT);
    rig.await_texts(&["Is 1"]);
}

/// A dashboard that shows "Is 1" and has no call under way, and the text of its screen.
fn start_at_rest(rig: &Rig) -> (Board, String) {
    // The first reading makes the first picture, which no `Sync` follows.
    let main = screen("main", "'Is {{ data }}'") + "when = 'data > 0'\n";
    let board = Board::start(rig, &main);
    board.give("1");
    rig.await_texts(&["Is 1"]);
    (board, main)
}

#[test]
fn a_reading_that_was_on_its_way_while_the_daemon_saved_outlasts_a_crash() {
    let mut rig = Rig::new();
    let (board, _) = start_at_rest(&rig);
    let watcher = rig.another_peer();
    let mut calls = watcher.watch_calls().map(|call| method_of(&call));
    rig.daemon.signal(Signal::STOP);
    // This is saved at once, and the drawing after it only later.
    rig.send(NAME, "CreateLayer", &("corner", 127, 63, 1, 1, 0));
    calls.find(|method| method == "CreateLayer");
    board.give("2");
    calls.find(|method| method == "Draw");
    rig.daemon.signal(Signal::CONT);
    rig.sync().unwrap();
    rig.restart_daemon(Signal::KILL);
    rig.await_texts(&["Is 2"]);
}

#[test]
fn a_change_that_crosses_the_removal_of_a_screen_leaves_no_stray_layer() {
    let rig = Rig::new();
    let (board, main) = start_at_rest(&rig);
    let name = format!("dashboard-main-{}", board.process.0.id());
    let path = rig.put_layer(&name, Entry::default(), &[]).unwrap();
    let watcher = rig.another_peer();
    let mut calls = watcher.watch_calls().map(|call| method_of(&call));
    rig.daemon.signal(Signal::STOP);
    rig.send_to(&path, LAYER, "Remove", &());
    calls.find(|method| method == "Remove");
    save(&rig, &format!("{main}seconds = 7\n"));
    calls.find(|method| method == "PutLayer");
    rig.daemon.signal(Signal::CONT);
    rig.sync().unwrap();

    await_screens(&rig, &["main"]);
    board.give("2");
    rig.await_texts(&["Is 2"]);
    board.process.signal(Signal::KILL);
    await_screens(&rig, &[]);
    rig.assert_glass(&blank());
}
