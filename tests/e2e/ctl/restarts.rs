//! After a restart of the daemon, the panel shows what it showed before.

use ks0108d::raster::{Bitmap, Rect};
use ks0108d::request::Entry;
use rustix::process::Signal;

use crate::support::lcdproc::{Bridge, cells, screen_saying};
use crate::support::peer::{ROOT, method_of};
use crate::support::process::{Process, wait_for};
use crate::support::rig::{QUIET, Rig};
use crate::support::{blank, dots_on, map, turned};
use crate::{feed, paint, reading};

/// As `systemctl stop` and `start`, between which the saved state is deleted.
fn stop_and_start(rig: &mut Rig) {
    rig.stop_daemon(Signal::TERM);
    std::fs::remove_file(rig.sandbox.path("run/state.json")).unwrap();
    rig.start_daemon();
}

fn restart_dbus(rig: &mut Rig) {
    rig.dbus.signal(Signal::TERM);
    rig.daemon.exit_code();
    rig.restart();
}

fn reload(rig: &Rig, degrees: u32) {
    let count = || rig.log().matches("Reloaded").count();
    let before = count();
    let panel = format!("rotation = {degrees}");
    rig.sandbox.write("map.toml", map(&panel, "", QUIET));
    rig.daemon.signal(Signal::HUP);
    wait_for("the reload", || count() > before);
}

fn has_title(glass: &Bitmap) -> bool {
    dots_on(&glass.crop(Rect::new(0, 0, 128, 1))) == 128
}

fn first_row(rig: &Rig) -> String {
    cells::read(&rig.glass()).swap_remove(0)
}

#[test]
fn a_chosen_and_paused_screen_of_a_running_command_comes_back() {
    let mut rig = Rig::new();
    rig.sh("ks0108ctl layer create other 0 0 128 64 --screen other")
        .ok();
    let _sysinfo = rig
        .sandbox
        .background("exec ks0108ctl sysinfo --screen sys --interval 3600");
    wait_for("its screen", || {
        rig.sh("ks0108ctl screen show sys").code == 0
    });
    rig.sh("ks0108ctl screen pause").ok();
    wait_for("the page", || has_title(&rig.glass()));
    let page = rig.synced_glass();
    for signal in [Signal::TERM, Signal::KILL] {
        rig.restart_daemon(signal);
        wait_for("the same page", || rig.glass() == page);
        assert_eq!(rig.get::<String>(ROOT, "CurrentScreen"), "sys");
    }
    // The daemon's connection is now the newer one, so it hears the client leave before D-Bus ends.
    restart_dbus(&mut rig);
    wait_for("the same page after D-Bus", || rig.glass() == page);
}

#[test]
fn a_layer_over_the_lcdproc_bridge_stays_over_it_whoever_returns_first() {
    let mut rig = Rig::new();
    let bridge = Bridge::start(&rig, "--no-heartbeat");
    let mut client = bridge.client();
    client.tell(&screen_saying("s", "Beneath it"));
    wait_for("the client", || first_row(&rig).contains("Beneath it"));
    rig.sh("ks0108ctl layer create over 0 0 42 8").ok();
    let over = rig
        .sandbox
        .background("exec ks0108ctl --layer over text 0 0 --follow");
    feed(&over, "Over\n");
    let is_as_before = |rig: &Rig| first_row(rig).starts_with("Over    it");
    wait_for("both", || is_as_before(&rig));

    rig.restart_daemon(Signal::TERM);
    wait_for("both after a restart", || is_as_before(&rig));
    bridge.process.signal(Signal::STOP);
    stop_and_start(&mut rig);
    wait_for("the upper layer", || rig.glass() == reading("Over"));
    bridge.process.signal(Signal::CONT);
    wait_for("both after a stop", || is_as_before(&rig));
}

#[test]
fn a_quiet_pipe_shows_again_after_a_stop_and_not_twice_after_a_restart() {
    let bar = Entry::covering("bar", Rect::new(0, 0, 128, 8)).with("value", 40);
    let graph =
        Entry::covering("graph", Rect::new(0, 0, 128, 32)).with("values", vec![1.0, 3.0, 2.0]);
    for (command, input, expected) in [
        ("print", "one\ntwo\n", reading("one\ntwo")),
        (
            "text 0 0 --follow --ink invert",
            "one\ntwo\n",
            reading("two"),
        ),
        ("bar 0 0 128 8", "40\n", paint(&[bar])),
        ("graph 0 0 128 32", "1\n3\n2\n", paint(&[graph])),
    ] {
        let mut rig = Rig::new();
        let mut pipe = rig.sandbox.background(&format!("exec ks0108ctl {command}"));
        feed(&pipe, input);
        wait_for(command, || rig.glass() == expected);
        stop_and_start(&mut rig);
        wait_for(command, || rig.glass() == expected);
        let spy = rig.another_peer();
        let mut questions = spy
            .watch_calls()
            .filter(|call| method_of(call) == "GetManagedObjects");
        for signal in [Signal::KILL, Signal::TERM] {
            rig.restart_daemon(signal);
            questions.next();
            wait_for(command, || rig.glass() == expected);
        }
        drop(pipe.0.stdin.take());
        assert_eq!(pipe.exit_code(), Some(0));
        rig.assert_glass(&expected);
    }
}

#[test]
fn a_borrowed_backlight_goes_back_after_kill_9_and_a_choice_made_meanwhile_stays() {
    let mut rig = Rig::new();
    rig.sh("ks0108ctl backlight 40").ok();
    let await_backlight = |rig: &Rig, percent: i32| {
        wait_for("the backlight", || {
            rig.get::<i32>(ROOT, "Backlight") == percent
        });
    };
    let bridge = Bridge::start(&rig, "");
    let mut client = bridge.client();
    client.tell("screen_add s\nscreen_set s -backlight off");
    await_backlight(&rig, 0);
    rig.restart_daemon(Signal::TERM);
    await_backlight(&rig, 0);
    bridge.process.signal(Signal::KILL);
    await_backlight(&rig, 40);

    let bridge = Bridge::start(&rig, "");
    let mut client = bridge.client();
    client.tell("screen_add s\nscreen_set s -backlight off");
    await_backlight(&rig, 0);
    rig.sh("ks0108ctl backlight 10").ok();
    client.tell("widget_add s w string\nwidget_set s w 1 1 Lit");
    wait_for("the widget", || first_row(&rig).contains("Lit"));
    restart_dbus(&mut rig);
    client.tell("widget_set s w 1 1 Still");
    wait_for("the layer", || first_row(&rig).contains("Still"));
    client.tell("widget_set s w 1 1 Later");
    wait_for("a later picture", || first_row(&rig).contains("Later"));
    assert_eq!(rig.get::<i32>(ROOT, "Backlight"), 10);
    client.tell("screen_del s");
    wait_for("the screen to go", || {
        rig.sh("ks0108ctl layer list").ok().contains("hidden")
    });
    assert_eq!(rig.get::<i32>(ROOT, "Backlight"), 10);
}

#[test]
fn a_menu_and_the_lcdproc_bridge_follow_a_reload_that_turns_the_display() {
    let upright = Rig::with(&map("rotation = 90", "", QUIET), &[]);
    let rig = Rig::new();
    let bridge = Bridge::start(&rig, "");
    let _menus = [&rig, &upright].map(|rig| {
        let menu = rig
            .sandbox
            .background("exec ks0108ctl menu 1 2 3 4 5 6 7 8 9 2>err");
        wait_for("the menu", || {
            rig.sh("ks0108ctl layer list").ok().contains("menu")
        });
        menu
    });
    reload(&rig, 90);
    wait_for("the upright menu", || {
        let glass = upright.synced_glass();
        glass != blank() && turned(&rig.glass(), 270) == turned(&glass, 270)
    });
    wait_for("the bridge's layer", || {
        let layers = rig.sh("ks0108ctl layer list --json").ok();
        layers.matches("\"height\":128").count() == 2
    });
    let greeting = bridge.client().ask("hello").concat();
    assert!(greeting.contains("wid 10 hgt 16"), "{greeting}");
}

/// Commands that keep running: on the root, on two screens, and on layers that overlap at one z.
struct Display {
    pipes: Vec<Process>,
    _sysinfo: Process,
    rig: Rig,
}

/// Each command, and the layer that it draws on. The root's lie where no layer covers them.
const PIPES: [(&str, Option<&str>); 5] = [
    ("print", Some("log")),
    (
        "graph 0 0 60 24 --style columns --min 0 --max 100",
        Some("graph"),
    ),
    ("text 0 0 --follow", Some("label")),
    ("text 0 48 --follow --ink invert", None),
    ("bar 0 56 64 8", None),
];
/// The one of [`PIPES`] whose layer is moved.
const LABEL: usize = 2;

impl Display {
    fn start() -> Self {
        let rig = Rig::new();
        rig.sh("ks0108ctl layer create log 0 0 64 40 --screen a
                ks0108ctl layer create graph 0 8 60 24 --screen b
                ks0108ctl layer create label 10 20 40 8
                ks0108ctl screen pause")
            .ok();
        let start = |(command, layer): (&str, Option<&str>)| {
            let option = layer.map_or(String::new(), |name| format!("--layer {name}"));
            rig.sandbox
                .background(&format!("exec ks0108ctl {option} {command} 2>>err"))
        };
        let sysinfo = rig
            .sandbox
            .background("exec ks0108ctl sysinfo --screen c 2>>err");
        wait_for("its screen", || {
            rig.sh("ks0108ctl screen list").ok().contains('c')
        });
        Self {
            pipes: PIPES.map(start).into(),
            _sysinfo: sysinfo,
            rig,
        }
    }

    /// Feeds a line, and waits until it has been drawn.
    fn draw(&self, pipe: usize, line: &str) {
        let option = PIPES[pipe]
            .1
            .map_or(String::new(), |name| format!("--layer {name}"));
        let picture = || self.rig.sh(&format!("ks0108ctl {option} snapshot")).ok();
        let before = picture();
        feed(&self.pipes[pipe], line);
        wait_for("the line", || picture() != before);
    }

    /// Without the name of the layer of `sysinfo`, which has its process's id.
    fn layers(&self) -> Vec<String> {
        let listing = self.rig.sh("ks0108ctl layer list").ok();
        let rest_of = |row: &str| row.get(16..).unwrap_or_default().to_owned();
        listing.lines().map(rest_of).collect()
    }
}

#[test]
fn restarts_stops_and_reloads_leave_no_trace_on_the_glass() {
    for seed in 0..2 {
        let mut random = fastrand::Rng::with_seed(seed);
        let (calm, mut shaken) = (Display::start(), Display::start());
        let mut screen = "a";
        for pipe in 0..PIPES.len() {
            calm.draw(pipe, "99\n");
            shaken.draw(pipe, "99\n");
        }
        for step in 0..24 {
            let for_both =
                |script: &str| [&calm, &shaken].map(|display| display.rig.sh(script).ok());
            match random.u8(..4) {
                0 => screen = ["a", "b"][random.usize(..2)],
                1 => {
                    for_both(&format!("ks0108ctl layer set label -x {}", random.u8(..24)));
                    // A pipe that has yet to meet this daemon would not know of the move.
                    let line = format!("{}\n", 4 * step + 3);
                    calm.draw(LABEL, &line);
                    shaken.draw(LABEL, &line);
                }
                2 => {
                    let degrees = 90 * random.u32(..4);
                    reload(&calm.rig, degrees);
                    reload(&shaken.rig, degrees);
                }
                _ => {}
            }
            let show_screen = format!("ks0108ctl screen pause; ks0108ctl screen show {screen}");
            calm.rig.sh(&show_screen).ok();
            shaken.rig.sh(&show_screen).ok();

            // The line is on its way while the daemon is disturbed.
            let pipe = random.usize(..PIPES.len());
            let line = format!("{}\n", 4 * step + 2);
            calm.draw(pipe, &line);
            let disturbance = random.u8(..5);
            if disturbance == 0 {
                shaken.rig.daemon.signal(Signal::STOP);
            }
            feed(&shaken.pipes[pipe], &line);
            match disturbance {
                0 => shaken.rig.daemon.signal(Signal::CONT),
                1 => shaken.rig.restart_daemon(Signal::TERM),
                2 => shaken.rig.restart_daemon(Signal::KILL),
                3 => stop_and_start(&mut shaken.rig),
                _ => {
                    shaken.rig.daemon.signal(Signal::TERM);
                    shaken.rig.daemon.exit_code();
                    shaken.rig.restart();
                }
            }
            let what = format!("seed {seed}, step {step}, pipe {pipe}, disturbance {disturbance}");
            wait_for(&what, || shaken.layers() == calm.layers());
            if disturbance == 3 {
                // Nothing that runs has asked for these settings, so a stop forgets them.
                shaken.rig.sh(&show_screen).ok();
            }
            wait_for(&what, || shaken.rig.glass() == calm.rig.glass());
        }
        for pipe in &mut shaken.pipes {
            drop(pipe.0.stdin.take());
            assert_eq!(pipe.exit_code(), Some(0));
        }
        shaken.rig.assert_glass(&calm.rig.synced_glass());
    }
}
