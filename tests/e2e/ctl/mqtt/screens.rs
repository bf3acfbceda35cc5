//! What `screen/NAME` shows, and what it refuses.

use std::time::{Duration, Instant};

use ks0108d::raster::{Bitmap, Rect};
use ks0108d::request::Entry;
use rustix::process::Signal;

use super::{await_screens, block_of_the_manual, notifications, placed};
use crate::support::mqtt::Mosquitto;
use crate::support::paint::paint;
use crate::support::peer::ROOT;
use crate::support::process::wait_for;
use crate::support::rig::{QUIET, Rig};
use crate::support::sandbox::PROJECT;
use crate::support::{assert_says, blank, map};
use crate::{noise, reading};

/// What a screen shows of `payload`, which must not be blank.
fn shown(rig: &Rig, broker: &Mosquitto, payload: impl AsRef<[u8]>) -> Bitmap {
    broker.publish("screen/a", "");
    await_screens(rig, &[]);
    broker.publish("screen/a", payload);
    await_screens(rig, &["a"]);
    let glass = rig.synced_glass();
    assert_ne!(glass, blank());
    glass
}

#[test]
fn any_text_shows_in_the_largest_font_even_if_it_starts_as_a_picture_does() {
    let rig = Rig::new();
    let broker = Mosquitto::open();
    let (_bridge, heard) = broker.bridge(&rig.sandbox, "");
    let number = shown(&rig, &broker, "21");
    let tall = (0..64).filter(|&y| number.any_in(Rect::new(0, y, 128, 1)));
    assert!(tall.count() > 32, "{number:?}");
    for text in [
        "21.50",
        "BMW charged",
        "P1 meter",
        "GIF89a",
        "<svg",
        "{ not JSON",
        "[1]",
        "null",
        "{{ 7 }}",
    ] {
        let rows = serde_json::json!({"rows": [{"text": text, "font": "largest"}]});
        let expected = shown(&rig, &broker, rows.to_string());
        assert_eq!(shown(&rig, &broker, text), expected, "{text}");
    }
    assert_eq!(shown(&rig, &broker, "21\0"), number);
    let long = |count| shown(&rig, &broker, "word ".repeat(count));
    assert_eq!(long(100_000), long(500));
    assert_eq!(heard.texts("error"), [""; 0]);
    broker.publish("screen/a", "{}");
    rig.await_exactly(&blank());
}

#[test]
fn a_picture_shows_as_the_image_command_shows_it_also_on_a_turned_panel() {
    let mut rig = Rig::new();
    rig.show(ROOT, &noise(1));
    rig.sh("ks0108ctl snapshot a.pbm; ks0108ctl snapshot --lcd a.png")
        .ok();
    let drawing =
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 4 4"><circle r="3"/></svg>"#;
    rig.sandbox.write("a.svg", drawing);
    let broker = Mosquitto::open();
    let (_bridge, _) = broker.bridge(&rig.sandbox, "");
    let files = ["a.pbm", "a.png", "a.svg"];
    for (file, expected) in files.map(|file| (file, on_the_base_canvas(&rig, file))) {
        let bytes = std::fs::read(rig.sandbox.path(file)).unwrap();
        assert_eq!(shown(&rig, &broker, bytes), expected, "{file}");
    }

    let turned = map("rotation = 90", "", QUIET);
    let other = Rig::with(&turned, &[]);
    other.sandbox.write("a.svg", drawing);
    rig.sandbox.write("map.toml", turned);
    rig.restart_daemon(Signal::TERM);
    rig.await_exactly(&on_the_base_canvas(&other, "a.svg"));
}

fn on_the_base_canvas(rig: &Rig, file: &str) -> Bitmap {
    rig.sh(&format!("ks0108ctl image {file}")).ok();
    let glass = rig.glass();
    rig.sh("ks0108ctl clear").ok();
    glass
}

#[test]
fn rows_are_laid_out_and_turn_as_pages() {
    let rig = Rig::new();
    let broker = Mosquitto::open();
    let (_bridge, _) = broker.bridge(&rig.sandbox, "");
    let text = |x, text| {
        Entry::new("text")
            .with("x", x)
            .with("y", 0)
            .with("text", text)
    };
    let ends = shown(&rig, &broker, r#"{"rows": [["Bins", 12]]}"#);
    assert_eq!(ends, paint(&[text(0, "Bins"), text(116, "12")]));

    let nine = shown(&rig, &broker, r#"{"rows": [1, 2, 3, 4, 5, 6, 7, 8, 9]}"#);
    wait_for("the second page", || rig.glass() != nine);
    assert_ne!(rig.glass(), blank());
}

#[test]
fn a_refused_payload_is_explained_and_the_screen_keeps_what_it_had() {
    let mut rig = Rig::new();
    rig.sh("ks0108ctl snapshot a.png").ok();
    let png = std::fs::read(rig.sandbox.path("a.png")).unwrap();
    let broker = Mosquitto::open();
    let (_bridge, heard) = broker.bridge(&rig.sandbox, "");
    let long = placed(&"a".repeat(70_000));
    let refused: [(&[u8], &str); 11] = [
        (br#"{"rows": [{"text": "a", "font": "comic"}]}"#, "comic"),
        (
            br#"{"rows": ["a", {"op": "bar", "value": 1, "min": 2, "max": 1}]}"#,
            "Row 2",
        ),
        (
            br#"{"rows": [{"op": "image", "file": "a.png"}]}"#,
            "\"image\"",
        ),
        (br#"{"rows": [{"text": "a", "when": "true"}]}"#, "\"when\""),
        (br#"{"rows": [{"each": "a", "row": []}]}"#, "\"each\""),
        (
            br#"{"rows": ["a"], "buttons": {"enter": "true"}}"#,
            "\"buttons\"",
        ),
        (br#"{"rows": ["a"], "stale": -1}"#, "\"stale\""),
        (br#"{"temperature": 21.5}"#, "\"rows\""),
        (&png[..png.len() / 2], "damaged"),
        (b"\xff\xfe\x01", "PNG"),
        (long.as_bytes(), "65536"),
    ];
    let mut publisher = broker.publisher();
    publisher.publish("screen/a", placed("kept"));
    for (number, (payload, phrase)) in (1..).zip(refused) {
        publisher.publish("screen/a", payload);
        publisher.publish("screen/new", payload);
        assert_says(
            heard.await_nth("error", 2 * number - 1),
            &["screen/a: ", phrase],
        );
        assert_says(
            heard.await_nth("error", 2 * number),
            &["screen/new: ", phrase],
        );
    }
    rig.await_exactly(&reading("kept"));
    rig.restart_daemon(Signal::KILL);
    await_screens(&rig, &["a"]);
    rig.await_exactly(&reading("kept"));
}

#[test]
fn a_screen_goes_when_it_is_stale_even_while_the_daemon_is_away() {
    let mut rig = Rig::new();
    let broker = Mosquitto::open();
    let (_bridge, _) = broker.bridge(&rig.sandbox, "");
    let stale_after = |seconds| format!(r#"{{"rows": ["21"], "stale": {seconds}}}"#);
    broker.publish("screen/renewed", stale_after(1));
    broker.publish("screen/renewed", stale_after(600));
    broker.publish("screen/short", stale_after(600));
    await_screens(&rig, &["renewed", "short"]);
    let start = Instant::now();
    broker.publish("screen/short", stale_after(2));
    await_screens(&rig, &["renewed"]);
    assert!(start.elapsed() >= Duration::from_secs(2));

    // Payloads are taken in order, so the second screen shows that the first was made.
    broker.publish("screen/short", stale_after(2));
    broker.publish("screen/witness", stale_after(600));
    wait_for("the second screen", || {
        let screens: Vec<String> = rig.get(ROOT, "Screens");
        screens.contains(&"witness".into())
    });
    rig.stop_daemon(Signal::TERM);
    broker.publish("screen/unseen", stale_after(1));
    rig.start_daemon();
    await_screens(&rig, &["renewed", "witness"]);
}

#[test]
fn a_screen_that_someone_has_removed_returns_with_its_next_payload() {
    let rig = Rig::new();
    let broker = Mosquitto::open();
    let (bridge, _) = broker.bridge(&rig.sandbox, "");
    shown(&rig, &broker, "1");
    rig.sh(&format!("ks0108ctl layer remove mqtt-a-{}", bridge.0.id()))
        .ok();
    broker.publish("screen/a", placed("back"));
    rig.await_exactly(&reading("back"));
}

#[test]
fn the_number_of_screens_is_limited_and_a_removal_makes_room() {
    let rig = Rig::new();
    let broker = Mosquitto::open();
    let (_bridge, heard) = broker.bridge(&rig.sandbox, "");
    let mut publisher = broker.publisher();
    for number in 1..=17 {
        publisher.publish(&format!("screen/{number}"), "x");
    }
    assert_says(heard.await_nth("error", 1), &["screen/17: ", "limit is 16"]);
    publisher.publish("screen/1", "");
    publisher.publish("screen/18", "x");
    wait_for("the new screen", || {
        let screens: Vec<String> = rig.get(ROOT, "Screens");
        screens.len() == 16 && screens.contains(&"18".into())
    });
    publisher.publish("screen/", "x");
    assert_says(heard.await_nth("error", 2), &["no name"]);
}

#[test]
fn in_a_flood_the_newest_shows_and_the_doorbell_is_heard() {
    let rig = Rig::new();
    let mut broker = Mosquitto::stopped();
    // It would drop some itself.
    broker.start("allow_anonymous true\nmax_queued_messages 0");
    let (_bridge, heard) = broker.bridge(&rig.sandbox, "");
    drop(heard);
    let mut publisher = broker.publisher();
    for number in 1..=20_000 {
        publisher.publish("screen/a", placed(&number.to_string()));
        if number == 9000 {
            publisher.publish("notify", r#"{"text": "Ding", "seconds": 0}"#);
        }
    }
    wait_for("the doorbell", || notifications(&rig).len() == 1);
    publisher.publish("dismiss", "");
    rig.await_exactly(&reading("20000"));
    assert!(!rig.sandbox.read("bridge.log").contains("warning"));
}

#[test]
fn the_commands_of_the_manual_work_as_printed() {
    let rig = Rig::new();
    let broker = Mosquitto::open();
    let (_bridge, heard) = broker.bridge(&rig.sandbox, "");
    let port = broker.port;
    rig.sh(&format!(
        "cp {PROJECT}/docs/images/balls.jpg photo.jpg
         mosquitto_pub() {{ command mosquitto_pub -h 127.0.0.1 -p {port} \"$@\"; }}
         {}",
        block_of_the_manual("mosquitto_pub")
    ))
    .ok();
    await_screens(&rig, &["bins", "photo", "power"]);
    assert_eq!(heard.texts("error"), [""; 0]);
}
