//! What a daemon meets in a year: churning clients, a stopped D-Bus, and a log that nobody reads.

use std::os::unix::net::UnixDatagram;

use rustix::process::Signal;

use crate::support::map;
use crate::support::peer::{LAYER, NAME, Peer, ROOT, bound};
use crate::support::process::{PATIENCE, Process, wait_for};
use crate::support::rig::{QUIET, Rig};
use crate::support::sandbox::Sandbox;
use crate::{noise, reading};

/// A D-Bus that gives each connection this many match rules, and a daemon on it.
fn with_match_rules(sandbox: &Sandbox, count: u32) -> [Process; 2] {
    let limit = format!("<limit name=\"max_match_rules_per_connection\">{count}</limit>");
    [sandbox.start_dbus(&limit), sandbox.start_daemon(&[], &[])]
}

#[test]
fn clients_that_come_and_go_use_up_no_match_rules() {
    let sandbox = Sandbox::new();
    let _processes = with_match_rules(&sandbox, 512);
    let address = &sandbox.address();
    std::thread::scope(|scope| {
        for name in ["a", "b", "c", "d"] {
            scope.spawn(move || {
                for _ in 0..200 {
                    let peer = Peer::new(address);
                    let path = peer.layer(name, [0, 0, 1, 1, 0]).unwrap();
                    peer.send_to(&path, LAYER, "Bind", &());
                    peer.call::<()>(&path, LAYER, "Remove", &()).unwrap();
                }
            });
        }
    });
    let rules = || {
        let broker = "org.freedesktop.DBus /org/freedesktop/DBus org.freedesktop.DBus.Debug.Stats";
        let all = sandbox.sh(&format!("busctl --user call {broker} GetAllMatchRules"));
        all.ok().matches("arg0=\\':1.").count()
    };
    let peer = Peer::new(address);
    let path = peer.layer("last", [0, 0, 1, 1, 0]).unwrap();
    peer.call::<()>(&path, LAYER, "Bind", &()).unwrap();
    wait_for("only the last client's rule", || rules() == 1);
    drop(peer);
    wait_for("no rule", || rules() == 0);
}

#[test]
fn bound_layers_work_when_the_bus_has_no_more_rules_to_give() {
    let sandbox = Sandbox::new();
    let _processes = with_match_rules(&sandbox, 2);
    let mut programs: Vec<Peer> = (0..4).map(|_| Peer::new(&sandbox.address())).collect();
    for (number, program) in programs.iter().enumerate() {
        program
            .put_layer(&number.to_string(), bound(), &[])
            .unwrap();
    }
    let layers = || sandbox.sh("ks0108ctl layer list").ok().lines().count() - 1;
    assert_eq!(layers(), 4);
    programs.pop();
    wait_for("the last layer to go", || layers() == 3);
}

/// Leaves the daemon with questions for a D-Bus that is stopped: whether `known` is still there,
/// and which user `stranger` is. Gives the path of the layer that `known` has bound.
fn stop_dbus_in_mid_call(
    daemon: &Process,
    dbus: &Process,
    [known, stranger]: &[Peer; 2],
) -> String {
    let path = known.layer("bound", [0, 0, 128, 64, 0]).unwrap();
    daemon.signal(Signal::STOP);
    // The broker has passed a call on by the time that it answers a later one.
    known.send_to(&path, LAYER, "Bind", &());
    drop(known.listen("type=signal,member=Nothing"));
    stranger.send(NAME, "CreateLayer", &("late", 0, 60, 1, 1, 0));
    drop(stranger.listen("type=signal,member=Nothing"));
    dbus.signal(Signal::STOP);
    daemon.signal(Signal::CONT);
    path
}

/// A D-Bus and a daemon on it, and a way to wait for the next feeding of a watchdog of 3 s.
fn with_watchdog(sandbox: &Sandbox) -> (Process, Process, impl Fn()) {
    let socket = UnixDatagram::bind(sandbox.path("notify")).unwrap();
    socket.set_read_timeout(Some(PATIENCE)).unwrap();
    let dbus = sandbox.start_dbus("");
    let daemon = sandbox.background(
        "NOTIFY_SOCKET=$PWD/notify WATCHDOG_USEC=3000000 WATCHDOG_PID=$$ exec ks0108d --simulate \
         2>log",
    );
    let feeding = move || {
        let mut message = [0; 512];
        while !message.starts_with(b"WATCHDOG=1") {
            socket.recv(&mut message).unwrap();
        }
    };
    feeding();
    (dbus, daemon, feeding)
}

#[test]
fn a_dbus_that_stops_for_28_seconds_costs_no_layer_and_no_restart() {
    let sandbox = Sandbox::new();
    let (dbus, daemon, feeding) = with_watchdog(&sandbox);
    let peers = [(); 2].map(|()| Peer::new(&sandbox.address()));
    let path = stop_dbus_in_mid_call(&daemon, &dbus, &peers);
    // It is fed at most once a second.
    (0..29).for_each(|_| feeding());
    dbus.signal(Signal::CONT);
    peers[0].canvas(&path, "DrawText", &(0, 0, "here")).unwrap();
    assert_eq!(peers[0].synced_glass(), reading("here"));
    assert_eq!(peers[1].get::<i32>(&format!("{ROOT}/layer/late"), "Y"), 60);
}

#[test]
fn sigterm_is_obeyed_while_dbus_is_stopped() {
    let sandbox = Sandbox::new();
    let (dbus, mut daemon, feeding) = with_watchdog(&sandbox);
    let peers = [(); 2].map(|()| Peer::new(&sandbox.address()));
    stop_dbus_in_mid_call(&daemon, &dbus, &peers);
    (0..2).for_each(|_| feeding());
    daemon.signal(Signal::TERM);
    assert_eq!(daemon.exit_code(), Some(0));
}

#[test]
fn a_fault_that_comes_and_goes_does_not_fill_the_log() {
    let rig = Rig::new();
    for seed in 0..10 {
        rig.inject("gpio-error");
        rig.show(ROOT, &noise(seed));
        rig.sync().unwrap_err();
        rig.inject("repair");
        rig.sh("ks0108ctl refresh").ok();
    }
    wait_for("the remark", || rig.log().contains("comes and goes"));
    // One more is due for each minute that this has taken.
    assert!(
        rig.log().matches("tried again").count() < 6,
        "{}",
        rig.log()
    );
}

#[test]
fn a_full_pipe_as_the_log_stops_neither_drawing_nor_sigterm() {
    let sandbox = Sandbox::new();
    let _dbus = sandbox.start_dbus("");
    sandbox.write("map.toml", map("", "", QUIET));
    // The daemon holds the pipe's reading end too, and never reads. `dd` fails once it is full.
    let mut daemon = sandbox.background(
        "mkfifo pipe; exec 3<>pipe
         ! dd if=/dev/zero of=pipe bs=1 oflag=nonblock 2>/dev/null
         exec ks0108d --simulate --config map.toml 2>&3",
    );
    let peer = Peer::new(&sandbox.address());
    wait_for("the daemon", || peer.sync().is_ok());
    peer.inject("gpio-error");
    peer.show(ROOT, &noise(1));
    peer.sync().unwrap_err();
    peer.inject("repair");
    sandbox.sh("ks0108ctl refresh").ok();
    assert_eq!(peer.glass(), noise(1));
    daemon.signal(Signal::TERM);
    assert_eq!(daemon.exit_code(), Some(0));
}
