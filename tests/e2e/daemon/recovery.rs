//! Each row of the table in `docs/troubleshooting.md`, "What mends itself".

use fastrand::Rng;
use ks0108d::draw::{Canvas, Command};
use ks0108d::raster::Rect;
use rustix::process::Signal;

use crate::support::paint::fonts;
use crate::support::peer::{LAYER, ROOT};
use crate::support::process::wait_for;
use crate::support::rig::{QUIET, Rig};
use crate::support::sandbox::Sandbox;
use crate::support::{assert_says, blank, map, random, turned};
use crate::{noise, reading};

const OFTEN: &str = "[timing]\nrefresh = \"100ms\"\nmax_fps = 1000\n";

#[test]
fn noise_is_mended_by_the_next_refresh_or_on_request() {
    let rig = Rig::with(&map("", "", OFTEN), &[]);
    rig.show(ROOT, &noise(1));
    for _ in 0..4 {
        rig.inject("noise");
        wait_for("the picture", || rig.glass() == noise(1));
    }
    let rig = Rig::new();
    rig.sh("ks0108ctl text 0 0 Hi; ks0108ctl fault noise").ok();
    assert_ne!(rig.synced_glass(), reading("Hi"));
    rig.sh("ks0108ctl refresh").ok();
    assert_eq!(rig.glass(), reading("Hi"));
}

#[test]
fn a_flood_of_frames_does_not_starve_the_refresh() {
    let rig = Rig::with(&map("", "", OFTEN), &["--call-cost", "16500ns"]);
    let left = Rect::new(0, 0, 64, 64);
    let mut random = Rng::with_seed(0);
    rig.show(ROOT, &noise(1));
    let flood = rig.layer("flood", [64, 0, 64, 64, 0]).unwrap();
    rig.sync().unwrap();
    rig.inject("noise");
    wait_for("the untouched half", || {
        rig.show(&flood, &random::noise(&mut random, 64, 64));
        rig.glass().crop(left) == noise(1).crop(left)
    });
}

#[test]
fn on_a_slow_link_the_daemon_says_that_it_stretches_the_refresh() {
    let log = |timing: &str| Rig::with(&map("", "", timing), &["--call-cost", "600us"]).log();
    assert_says(
        log(""),
        &["so one comes only every", "Set refresh in [timing]"],
    );
    assert!(!log("[timing]\nrefresh = \"10s\"").contains("only every"));
}

#[test]
fn when_gpio_fails_the_daemon_stays_up_logs_once_and_repaints_the_newest_frame() {
    for fault in ["gpio-error", "no-chip"] {
        let rig = Rig::new();
        let mut changes = rig.listen("type=signal,member=PropertiesChanged");
        rig.inject(fault);
        rig.show(ROOT, &noise(1));
        assert_says(
            rig.sync().unwrap_err(),
            &["org.ks0108d.Error.Hardware", "GPIO call failed"],
        );
        assert!(!rig.get::<bool>(ROOT, "Healthy") && changes.next().is_some());
        rig.sh("ks0108ctl clear").fails(74, &["not on the glass"]);
        rig.sh("ks0108ctl status").fails(74, &["Healthy    no"]);
        rig.show(ROOT, &noise(2));
        wait_for("a retry", || rig.counter("errors") >= 2);
        rig.inject("noise");
        rig.inject("repair");
        wait_for("health", || rig.get(ROOT, "Healthy"));
        assert_eq!(rig.synced_glass(), noise(2));
        wait_for("the report", || rig.log().contains("tried again"));
        assert_eq!(rig.log().matches("tried again").count(), 1, "{}", rig.log());
    }
}

#[test]
fn read_back_reports_a_missing_panel_at_start_and_later() {
    let rig = Rig::with(
        &map("read_back = true", "rw = 17", OFTEN),
        &["--fault", "missing"],
    );
    assert!(!rig.get::<bool>(ROOT, "Healthy"));
    assert_says(
        rig.sync().unwrap_err(),
        &["Controller 1 does not answer", "probe"],
    );
    rig.show(ROOT, &noise(1));
    rig.inject("repair");
    wait_for("health", || rig.get(ROOT, "Healthy"));
    // The panel may have come back in mid-page, with any address in it, so broken rules prove
    // nothing here.
    assert_eq!(rig.synced_glass(), noise(1));

    rig.inject("dead:2");
    wait_for("the loss", || !rig.get::<bool>(ROOT, "Healthy"));
    rig.sh("ks0108ctl clear; true").fails(74, &["Controller 2"]);
    assert_eq!(rig.glass(), blank(), "the other half is still drawn on");
}

const FURNISH: &str = "ks0108ctl print one; ks0108ctl screen pause; ks0108ctl backlight 42
    ks0108ctl layer create 'é/1' 60 8 40 16 -z 3 --transparent --timeout 3600 --screen b; \
                       ks0108ctl --layer 'é/1' text 0 0 two
    ks0108ctl layer create song 0 40 60 8 --screen a; ks0108ctl --layer song text 0 0 'a very long \
                       title' --marquee
    ks0108ctl screen show b; ks0108ctl invert on";

/// What `FURNISH` leaves, whether it ran now or in the release that wrote the state file.
fn assert_furnished(rig: &Rig) {
    let layer = "/org/ks0108d/Display1/layer/_c3_a9_2f1";
    assert_eq!(
        (
            rig.get(ROOT, "Inverted"),
            rig.get(ROOT, "Backlight"),
            rig.get(ROOT, "ScreensPaused")
        ),
        (true, 42, true)
    );
    assert_eq!(
        (
            rig.get(layer, "Z"),
            rig.get(layer, "Transparent"),
            rig.get(layer, "Timeout")
        ),
        (3, true, 3600)
    );
    rig.sh("ks0108ctl invert off; ks0108ctl print more").ok();
    rig.assert_glass(&reading("one\nmore      two"));
    rig.sh("ks0108ctl screen next").ok();
    wait_for("the marquee", || {
        rig.glass() == reading("one\nmore\n\n\n\nvery long")
    });
}

#[test]
fn the_picture_layers_and_settings_return_after_kill_9() {
    let mut rig = Rig::with(&map("on_start = \"splash\"", "", QUIET), &[]);
    let bound = rig.layer("bound", [0, 0, 128, 64, 9]).unwrap();
    rig.call::<()>(&bound, LAYER, "Bind", &()).unwrap();
    rig.sh(FURNISH).ok();
    wait_for("the save", || {
        rig.sandbox
            .read("run/state.json")
            .contains("\"inverted\":true")
    });
    rig.daemon.signal(Signal::KILL);
    rig.daemon.exit_code();
    rig.restart();
    assert_furnished(&rig);
}

fn starting_from(state: &str) -> Rig {
    let sandbox = Sandbox::new();
    sandbox.write("run/state.json", state);
    Rig::in_sandbox(sandbox, &map("", "", QUIET), &[])
}

#[test]
fn a_state_file_of_version_1_opens_whole() {
    assert_furnished(&starting_from(include_str!("../../data/state-v1.json")));
}

#[test]
fn a_damaged_or_newer_state_file_is_set_aside() {
    let whole = include_str!("../../data/state-v1.json");
    for damaged in [
        &whole[..900],
        "",
        &whole.replace("\"version\":1", "\"version\":2"),
        &whole.replace("\"width\":40", "\"width\":400"),
    ] {
        let rig = starting_from(damaged);
        assert_says(rig.log(), &["warning:", "set aside"]);
        assert_eq!(rig.sandbox.read("run/state.json.damaged"), damaged);
        rig.assert_glass(&blank());
    }
}

#[test]
fn a_reload_applies_a_new_map_and_refuses_a_wrong_one() {
    let rig = Rig::new();
    rig.show(ROOT, &noise(1));
    let reload = |map: String, phrase: &str| {
        let before = rig.log().matches(phrase).count();
        rig.sandbox.write("map.toml", map);
        rig.daemon.signal(Signal::HUP);
        wait_for(phrase, || rig.log().matches(phrase).count() > before);
    };
    reload(
        map("model = \"sg12864i\"\nrotation = 180", "", QUIET),
        "Reloaded",
    );
    rig.assert_glass(&turned(&noise(1), 180));
    assert_eq!(rig.get::<String>(ROOT, "Model"), "sg12864i");

    reload(map("rotation = 45", "", QUIET), "old pin map stays");
    assert_says(rig.log(), &["map.toml:3:"]);
    // This one is valid, but its hardware is not there.
    reload(
        map("", "", "[backlight]\npwm = \"/nonexistent:0\""),
        "old pin map stays",
    );
    rig.show(ROOT, &noise(2));
    rig.assert_glass(&turned(&noise(2), 180));

    reload(map("rotation = 90", "", QUIET), "Reloaded");
    rig.assert_glass(&turned(&noise(2).crop(Rect::new(0, 0, 64, 128)), 90));
}

#[test]
fn when_the_bus_goes_the_daemon_fails_and_the_picture_returns() {
    let mut rig = Rig::new();
    rig.show(ROOT, &noise(1));
    rig.dbus.signal(Signal::TERM);
    assert_eq!(rig.daemon.exit_code(), Some(69));
    assert_says(rig.log(), &["Lost the session bus"]);
    rig.restart();
    rig.assert_glass(&noise(1));
}

#[test]
fn a_soak_of_100_000_calls_with_faults_ends_on_the_exact_picture_with_flat_memory() {
    let rig = Rig::with(
        &map(
            "read_back = true",
            "rw = 17",
            "[timing]\nrefresh = \"300ms\"",
        ),
        &[],
    );
    let mut random = Rng::with_seed(0);
    let mut fonts = fonts();
    let mut expected = Canvas::new(128, 64);
    let mut warm = 0;
    for call in 0..100_000 {
        let name = random.u8(..20).to_string();
        let layer = format!("{ROOT}/layer/{name}");
        match random.u16(..1000) {
            0 => rig.inject(
                random
                    .choice([
                        "noise",
                        "gpio-error",
                        "no-chip",
                        "missing",
                        "open:db3",
                        "repair",
                        "repair",
                        "repair",
                    ])
                    .unwrap(),
            ),
            1..5 => rig.display("Refresh", &()).unwrap(),
            5..25 => drop(rig.layer(&name, [(); 5].map(|()| random::coordinate(&mut random)))),
            25..35 => drop(rig.call::<()>(
                &layer,
                LAYER,
                random.choice(["Remove", "Bind"]).unwrap(),
                &(),
            )),
            35..60 => drop(rig.set(&layer, "Screen", random::text(&mut random))),
            60..70 => drop(rig.display::<()>("Notify", &(random::text(&mut random), 1))),
            70..300 => drop(rig.canvas(&layer, "Draw", &vec![random::entry(&mut random)])),
            _ => {
                let entries = [random::entry(&mut random)];
                let after = Command::parse_batch(&entries).ok().and_then(|commands| {
                    expected
                        .after(&commands, &mut fonts, Default::default())
                        .ok()
                });
                assert_eq!(rig.draw(&entries).is_ok(), after.is_some(), "{entries:?}");
                expected = after.unwrap_or(expected);
            }
        }
        if call == 20_000 {
            warm = rig.daemon.status("RssAnon");
        }
    }
    assert!(
        rig.daemon.status("RssAnon") <= warm + 512,
        "{warm} KiB grew to {}",
        rig.daemon.status("RssAnon")
    );
    assert!(rig.counter("errors") > 10);
    rig.sh(
        "ks0108ctl fault repair; ks0108ctl refresh; ks0108ctl dismiss --all; for name in $(seq 0 \
         19); do ks0108ctl layer remove $name || true; done",
    )
    .ok();
    assert_eq!(rig.synced_glass(), *expected.dots());
}
