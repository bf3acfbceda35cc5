//! The options for sharing the panel: waiting for a notification, a screen's turn, and some buttons.

use rustix::process::Signal;

use crate::support::peer::ROOT;
use crate::support::process::{Process, wait_for};
use crate::support::rig::Rig;
use crate::support::{assert_says, blank};

fn await_notifications(rig: &Rig, count: i32) {
    wait_for("the number of notifications", || {
        rig.get::<i32>(ROOT, "Notifications") == count
    });
}

/// Returns once the only notification is up. What the command prints goes to the file `why`.
fn notifying(rig: &Rig, options: &str) -> Process {
    let command = format!("exec ks0108ctl notify Alarm --seconds 0 {options} >why 2>warnings");
    let process = rig.sandbox.background(&command);
    await_notifications(rig, 1);
    process
}

#[test]
fn notify_waits_for_its_own_notification_and_says_why_it_went() {
    let rig = Rig::new();
    assert_eq!(
        rig.sh("ks0108ctl notify Brief --seconds 1 --wait").ok(),
        "timeout\n"
    );
    assert_eq!(rig.glass(), blank());
    for (command, why) in [
        ("press enter", "dismissed\n"),
        ("dismiss leak", "withdrawn\n"),
    ] {
        let mut waiting = notifying(&rig, "--wait --name leak");
        rig.sh("ks0108ctl notify Other --name other; ks0108ctl dismiss other")
            .ok();
        assert!(waiting.0.try_wait().unwrap().is_none());
        rig.sh(&format!("ks0108ctl {command}")).ok();
        assert_eq!(waiting.exit_code(), Some(0));
        assert_eq!(rig.sandbox.read("why"), why);
    }
    rig.sh("ks0108ctl notify Long --seconds 25h --wait")
        .fails(65, &["86400"]);
}

#[test]
fn only_a_bound_notification_goes_with_its_command() {
    let rig = Rig::new();
    drop(notifying(&rig, "--wait"));
    let bound = rig
        .sandbox
        .background("exec ks0108ctl notify Busy --seconds 0 --bound");
    await_notifications(&rig, 2);
    drop(bound);
    await_notifications(&rig, 1);
    assert_says(rig.sh("ks0108ctl status").ok(), &["Alarm"]);
}

#[test]
fn a_notification_that_is_waited_for_shows_once_after_any_restart() {
    for option in ["--wait", "--bound"] {
        let mut rig = Rig::new();
        let mut waiting = notifying(&rig, option);
        let picture = rig.synced_glass();
        rig.restart_daemon(Signal::KILL);
        rig.assert_glass(&picture);
        rig.stop_daemon(Signal::TERM);
        rig.sh("rm run/state.json").ok();
        rig.restart();
        await_notifications(&rig, 1);
        rig.assert_glass(&picture);
        rig.sh("ks0108ctl dismiss").ok();
        assert_eq!(waiting.exit_code(), Some(0));
        rig.assert_glass(&blank());
    }
}

#[test]
fn a_notification_that_is_cut_earns_a_warning() {
    let rig = Rig::new();
    // Twelve pages hold 72 lines.
    let notify = |lines: u32| rig.sh(&format!("ks0108ctl notify \"$(seq {lines})\""));
    assert_eq!(notify(72).err, "");
    notify(73).fails(0, &["warning", "12 pages", "cut off"]);
}

#[test]
fn a_screen_is_given_its_order_and_its_time() {
    let rig = Rig::new();
    let ran = rig.sh("ks0108ctl screen pause
         for s in a b; do ks0108ctl layer create $s 0 0 9 9 --screen $s; done
         ks0108ctl layer create c 0 0 9 9 --screen c --screen-order -1 --screen-seconds 2m
         ks0108ctl layer set a --screen-order 5; ks0108ctl layer list");
    assert_eq!(ran.err, "");
    assert_says(ran.ok(), &["order -1, shows for 120 s"]);
    assert_eq!(rig.get::<Vec<String>>(ROOT, "Screens"), ["c", "b", "a"]);
    rig.sh("ks0108ctl layer create d 0 0 9 9 --screen-seconds 5")
        .fails(0, &["--screen-seconds has no effect without --screen"]);

    for command in ["sysinfo", "lcdproc --listen 127.0.0.1:0"] {
        let script = format!("exec ks0108ctl {command} --screen z --screen-order -2 2>warnings");
        let first_screen = || rig.get::<Vec<String>>(ROOT, "Screens").remove(0);
        let running = rig.sandbox.background(&script);
        wait_for(command, || first_screen() == "z");
        drop(running);
        wait_for("its screen to go", || first_screen() == "c");
    }
}

#[test]
fn buttons_takes_only_those_that_it_names() {
    let rig = Rig::new();
    rig.sh("ks0108ctl screen pause; ks0108ctl layer create keys 0 0 1 1
            for s in a b; do ks0108ctl layer create $s 0 0 9 9 --screen $s; done")
        .ok();
    let _listener = rig
        .sandbox
        .background("exec ks0108ctl --layer keys buttons enter >presses 2>warnings");
    wait_for("the layer to take them", || {
        rig.get(&format!("{ROOT}/layer/keys"), "TakesButtons")
    });
    rig.sh("ks0108ctl press down; ks0108ctl press enter").ok();
    wait_for("the press", || rig.sandbox.read("presses") == "enter\n");
    assert_eq!(rig.get::<String>(ROOT, "CurrentScreen"), "b");
    rig.sh("ks0108ctl buttons entre")
        .fails(2, &["mean \"enter\""]);
}

#[test]
fn measure_takes_many_texts() {
    let rig = Rig::new();
    assert_eq!(
        rig.sh("ks0108ctl measure a bcd --font 10x20").ok(),
        "10 20\n30 20\n"
    );
    let json = rig.sh("ks0108ctl measure a bc --json").ok();
    let sizes: serde_json::Value = serde_json::from_str(&json).unwrap();
    assert_eq!(
        (&sizes[0]["width"], &sizes[1]["width"]),
        (&6.into(), &12.into())
    );
}
