//! Reaching the broker and the daemon, and outliving both.

use rustix::process::Signal;

use super::{await_log, await_screens, placed};
use crate::reading;
use crate::support::mqtt::{Mosquitto, OPEN};
use crate::support::peer::ROOT;
use crate::support::process::wait_for;
use crate::support::rig::Rig;
use crate::support::sandbox::Sandbox;
use crate::support::{assert_says, blank};

const ANNOUNCEMENT: &str = "homeassistant/device/ks0108d_hall/config";

#[test]
fn it_waits_for_both_and_comes_back_after_either_restarts() {
    let mut rig = Rig::new();
    rig.stop_daemon(Signal::TERM);
    let mut broker = Mosquitto::stopped();
    let mut bridge = broker.spawn_bridge(&rig.sandbox, "");
    await_log(&rig.sandbox, "Check the address, and that the broker runs.");

    broker.start(OPEN);
    let heard = broker.listen();
    heard.await_last("status", "offline");
    broker.publish("screen/a", placed("early"));
    rig.start_daemon();
    heard.await_last("status", "online");
    rig.await_exactly(&reading("early"));

    rig.stop_daemon(Signal::KILL);
    heard.await_last("status", "offline");
    rig.start_daemon();
    heard.await_last("status", "online");
    rig.await_exactly(&reading("early"));

    drop(heard);
    broker.start(OPEN);
    let heard = broker.listen();
    heard.await_last("status", "online");
    heard.await_last("current", "a");
    assert_eq!(heard.all_on(ANNOUNCEMENT).len(), 1);
    rig.assert_glass(&reading("early"));

    rig.restart();
    broker.publish("screen/a", placed("late"));
    rig.await_exactly(&reading("late"));

    bridge.signal(Signal::TERM);
    assert_eq!(bridge.exit_code(), Some(0));
    rig.assert_glass(&blank());
    heard.await_last("status", "offline");
}

#[test]
fn a_broker_that_has_stopped_answering_is_noticed() {
    let rig = Rig::new();
    let broker = Mosquitto::open();
    let (_bridge, heard) = broker.bridge(&rig.sandbox, "");
    broker.signal(Signal::STOP);
    rig.sh("ks0108ctl power off").ok();
    await_log(&rig.sandbox, "it does not answer");
    broker.signal(Signal::CONT);
    wait_for("a second connection", || {
        rig.sandbox.read("bridge.log").matches("Connected").count() == 2
    });
    heard.await_last("power", "OFF");
    heard.await_last("status", "online");
}

#[test]
fn a_wrong_password_is_named_and_a_mended_one_needs_no_restart() {
    let rig = Rig::new();
    let mut broker = Mosquitto::stopped();
    let users = "umask 077; mosquitto_passwd -c -b users lcd 'open sesame'";
    broker.sandbox.sh(users).ok();
    broker.start("password_file users");
    let address = format!("mqtt://localhost:{}", broker.port);
    let settings = format!("broker = '{address}'\nuser = 'lcd'\npassword_file = 'secret'");
    rig.sandbox.write("etc/mqtt.toml", settings);
    let forget = "ks0108ctl mqtt --config etc/mqtt.toml --forget";

    rig.sh(forget).fails(78, &["Cannot read", "etc/secret"]);
    rig.sh("echo hunter2 >etc/secret; chmod 755 etc; chmod 644 etc/secret")
        .ok();
    rig.sh(forget).fails(78, &["Others can read", "chmod o-r"]);
    rig.sh("chmod o-r etc/secret").ok();
    rig.sh(forget).fails(77, &["wrong password", "\"lcd\""]);
    rig.sh(&format!("ks0108ctl mqtt --broker {address} --forget"))
        .fails(77, &["wants a user and a password"]);

    let start = "exec ks0108ctl mqtt --config etc/mqtt.toml --id hall 2>bridge.log";
    let _bridge = rig.sandbox.background(start);
    await_log(&rig.sandbox, "wrong password");
    rig.sandbox.write("etc/secret", "open sesame\r\n");
    let login = format!("-u lcd -P 'open sesame' -r -m '{}'", placed("in"));
    broker.publish_with("ks0108d/hall/screen/a", &login, b"");
    rig.await_exactly(&reading("in"));
    let log = rig.sandbox.read("bridge.log");
    assert_eq!(log.matches("wrong password").count(), 1, "{log}");
    assert!(!log.contains("hunter2") && !log.contains("sesame"), "{log}");
}

#[test]
fn wrong_settings_are_refused_with_the_cure_and_without_the_password() {
    let sandbox = Sandbox::new();
    sandbox.write("none.toml", "# broker = 'mqtt://localhost'");
    sandbox.write("slips.toml", "brokr = 'localhost'\n\npassword = 'hunter2'");
    for (arguments, code, phrases) in [
        ("--config none.toml", 78, ["none.toml", "no broker"]),
        ("--config lost.toml", 78, ["lost.toml", "cannot read"]),
        ("--config slips.toml", 78, ["slips.toml:1", "\"broker\"?"]),
        ("--config slips.toml", 78, ["slips.toml:3", "password_file"]),
        (
            "--broker me:hunter2@localhost",
            64,
            ["--broker", "password file"],
        ),
        ("--broker http://localhost", 64, ["--broker", "mqtt://"]),
        (
            "--broker localhost --ca-file ca",
            64,
            ["not encrypted", "mqtts://"],
        ),
        (
            "--broker localhost --password-file p",
            64,
            ["no user", "Name the user"],
        ),
        ("--broker localhost --id a/b", 2, ["--id", "no /"]),
    ] {
        let ran = sandbox.sh(&format!("ks0108ctl mqtt {arguments}"));
        assert!(!ran.err.contains("hunter2"), "{}", ran.err);
        ran.fails(code, &phrases);
    }
}

#[test]
fn two_bridges_with_one_id_both_serve_and_the_survivor_stays_online() {
    let (mut first, mut second) = (Rig::new(), Rig::new());
    let broker = Mosquitto::open();
    let (leaver, heard) = broker.bridge(&first.sandbox, "");
    let _survivor = broker.spawn_bridge(&second.sandbox, "");
    assert_eq!(heard.await_nth("status", 2), "online");
    broker.publish("screen/a", placed("both"));
    first.await_exactly(&reading("both"));
    second.await_exactly(&reading("both"));

    first.stop_daemon(Signal::TERM);
    assert_eq!(heard.await_nth("status", 4), "online");
    second.stop_daemon(Signal::TERM);
    assert_eq!(heard.await_nth("status", 5), "offline");
    second.start_daemon();
    assert_eq!(heard.await_nth("status", 6), "online");

    drop(leaver);
    assert_eq!(heard.await_nth("status", 7), "offline");
    assert_eq!(heard.await_nth("status", 8), "online");
    let log = second.sandbox.read("bridge.log");
    assert_eq!(log.matches("Connected").count(), 1, "{log}");
}

#[test]
fn the_survivor_of_two_bridges_takes_back_the_others_picture() {
    let (mut first, second) = (Rig::new(), Rig::new());
    let broker = Mosquitto::open();
    let (_survivor, heard) = broker.bridge(&second.sandbox, "");
    let leaver = broker.spawn_bridge(&first.sandbox, "--picture");
    let await_a_picture = || {
        wait_for("a picture", || {
            let pictures = heard.texts("picture");
            pictures.last().is_some_and(|png| png.contains("PNG"))
        });
    };
    await_a_picture();
    first.stop_daemon(Signal::TERM);
    heard.await_last("picture", "");
    first.start_daemon();
    await_a_picture();

    drop(leaver);
    heard.await_last("picture", "");
    heard.await_last("status", "online");
    assert_eq!(broker.listen().texts("picture"), [""; 0]);
}

#[test]
fn the_device_is_announced_again_for_home_assistant_and_can_be_forgotten() {
    let rig = Rig::new();
    let broker = Mosquitto::open();
    let (bridge, heard) = broker.bridge(&rig.sandbox, "--picture");
    broker.publish_with("homeassistant/status", "-m online", b"");
    wait_for("a second announcement", || {
        heard.all_on(ANNOUNCEMENT).len() == 2
    });
    drop(bridge);
    heard.await_last("status", "offline");

    let port = broker.port;
    let forget = format!("ks0108ctl mqtt --broker 127.0.0.1:{port} --id hall --forget");
    assert_says(rig.sh(&forget).ok(), &["Removed the device hall."]);
    assert_eq!(broker.listen().topics(), ["$SYS/broker/version"]);
}

#[test]
fn what_is_retained_comes_back_unless_its_age_matters() {
    let rig = Rig::new();
    let broker = Mosquitto::open();
    broker.retain("notify", "Last week's doorbell");
    broker.retain("screen/old", r#"{"rows": ["21"], "stale": "1h"}"#);
    broker.retain("screen/a", placed("a"));
    broker.retain("screen/b", placed("b"));
    broker.retain("current/set", "b");
    broker.retain("backlight/set", "30");
    let (_bridge, heard) = broker.bridge(&rig.sandbox, "");
    heard.await_last("backlight", "30");
    heard.await_last("current", "b");
    await_screens(&rig, &["a", "b"]);
    rig.await_exactly(&reading("b"));
    assert_eq!(rig.get::<i32>(ROOT, "Notifications"), 0);
    assert_eq!(heard.texts("error"), [""; 0]);
}

#[test]
fn a_retained_payload_past_the_limit_costs_no_connection() {
    let rig = Rig::new();
    let broker = Mosquitto::open();
    broker.retain("screen/large", vec![b'x'; 600 << 10]);
    broker.retain("screen/huge", vec![b'x'; 6 << 20]);
    let (_bridge, heard) = broker.bridge(&rig.sandbox, "");
    assert_says(heard.await_nth("error", 1), &["screen/large: ", "524288"]);
    broker.publish("screen/a", placed("fine"));
    rig.await_exactly(&reading("fine"));
    assert_eq!(heard.texts("status"), ["online"]);
}

#[test]
fn a_topic_that_the_broker_denies_is_not_lost_in_silence() {
    let rig = Rig::new();
    let mut broker = Mosquitto::stopped();
    let list = "umask 077; echo 'topic readwrite ks0108d/#' >acl";
    broker.sandbox.sh(list).ok();
    broker.start(&format!("{OPEN}\nacl_file acl"));
    let _bridge = broker.spawn_bridge(&rig.sandbox, "");
    await_log(&rig.sandbox, "access list");
    let port = broker.port;
    rig.sh(&format!(
        "ks0108ctl mqtt --broker 127.0.0.1:{port} --forget"
    ))
    .fails(77, &["denies", "access list"]);
}
