//! The README's first command, and `docs/guide.md` followed from top to bottom.
//!
//! The guide's pictures are made by following it, with `ks0108ctl snapshot --glass --lcd --scale 4`.

use std::path::Path;
use std::time::Instant;

use ks0108d::raster::{Bitmap, Rect};

use crate::support::peer::Peer;
use crate::support::process::{Process, wait_for};
use crate::support::sandbox::{CTL, PROJECT, Sandbox};
use crate::support::{assert_says, dots_on};
use crate::{feed, reading};

/// What the Pi's commands need in order to run here. `tests/pi/run` has the real ones.
const A_PI: &str = r#"
mkdir etc
export DBUS_SYSTEM_BUS_ADDRESS=$DBUS_SESSION_BUS_ADDRESS
sudo() { "$@"; }
apt() { :; }
ks0108d() { command ks0108d --simulate --config etc/config.toml "$@"; }
systemctl() {
    case $* in
    'enable --now ks0108d')
        (exec ks0108d --simulate --config etc/config.toml 2>log) &
        daemon=$!
        until ks0108ctl status &>/dev/null; do sleep 0.01; done ;;
    'enable --now ks0108-dashboard')
        $(sed -n 's|/etc/ks0108d|etc|; s|^ExecStart=/usr/bin/||p' systemd/ks0108-dashboard.service) &
        ;;
    'reload ks0108d')
        kill -HUP $daemon
        until grep -q Reloaded log; do sleep 0.01; done ;;
    *) false ;;
    esac
}
"#;

/// The shell that `./demo` opens is stood in for by this one.
const A_SIMULATOR: &str = r#"
./demo() {
    command ./demo "$@" >demo.out &
    until grep -qs 'is running' demo.out; do sleep 0.01; done
}
"#;

/// A checkout that has been built, and a session bus.
struct Checkout {
    sandbox: Sandbox,
    _dbus: Process,
}

impl Checkout {
    fn new() -> Self {
        let sandbox = Sandbox::new();
        // A script written here cannot be run while another test's child has inherited its file.
        sandbox.sh("mkdir built; ln -s /bin/true built/cargo").ok();
        let programs = Path::new(CTL).parent().unwrap().display();
        sandbox
            .sh(&format!(
                "ln -s {PROJECT}/demo {PROJECT}/config {PROJECT}/systemd .; ln -s {programs} built/debug"
            ))
            .ok();
        Self {
            _dbus: sandbox.start_dbus(""),
            sandbox,
        }
    }

    /// What a shell has to be told, so that `./demo` takes the programs that are built already.
    const SETTINGS: &str =
        "export PATH=$PWD/built:$PATH CARGO_TARGET_DIR=$PWD/built TMUX_TMPDIR=$PWD SHELL=/bin/sh";

    /// Waits until the panel looks like a picture of the guide, wherever that has no live values.
    fn await_picture(&self, name: &str, mut nudge: impl FnMut()) {
        let printed = format!("{PROJECT}/docs/images/{name}");
        let (x, y, width, height) = match name {
            "guide-dashboard.png" => (0, 0, 128, 10),
            "guide-button.png" => (20, 28, 88, 8),
            _ => (0, 0, 128, 64),
        };
        let part = |file: &Path| {
            let picture = image::open(file).unwrap();
            let frame = (picture.width() - 4 * 128) / 2;
            let part = picture.crop_imm(frame + 4 * x, frame + 4 * y, 4 * width, 4 * height);
            part.into_luma8()
        };
        wait_for(name, || {
            self.sandbox
                .sh("ks0108ctl snapshot --glass --lcd --scale 4 seen.png")
                .ok();
            let is_same = part(&self.sandbox.path("seen.png")) == part(Path::new(&printed));
            if !is_same {
                nudge();
            }
            is_same
        });
    }
}

impl Drop for Checkout {
    fn drop(&mut self) {
        self.sandbox
            .sh("for socket in tmux-*/*; do tmux -S $socket kill-server || true; done");
    }
}

/// Runs the blocks for everyone and those for `way`, and checks each output and picture after them.
fn follow_the_guide(way: &str, stand_ins: &str) {
    let guide = std::fs::read_to_string(format!("{PROJECT}/docs/guide.md")).unwrap();
    let guide = guide
        .replace("/etc/ks0108d", "etc")
        .replace("/usr/share/ks0108d/", "");
    let checkout = Checkout::new();
    let sandbox = &checkout.sandbox;
    let mut shell = sandbox.background("exec bash -e");
    feed(&shell, format!("{}\n{stand_ins}", Checkout::SETTINGS));

    let (mut output, mut last_block, mut pictures) = (String::new(), "", 0);
    for (index, part) in guide.split("```").enumerate() {
        if index % 2 == 0 {
            let names = part.split("(images/").skip(1);
            let names = names.filter_map(|rest| rest.split(')').next());
            for name in names.filter(|name| name.ends_with(".png")) {
                // A person takes longer to press than the dashboard takes to read its file.
                let mut pressed_at = Instant::now();
                let press_again = || {
                    if last_block.contains("ctl press") && pressed_at.elapsed().as_secs() > 1 {
                        sandbox.sh(last_block).ok();
                        pressed_at = Instant::now();
                    }
                };
                checkout.await_picture(name, press_again);
                pictures += 1;
            }
            continue;
        }
        let (language, block) = part.split_once('\n').unwrap();
        if language == "text" {
            assert_says(output.clone(), &[block]);
        } else if language == "sh" || language == format!("sh {way}") {
            let script = format!("{{\n{block}}} </dev/null &>out-{index}; touch done-{index}\n");
            feed(&shell, script);
            wait_for(block, || {
                output = sandbox.read(&format!("out-{index}"));
                assert!(shell.0.try_wait().unwrap().is_none(), "{block}{output}");
                sandbox.path(&format!("done-{index}")).exists()
            });
            output = sandbox.read(&format!("out-{index}"));
            last_block = block;
        }
    }
    assert_eq!(pictures, 4);
}

#[test]
fn the_guide_works_on_the_simulator() {
    follow_the_guide("simulator", A_SIMULATOR);
}

#[test]
fn the_guide_works_with_stand_ins_for_a_pi() {
    follow_the_guide("pi", A_PI);
}

#[test]
fn the_demo_shows_a_live_dashboard_and_draws_at_the_press_of_a_key() {
    let checkout = Checkout::new();
    let sandbox = &checkout.sandbox;
    let terminal = |arguments: &str| {
        let tmux = format!("{}; tmux -u -f /dev/null {arguments}", Checkout::SETTINGS);
        sandbox.sh(&tmux).ok()
    };
    terminal("new-session -d -x 80 -y 24 './demo; echo ended $?; cat'");
    let screen = || terminal("capture-pane -p -J");
    wait_for("the panel and the shell", || {
        screen().contains('┘') && screen().contains("Hello, world")
    });
    let peer = Peer::new(&sandbox.address());
    let top = |panel: Bitmap| panel.crop(Rect::new(0, 0, 128, 10));
    let dashboard = || peer.glass().crop(Rect::new(0, 10, 128, 54));
    wait_for("the dashboard", || dots_on(&dashboard()) > 500);
    let first = dashboard();
    wait_for("new readings", || dashboard() != first);

    terminal("send-keys Enter");
    wait_for("the text", || {
        top(peer.glass()) == top(reading("Hello, world"))
    });
    terminal("send-keys exit Enter");
    wait_for("the end", || screen().contains("ended 0"));
    wait_for("the daemon to go", || {
        sandbox.sh("ks0108ctl status").code == 69
    });
}
