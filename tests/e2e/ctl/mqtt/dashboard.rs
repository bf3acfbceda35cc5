//! `mqtt = "topic"` as a dashboard's source.

use super::{await_screens, block_of_the_manual};
use crate::reading;
use crate::support::assert_says;
use crate::support::mqtt::{Mosquitto, OPEN};
use crate::support::process::{Process, wait_for};
use crate::support::rig::Rig;
use crate::support::sandbox::Sandbox;

/// In the shapes that Zigbee2MQTT and Tasmota give a thermometer's and a plug's readings.
const CELLAR: &str = r#"{"battery":97,"humidity":61.25,"linkquality":120,"temperature":11.46,"update":{"state":"idle"},"voltage":null}"#;
const PLUG: &str = r#"{"Time":"2026-01-05T18:02:11","ENERGY":{"TotalStartTime":"2025-03-01T09:00:00","Total":48.113,"Today":0.410,"Power":412,"Factor":0.93,"Voltage":231,"Current":1.917}}"#;

/// A dashboard that shows `text`, as [`reading`] does.
fn write(rig: &Rig, broker: &Mosquitto, sources: &str, text: &str) {
    let port = broker.port;
    let file = format!(
        "[mqtt]\nbroker = 'mqtt://127.0.0.1:{port}'\n{sources}\n[[screen]]\nname = 'a'\nrows = \
         [\"{text}\"]"
    );
    rig.sandbox.write("board.toml", file);
}

fn start(rig: &Rig) -> Process {
    let command = "exec ks0108ctl dashboard board.toml 2>board.log";
    rig.sandbox.background(command)
}

#[test]
fn the_dashboard_of_the_manual_reads_zigbee2mqtt_and_tasmota_over_one_connection() {
    let rig = Rig::new();
    let broker = Mosquitto::open();
    broker.publish_with("zigbee2mqtt/cellar", "-r -s", CELLAR.as_bytes());
    broker.publish_with("tele/plug/SENSOR", "-r -s", PLUG.as_bytes());
    let address = format!("127.0.0.1:{}", broker.port);
    let file = block_of_the_manual("[mqtt]").replace("homeassistant.local", &address);

    let (bridge, _) = broker.bridge(&rig.sandbox, "");
    broker.publish(
        "screen/a",
        r#"{"rows": [["Cellar", "11.5°C"], ["Washer", "412 W"]]}"#,
    );
    await_screens(&rig, &["a"]);
    let expected = rig.synced_glass();
    drop(bridge);
    await_screens(&rig, &[]);

    rig.sandbox.write("board.toml", file);
    let _dashboard = start(&rig);
    rig.await_exactly(&expected);
    // The other one was the bridge's.
    assert_eq!(broker.log().matches(" as ks0108d").count(), 2);
    assert_says(
        rig.sh("ks0108ctl dashboard board.toml --values").ok(),
        &["11.46", "412"],
    );
}

#[test]
fn a_value_lasts_until_it_is_stale_or_the_link_is_down() {
    let rig = Rig::new();
    let mut broker = Mosquitto::open();
    broker.publish_with("stat/plug/POWER", "-r -m ON", b"");
    let sources = "[source.a]\nmqtt = 'stat/+/POWER'\n[source.b]\nmqtt = 'b'\nstale = '2s'";
    write(&rig, &broker, sources, "{{ a }} {{ b }}");
    let _dashboard = start(&rig);
    rig.await_exactly(&reading("ON --"));
    // One message may come before the subscription, or be stale before it is seen.
    let with_both = reading("ON 1.10");
    wait_for("the second value", || {
        broker.publish_with("b", "-m 1.10", b"");
        rig.synced_glass() == with_both
    });
    rig.await_exactly(&reading("ON --"));

    broker.start(OPEN);
    rig.await_exactly(&reading("-- --"));
    broker.publish_with("stat/plug/POWER", "-r -m OFF", b"");
    rig.await_exactly(&reading("OFF --"));
    broker.publish_with("stat/plug/POWER", "-r -n", b"");
    rig.await_exactly(&reading("-- --"));
    let log = rig.sandbox.read("board.log");
    assert_says(
        log,
        &[
            "\"a\" has no value: lost the broker",
            "\"a\" has a value again",
            "\"a\" has no value: its topic was cleared",
        ],
    );
}

#[test]
fn a_source_that_an_edit_adds_gets_the_retained_value_and_the_others_keep_theirs() {
    let rig = Rig::new();
    let broker = Mosquitto::open();
    broker.publish_with("t", "-r -m old", b"");
    let first = "[source.a]\nmqtt = 't'\n";
    write(&rig, &broker, first, "{{ a }}");
    let _dashboard = start(&rig);
    rig.await_exactly(&reading("old"));
    broker.publish_with("t", "-m new", b"");
    rig.await_exactly(&reading("new"));

    write(
        &rig,
        &broker,
        &format!("{first}[source.b]\nmqtt = 't'"),
        "{{ a }} {{ b }}",
    );
    rig.await_exactly(&reading("new old"));
    write(&rig, &broker, first, "{{ a }}!");
    rig.await_exactly(&reading("new!"));
    broker.publish_with("t", "-m newer", b"");
    rig.await_exactly(&reading("newer!"));
    assert_eq!(broker.log().matches(" as ks0108d").count(), 1);

    rig.sandbox
        .write("board.toml", "[[screen]]\nname = 'a'\nrows = ['none']");
    wait_for("the connection to close", || {
        let log = broker.log();
        log.contains("Client ks0108d")
    });
}

#[test]
fn mistakes_are_reported_at_their_lines() {
    let sandbox = Sandbox::new();
    let check = |file: &str| {
        let screen = "\n[[screen]]\nname = 'a'\nrows = ['{{ a }}']";
        sandbox.write("board.toml", format!("{file}{screen}"));
        sandbox.sh("ks0108ctl dashboard board.toml --check")
    };
    let table = "[mqtt]\nbroker = 'localhost'";
    check(&format!("[source.a]\nmqtt = 'a/#'\n{table}")).ok();
    check("[source.a]\nmqtt = 'a'").fails(78, &["board.toml:2", "[mqtt]", "broker = "]);
    check(&format!("[source.a]\nmqtt = 'a/#/b'\n{table}")).fails(78, &["board.toml:2", "topic"]);
    check(&format!("[source.a]\nmqtt = 'a'\nevery = '1s'\n{table}")).fails(78, &["board.toml:3"]);
    for line in ["password = 'hunter2'", "password = hunter2"] {
        let ran = check(&format!("[source.a]\nmqtt = 'a'\n{table}\n{line}"));
        assert!(!ran.err.contains("hunter2"), "{}", ran.err);
        ran.fails(78, &["board.toml:5"]);
    }
}
