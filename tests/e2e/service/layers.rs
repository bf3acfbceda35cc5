use std::collections::HashMap;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use fastrand::Rng;
use ks0108d::raster::Rect;
use rustix::process::Signal;
use zbus::{OwnedObjectPath, OwnedVariant};

use crate::support::peer::{CANVAS, LAYER, NAME, ROOT};
use crate::support::process::wait_for;
use crate::support::rig::{QUIET, Rig};
use crate::support::{assert_says, blank, dots_on, map, on_panel, random};
use crate::{NOBODY, noise, reading};

type Interfaces = HashMap<String, HashMap<String, OwnedVariant>>;

#[test]
fn a_layer_clips_covers_and_uncovers() {
    let rig = Rig::new();
    let steps = [
        ("line 0 0 7 0", "########"),
        ("layer create box 2 0 3 1", "##...###"),
        ("--layer box line 1 0 99 0", "##.#####"),
        ("layer set box -x -1 --transparent", "########"),
        ("layer set box -x 5 --transparent no", "#####.##"),
        ("layer create under 4 0 4 1 -z -1", "####..##"),
        ("layer set under -z 1", "####...."),
        ("layer set under --visible no", "#####.##"),
        ("layer create box 0 0 2 1", ".#######"),
        ("layer remove box", "########"),
    ];
    for (arguments, row) in steps {
        rig.sh(&format!("ks0108ctl {arguments}")).ok();
        assert_eq!(rig.glass(), on_panel(&[row]), "{arguments}");
    }
    let listing = rig.sh("ks0108ctl layer list").ok();
    assert_eq!(
        listing
            .lines()
            .nth(1)
            .unwrap()
            .split_whitespace()
            .filter(|word| *word != "hidden")
            .take(6)
            .collect::<Vec<_>>(),
        ["under", "4", "0", "4", "1", "1"]
    );
    assert_says(listing, &["hidden"]);
}

#[test]
fn a_layer_that_is_made_unseen_never_blanks_the_glass() {
    let rig = Rig::new();
    rig.show(ROOT, &noise(1));
    rig.sh("ks0108ctl screen pause; ks0108ctl layer create first 200 0 1 1 --screen first")
        .ok();
    let frames = rig.counter("frames");
    for (name, settings) in [
        ("a", "--visible no"),
        ("b", "--transparent"),
        ("c", "--screen later"),
    ] {
        for _ in ["new", "again"] {
            rig.sh(&format!(
                "ks0108ctl layer create {name} 1 2 100 50 {settings}"
            ))
            .ok();
            assert_eq!(rig.counter("frames"), frames, "{settings}");
            assert_eq!(
                ["X", "Y"].map(|side| rig.get::<i32>(&format!("{ROOT}/layer/{name}"), side)),
                [1, 2]
            );
        }
    }
    let _sysinfo = rig
        .sandbox
        .background("exec ks0108ctl sysinfo --screen status");
    let is_in_place = |row: &str| {
        row.ends_with("screen \"status\"") && row.split_whitespace().nth(2) == Some("0")
    };
    wait_for("the status page's layer", || {
        rig.sh("ks0108ctl layer list").ok().lines().any(is_in_place)
    });
    rig.sync().unwrap();
    assert_eq!(rig.counter("frames"), frames, "sysinfo");
}

#[test]
fn any_text_may_be_a_name() {
    let rig = Rig::new();
    let names = [
        "",
        "_",
        "_5f",
        "a b",
        "a_b",
        "a/b",
        "../..",
        "時計",
        "\u{1b}[2J\n",
        &"x".repeat(255),
    ];
    let paths = names.map(|name| rig.layer(name, [0, 0, 1, 1, 0]).unwrap());
    for (name, path) in names.iter().zip(&paths) {
        assert_eq!(
            (
                rig.get::<String>(path, "Name").as_str(),
                &rig.layer(name, [0, 0, 1, 1, 0]).unwrap()
            ),
            (*name, path)
        );
    }
    let listing = rig
        .sh("ks0108ctl --layer a/b clear; ks0108ctl layer list")
        .ok();
    assert!(
        listing.lines().count() == 1 + names.len() && !listing.contains('\u{1b}'),
        "{listing}"
    );
}

#[test]
fn the_object_manager_lists_layers_and_changes_are_signalled() {
    let rig = Rig::new();
    let mut signals = rig.listen(format!("type=signal,path_namespace={ROOT}"));
    let path = rig.layer("a", [1, 2, 3, 4, 5]).unwrap();
    let (added, interfaces): (OwnedObjectPath, Interfaces) =
        signals.next().unwrap().body().deserialize().unwrap();
    assert_eq!(
        (
            added.as_str(),
            &interfaces[LAYER]["Z"],
            interfaces[CANVAS].len()
        ),
        (path.as_str(), &5.into(), 0)
    );
    let objects: HashMap<OwnedObjectPath, Interfaces> = rig
        .call(
            ROOT,
            "org.freedesktop.DBus.ObjectManager",
            "GetManagedObjects",
            &(),
        )
        .unwrap();
    assert_eq!(objects, HashMap::from([(added.clone(), interfaces)]));

    rig.set(&path, "Timeout", 1).unwrap();
    let changed = signals.next().unwrap();
    let (_, values, _): (String, HashMap<String, OwnedVariant>, Vec<String>) =
        changed.body().deserialize().unwrap();
    assert_eq!(
        (changed.header().path().unwrap().as_str(), values),
        (path.as_str(), HashMap::from([("Timeout".into(), 1.into())]))
    );
    let why: (String, String) = signals.next().unwrap().body().deserialize().unwrap();
    assert_eq!(why, ("a".into(), "timeout".into()));
    assert_eq!(
        signals
            .next()
            .unwrap()
            .body()
            .deserialize::<(OwnedObjectPath, Vec<String>)>()
            .unwrap(),
        (added, vec![CANVAS.into(), LAYER.into()])
    );
    assert_says(
        rig.canvas(&path, "Clear", &()).unwrap_err(),
        &["Error.NotFound", "timed out"],
    );
}

#[test]
fn a_client_killed_in_mid_draw_loses_its_bound_layer_and_leaves_no_half_frame() {
    let rig = Rig::new();
    let script = format!(
        "import dbus, itertools
bus = dbus.SessionBus()
make = lambda *arguments: bus.get_object('{NAME}', bus.get_object('{NAME}', \
         '{ROOT}').CreateLayer(*arguments))
kept, bound = make('kept', 0, 0, 64, 64, 0), make('bound', 64, 0, 64, 64, 0)
bound.Bind()
bound.FillRect(0, 0, 64, 64, True)
for y in itertools.cycle(range(32)):
    kept.Draw([dict(op='clear')] + [dict(op='line', x0=0, y0=y + row, x1=63, y1=y + row) for row \
         in range(32)], signature='aa{{sv}}')"
    );
    rig.sandbox.write("client.py", script);
    let client = rig.sandbox.background("exec /usr/bin/python3 client.py");
    wait_for("a few frames", || rig.counter("frames") > 10);
    assert_eq!(dots_on(&rig.snapshot()), 64 * 64 + 64 * 32);
    drop(client);
    wait_for("the bound layer to go", || !rig.snapshot().get(64, 0));
    assert_eq!(dots_on(&rig.synced_glass()), 64 * 32);
}

#[test]
fn a_layer_bound_by_a_caller_that_has_left_already_goes_too() {
    let rig = Rig::new();
    let caller = rig.another_peer();
    let path = caller.layer("brief", [0, 0, 1, 1, 0]).unwrap();
    let mut departures = rig.listen("type=signal,member=NameOwnerChanged");
    let mut removals = rig.listen("type=signal,member=LayerRemoved");
    // The daemon is held up until the broker has told everyone that the caller has gone.
    rig.daemon.signal(Signal::STOP);
    caller.send_to(&path, LAYER, "Bind", &());
    drop(caller);
    let (_, _, new_owner): (String, String, String) =
        departures.next().unwrap().body().deserialize().unwrap();
    assert_eq!(new_owner, "");
    rig.daemon.signal(Signal::CONT);
    let why: (String, String) = removals.next().unwrap().body().deserialize().unwrap();
    assert_eq!(why, ("brief".into(), "owner-left".into()));
    assert!(rig.canvas(&path, "Clear", &()).is_err());
}

#[test]
#[ignore = "needs root"]
fn only_the_owner_and_root_may_touch_a_layer() {
    const OTHER: u32 = 1;
    let rig = Rig::new();
    rig.sandbox
        .sh_as(
            NOBODY,
            "ks0108ctl layer create mine 0 0 128 64; ks0108ctl --layer mine text 0 0 mine",
        )
        .ok();
    for arguments in [
        "--layer mine clear",
        "layer set mine -x 9",
        "layer remove mine",
        "layer create mine 0 0 1 1",
    ] {
        rig.sandbox
            .sh_as(OTHER, &format!("ks0108ctl {arguments}"))
            .fails(77, &["belongs to user 65534"]);
    }
    let bind =
        format!("dbus-send --session --print-reply --dest={NAME} {ROOT}/layer/mine {LAYER}.Bind");
    rig.sandbox
        .sh_as(OTHER, &bind)
        .fails(1, &["org.ks0108d.Error.AccessDenied"]);
    rig.assert_glass(&reading("mine"));
    rig.sandbox
        .sh_as(
            OTHER,
            "ks0108ctl text 0 0 root; ks0108ctl layer create other 0 40 1 1",
        )
        .ok();
    rig.sh("ks0108ctl layer remove mine").ok();
    rig.assert_glass(&reading("root"));
}

#[test]
fn ten_clients_flood_while_an_eleventh_gets_exactly_its_picture() {
    let rig = Rig::with(&map("", "", ""), &["--call-cost", "1150ns"]);
    let is_over = AtomicBool::new(false);
    let calls = AtomicUsize::new(0);
    let address = rig.sandbox.address();
    let seen: Vec<_> = std::thread::scope(|scope| {
        for number in 0..10 {
            let is_over = &is_over;
            let calls = &calls;
            let address = &address;
            scope.spawn(move || {
                let peer = crate::support::peer::Peer::new(address);
                let mut random = Rng::with_seed(number);
                let path = peer
                    .layer(&format!("flood {number}"), [0, 0, 128, 64, 0])
                    .unwrap();
                while !is_over.load(Relaxed) {
                    peer.show(&path, &random::noise(&mut random, 128, 64));
                    calls.fetch_add(1, Relaxed);
                }
            });
        }
        wait_for("the flood", || calls.load(Relaxed) > 100);
        let path = rig.layer("eleventh", [40, 16, 48, 32, 1]).unwrap();
        let show = |seed: u64| {
            let picture = noise(seed).crop(Rect::new(0, 0, 48, 32));
            rig.show(&path, &picture);
            (rig.synced_glass().crop(Rect::new(40, 16, 48, 32)), picture)
        };
        let seen = (0..20).map(show).collect();
        is_over.store(true, Relaxed);
        seen
    });
    seen.iter()
        .for_each(|(glass, picture)| assert_eq!(glass, picture));
    rig.assert_glass(&rig.snapshot());
}

#[test]
fn screens_are_chosen_and_rotate() {
    let rig = Rig::with(&map("", "", "[screens]\ninterval = \"200ms\""), &[]);
    rig.sh(
        "ks0108ctl screen pause; for name in a b c; do ks0108ctl layer create $name 0 0 128 64 \
         --screen $name; ks0108ctl --layer $name text 0 0 $name; done",
    )
    .ok();
    for (arguments, expected) in [("next", "b"), ("show a", "a"), ("previous", "c")] {
        rig.sh(&format!("ks0108ctl screen {arguments}")).ok();
        assert_eq!(
            (
                rig.glass(),
                rig.get::<String>(ROOT, "CurrentScreen").as_str()
            ),
            (reading(expected), expected)
        );
    }
    assert_eq!(rig.sh("ks0108ctl screen list").ok(), "  a\n  b\n* c\n");
    rig.sh("ks0108ctl screen show nope")
        .fails(65, &["no screen \"nope\""]);
    rig.sh("ks0108ctl screen resume").ok();
    ["a", "b", "c"]
        .into_iter()
        .for_each(|name| wait_for(name, || rig.glass() == reading(name)));
}

#[test]
fn notifications_queue_and_the_picture_returns() {
    let rig = Rig::new();
    rig.show(ROOT, &noise(1));
    rig.sh("ks0108ctl notify 'Two words' --seconds 0").ok();
    let first = rig.glass();
    assert_eq!(
        first.crop(Rect::new(37, 28, 54, 8)),
        reading("Two words").crop(Rect::new(0, 0, 54, 8))
    );
    rig.sh("ks0108ctl notify second --seconds 600; ks0108ctl notify third --seconds 1")
        .ok();
    assert_eq!(rig.get::<i32>(ROOT, "Notifications"), 3);
    rig.show(ROOT, &noise(2));
    let middle = Rect::new(46, 28, 36, 8);
    assert_eq!(
        rig.synced_glass().crop(middle),
        reading("second").crop(Rect::new(0, 0, 36, 8))
    );
    rig.sh("ks0108ctl dismiss").ok();
    wait_for("the third to expire", || {
        rig.glass().crop(middle) == first.crop(middle)
    });
    rig.sh("ks0108ctl dismiss").ok();
    rig.assert_glass(&noise(2));
    rig.sh("ks0108ctl notify a; ks0108ctl notify b; ks0108ctl dismiss --all")
        .ok();
    rig.assert_glass(&noise(2));
}

#[test]
fn a_marquee_moves_after_one_call() {
    let rig = Rig::new();
    rig.sh("ks0108ctl text 0 0 abcdef --width 18 --marquee")
        .ok();
    wait_for("it to move", || rig.glass() == reading("cde"));
    rig.sh("ks0108ctl clear").ok();
    rig.assert_glass(&blank());
}

#[test]
fn limits_are_refused_by_name() {
    let rig = Rig::with(&map("", "", QUIET), &[]);
    for refused in [
        rig.layer(&"x".repeat(256), [0, 0, 1, 1, 0]),
        rig.layer("long", [0, 0, 1025, 1, 0]),
        rig.layer("large", [0, 0, 257, 256, 0]),
    ] {
        assert_says(refused.unwrap_err(), &["org.ks0108d.Error.LimitExceeded"]);
    }
    assert_says(
        rig.layer("empty", [0, 0, 0, 1, 0]).unwrap_err(),
        &["InvalidArgument"],
    );
    assert_says(
        rig.display::<()>("Notify", &("x", -1)).unwrap_err(),
        &["InvalidArgument"],
    );
    assert_eq!(
        (0..70)
            .filter(|number| rig.layer(&number.to_string(), [0, 60, 1, 1, 0]).is_ok())
            .count(),
        64
    );
    rig.sh("ks0108ctl text 0 0 fine").ok();
    rig.assert_glass(&reading("fine"));
}
