//! Nothing that passes ends a command that is meant to keep running, and it costs few calls.

use rustix::process::Signal;

use crate::support::lcdproc::{Bridge, cells, screen_saying};
use crate::support::peer::method_of;
use crate::support::process::wait_for;
use crate::support::rig::Rig;
use crate::support::sandbox::Sandbox;
use crate::support::{assert_says, blank};
use crate::{feed, reading};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Frozen {
    Daemon,
    Bus,
    Clients,
}

fn outlast(frozen: Frozen) {
    let rig = Rig::new();
    rig.sh("ks0108ctl layer create log 0 8 128 16 -z 1").ok();
    let bridge = Bridge::start(&rig, "--no-heartbeat");
    let mut talker = bridge.client();
    talker.tell(&screen_saying("s", "before"));
    let mut commands = [
        "--layer log print",
        "bar 0 56 128 8",
        "sysinfo --interval 1",
    ]
    .map(|command| rig.sandbox.background(&format!("exec ks0108ctl {command}")));
    let await_rows = |wanted: [&str; 2]| {
        wait_for(&format!("{wanted:?} with the {frozen:?} frozen"), || {
            let rows = cells::read(&rig.glass());
            rows[0].contains(wanted[0]) && rows[1..3].concat().contains(wanted[1])
        });
    };
    feed(&commands[0], "one\n");
    feed(&commands[1], "10\n");
    await_rows(["before", "one"]);

    let victim = if frozen == Frozen::Bus {
        &rig.dbus
    } else {
        &rig.daemon
    };
    victim.signal(Signal::STOP);
    feed(&commands[0], "two\n");
    feed(&commands[1], "20\n");
    talker.tell("widget_set s w 1 1 after");
    let clients = || commands.iter().chain([&bridge.process]);
    if frozen == Frozen::Clients {
        clients().for_each(|client| client.signal(Signal::STOP));
    }
    // A short command gives up after 25 s. By then the calls above have waited longer.
    rig.sh("ks0108ctl sync").fails(69, &["does not answer"]);
    victim.signal(Signal::CONT);
    clients().for_each(|client| client.signal(Signal::CONT));

    await_rows(["after", "two"]);
    for command in &mut commands[..2] {
        drop(command.0.stdin.take());
        assert_eq!(command.exit_code(), Some(0), "{frozen:?}");
    }
    assert!(commands[2].0.try_wait().unwrap().is_none(), "{frozen:?}");
}

#[test]
fn a_daemon_a_bus_or_a_client_that_is_frozen_for_long_is_waited_for() {
    std::thread::scope(|scope| {
        for frozen in [Frozen::Daemon, Frozen::Bus, Frozen::Clients] {
            scope.spawn(move || outlast(frozen));
        }
    });
}

#[test]
fn a_layer_that_has_timed_out_comes_back_with_the_next_line() {
    for command in ["print", "text 0 0 --follow --ink invert"] {
        let mut rig = Rig::new();
        rig.sh("ks0108ctl layer create log 6 8 60 16").ok();
        let mut pipe = rig
            .sandbox
            .background(&format!("exec ks0108ctl --layer log {command}"));
        feed(&pipe, "one\n");
        wait_for("the line", || rig.glass() == reading("\n one"));
        rig.sh("ks0108ctl layer set log --timeout 1").ok();
        wait_for("the timeout", || rig.glass() == blank());
        rig.restart_daemon(Signal::TERM);

        let spy = rig.another_peer();
        let mut additions = spy.listen("type=signal,member=InterfacesAdded");
        let mut removals = spy.listen("type=signal,member=LayerRemoved");
        let mut picture = blank();
        // The layer stays for only a second, which a busy machine may miss.
        wait_for("the next line", || {
            feed(&pipe, "two\n");
            additions.next();
            picture = rig.snapshot();
            removals.next();
            picture != blank()
        });
        assert_eq!(picture, reading("\n two"), "{command}");
        drop(pipe.0.stdin.take());
        assert_eq!(pipe.exit_code(), Some(0));
    }
}

#[test]
fn a_line_that_cannot_be_drawn_is_cut_with_one_warning() {
    let rig = Rig::new();
    let mut text = rig
        .sandbox
        .background("exec ks0108ctl text 0 0 --follow --marquee 2>err");
    for length in [1400, 3000] {
        feed(&text, "short\n");
        wait_for("the short line", || rig.glass() == reading("short"));
        feed(&text, "x".repeat(length) + "\n");
        wait_for("the long line", || rig.glass() != reading("short"));
    }
    feed(&text, "end\n");
    drop(text.0.stdin.take());
    assert_eq!(text.exit_code(), Some(0));
    rig.assert_glass(&reading("end"));
    let warnings = rig.sandbox.read("err");
    assert_eq!(warnings.matches("warning").count(), 1, "{warnings}");
    assert_says(warnings, &["cut short", "marquee"]);
}

#[test]
fn an_update_of_sysinfo_is_one_draw_and_at_most_one_sync() {
    let rig = Rig::new();
    let spy = rig.another_peer();
    let calls = spy.watch_calls();
    let _sysinfo = rig
        .sandbox
        .background("exec ks0108ctl sysinfo --interval 1");
    let members = calls.map(|call| method_of(&call));
    let steady: Vec<String> = members
        .skip_while(|member| member != "Draw")
        .take(5)
        .collect();
    assert_eq!(steady, ["Draw", "Sync", "Draw", "Sync", "Draw"]);
}

#[test]
fn a_mistake_in_the_input_is_told_without_a_daemon() {
    let sandbox = Sandbox::new();
    sandbox
        .sh("echo '[oops' | ks0108ctl draw")
        .fails(65, &["not a JSON list"]);
    sandbox
        .sh("ks0108ctl image missing.png")
        .fails(66, &["missing.png"]);
    sandbox.sh("ks0108ctl clear").fails(69, &["not running"]);
}
