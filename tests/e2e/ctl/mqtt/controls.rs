//! Notifications, the display's settings, and what is published of them.

use ks0108d::raster::Bitmap;

use super::{await_screens, notifications, placed};
use crate::support::mqtt::Mosquitto;
use crate::support::peer::ROOT;
use crate::support::process::wait_for;
use crate::support::rig::Rig;
use crate::support::{assert_says, blank};
use crate::{noise, reading};

#[track_caller]
fn await_notifications(rig: &Rig, expected: &[(&str, i32)]) {
    wait_for(&format!("the notifications {expected:?}"), || {
        let queue = notifications(rig);
        let queue = queue
            .iter()
            .map(|(text, seconds)| (text.as_str(), *seconds));
        queue.eq(expected.iter().copied())
    });
}

#[test]
fn notifications_are_posted_replaced_and_dismissed() {
    let rig = Rig::new();
    rig.sh("ks0108ctl notify '{{ 1 }} $(id)' --seconds 0").ok();
    let expected = rig.synced_glass();
    rig.sh("ks0108ctl dismiss").ok();
    let broker = Mosquitto::open();
    let (_bridge, heard) = broker.bridge(&rig.sandbox, "");

    broker.publish("notify", r#"{"text": 1, "seconds": 0, "name": "leak"}"#);
    await_notifications(&rig, &[("1", 0)]);
    broker.publish(
        "notify",
        r#"{"text": "{{ 1 }} $(id)", "seconds": 0, "name": "leak"}"#,
    );
    rig.await_exactly(&expected);
    broker.publish("notify", r#"{"text": "Tea", "seconds": 600}"#);
    await_notifications(&rig, &[("Tea", 600), ("{{ 1 }} $(id)", 0)]);
    broker.publish("dismiss", "leak");
    await_notifications(&rig, &[("Tea", 600)]);
    broker.publish("dismiss", "leak");
    broker.publish("dismiss", "");
    rig.await_exactly(&blank());

    broker.publish("notify", r#"{"txt": "Ding"}"#);
    assert_says(heard.await_nth("error", 1), &["notify: ", "\"text\"?"]);
    // Behind another one, its time does not run.
    broker.publish("notify", r#"{"text": "Tea", "seconds": 600}"#);
    broker.publish("notify", "Ding\n");
    await_notifications(&rig, &[("Tea", 600), ("Ding", 5)]);
}

#[test]
fn in_a_flood_of_notifications_the_newest_shows() {
    let rig = Rig::new();
    let broker = Mosquitto::open();
    let (_bridge, heard) = broker.bridge(&rig.sandbox, "");
    broker.publish("notify", r#"{"text": "Leak", "seconds": 0}"#);
    await_notifications(&rig, &[("Leak", 0)]);
    let mut publisher = broker.publisher();
    for number in 1..=500 {
        publisher.publish("notify", format!(r#"{{"text": {number}, "seconds": 600}}"#));
    }
    await_notifications(&rig, &[("500", 600), ("Leak", 0)]);
    assert_says(heard.await_nth("error", 1), &["notify: Too many"]);
}

#[test]
fn settings_are_written_and_published_whoever_changes_them() {
    let rig = Rig::new();
    let broker = Mosquitto::open();
    let (_bridge, heard) = broker.bridge(&rig.sandbox, "");
    broker.publish("power/set", "OFF");
    broker.publish("inverted/set", "on");
    heard.await_last("inverted", "ON");
    assert!(!rig.get::<bool>(ROOT, "Power") && rig.get::<bool>(ROOT, "Inverted"));

    rig.sh("ks0108ctl power on; ks0108ctl backlight 35").ok();
    heard.await_last("backlight", "35");
    rig.sh("ks0108ctl backlight off").ok();
    heard.await_last("backlight", "0");
    broker.publish("backlight/set", "ON");
    heard.await_last("backlight", "35");
    let mut publisher = broker.publisher();
    for payload in ["60", "ON", "OFF", "ON", "bright"] {
        publisher.publish("backlight/set", payload);
    }
    assert_says(
        heard.await_nth("error", 1),
        &["backlight/set: ", "0 to 100"],
    );
    heard.await_last("backlight", "60");

    rig.sh("ks0108ctl press up; ks0108ctl press up").ok();
    assert_eq!(heard.await_nth("button", 2), "up");
    rig.inject("gpio-error");
    rig.show(ROOT, &noise(1));
    heard.await_last("healthy", "OFF");

    let newcomer = broker.listen();
    for (topic, state) in [("power", "ON"), ("backlight", "60"), ("status", "online")] {
        assert_eq!(newcomer.texts(topic), [state]);
    }
    for topic in ["button", "error", "picture"] {
        assert_eq!(newcomer.texts(topic), [""; 0]);
    }
}

#[test]
fn any_programs_screen_can_be_chosen_and_a_new_one_at_once() {
    let rig = Rig::new();
    rig.sh("ks0108ctl screen pause; ks0108ctl layer create l 0 0 9 9 --screen other")
        .ok();
    let broker = Mosquitto::open();
    let (_bridge, heard) = broker.bridge(&rig.sandbox, "");
    let mut publisher = broker.publisher();
    publisher.publish("screen/küche/links", placed("new"));
    publisher.publish("current/set", "küche/links");
    rig.await_exactly(&reading("new"));
    await_screens(&rig, &["küche/links", "other"]);
    broker.publish("current/set", "other");
    heard.await_last("current", "other");
    broker.publish("current/set", "nowhere");
    assert_says(heard.await_nth("error", 1), &["current/set: ", "nowhere"]);
}

#[test]
fn the_picture_is_published_only_while_it_is_asked_for() {
    let rig = Rig::new();
    let broker = Mosquitto::open();
    let (bridge, heard) = broker.bridge(&rig.sandbox, "--picture");
    let decoded = |png: &[u8]| {
        let pixels = image::load_from_memory(png).unwrap().to_luma8();
        Bitmap::from_fn(128, 64, |x, y| {
            pixels.get_pixel(x as u32, y as u32).0 == [0]
        })
    };
    let start = std::time::Instant::now();
    for seed in 0..=30 {
        rig.show(ROOT, &noise(seed));
        rig.sync().unwrap();
    }
    let pictures = || heard.all_on("ks0108d/hall/picture");
    wait_for("the last picture", || {
        pictures()
            .pop()
            .is_some_and(|png| decoded(&png) == noise(30))
    });
    assert!(pictures().len() as u64 <= 2 + start.elapsed().as_secs() / 2);

    drop(bridge);
    let _bridge = broker.spawn_bridge(&rig.sandbox, "");
    heard.await_last("picture", "");
}
