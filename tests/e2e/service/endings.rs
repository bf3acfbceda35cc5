//! The signals that say why a layer or a notification has gone.

use ks0108d::request::Entry;

use crate::support::peer::{CANVAS, LAYER, bound};
use crate::support::rig::Rig;
use crate::support::{assert_says, blank};

fn named(name: &str) -> Entry {
    Entry::default().with("name", name)
}

#[test]
fn a_replacement_can_ask_not_to_outlive_the_notification_that_it_replaces() {
    let rig = Rig::new();
    let replace = |name, id: i64| {
        rig.display::<i64>(
            "PostNotification",
            &("Flood", named(name).with("replaces", id)),
        )
    };
    let leak = rig.post("Leak", named("leak"));
    assert_eq!(replace("leak", leak), Ok(leak));
    for (name, id) in [("leak", leak + 1), ("other", leak), ("", leak)] {
        assert_says(replace(name, id).unwrap_err(), &["NotFound", "replaces"]);
    }
    rig.sh("ks0108ctl press enter").ok();
    assert_says(replace("leak", leak).unwrap_err(), &["NotFound"]);
    rig.assert_glass(&blank());
}

#[test]
fn each_notification_ends_once_with_its_reason() {
    let rig = Rig::new();
    let mut signals = rig.listen("type=signal,member=NotificationEnded");
    let mut expect = |id: i64, reason: &str| {
        let ended: (i64, String) = signals.next().unwrap().body().deserialize().unwrap();
        assert_eq!(ended, (id, reason.into()));
        assert!(!rig.has_notification(id));
    };
    let leak = rig.post("Leak", named("leak"));
    assert_eq!(rig.post("Flood", named("leak").with("seconds", 600)), leak);
    assert!(rig.has_notification(leak));
    rig.sh("ks0108ctl dismiss leak").ok();
    expect(leak, "withdrawn");

    expect(rig.post("Brief", bound().with("seconds", 1)), "timeout");
    let program = rig.another_peer();
    let alarms = ["one", "two"].map(|text| program.post(text, bound()));
    let kept = program.post("Kept", Entry::default());
    drop(program);
    expect(alarms[1], "owner-left");
    expect(alarms[0], "owner-left");
    rig.sh("ks0108ctl press enter").ok();
    expect(kept, "dismissed");

    let both = ["one", "two"].map(|text| rig.post(text, bound()));
    rig.sh("ks0108ctl dismiss --all").ok();
    expect(both[1], "dismissed");
    expect(both[0], "dismissed");
    rig.assert_glass(&blank());
}

#[test]
fn a_full_queue_does_not_advise_taking_down_other_peoples_alarms() {
    let rig = Rig::new();
    for _ in 0..16 {
        rig.display::<()>("Notify", &("x", 0)).unwrap();
    }
    let refusal = rig.display::<()>("Notify", &("x", 0)).unwrap_err();
    assert!(!refusal.contains("--all"), "{refusal}");
    assert_says(refusal, &["LimitExceeded", "--name"]);
}

#[test]
fn the_reason_for_a_removal_comes_before_the_error_that_it_causes() {
    let rig = Rig::new();
    let path = rig.put_layer("a", bound(), &[]).unwrap();
    let mut signals = rig.listen("type=signal,member=LayerRemoved");
    let mut errors = rig.listen("type=error");
    rig.send_to(&path, LAYER, "Remove", &());
    rig.send_to(&path, CANVAS, "Clear", &());
    let (signal, error) = (signals.next().unwrap(), errors.next().unwrap());
    assert!(signal.recv_position() < error.recv_position());
    let why: (String, String) = signal.body().deserialize().unwrap();
    assert_eq!(why, ("a".into(), "removed".into()));
}
