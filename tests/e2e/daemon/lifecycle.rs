//! Starting, stopping, and talking to systemd. What happens at the very end is read from `--trace`.

use std::os::unix::net::UnixDatagram;
use std::time::Duration;

use ks0108d::sim::Pin;
use rustix::process::Signal;

use crate::support::peer::{Peer, ROOT};
use crate::support::process::wait_for;
use crate::support::rig::{QUIET, Rig};
use crate::support::sandbox::Sandbox;
use crate::support::trace::{assert_parked, replay};
use crate::support::{assert_says, blank, dots_on, map};
use crate::{NOBODY, noise, reading};

#[test]
fn a_signal_applies_on_stop_parks_the_lines_and_exits_0() {
    for (on_stop, signal, expected) in [
        ("clear", Signal::TERM, blank()),
        ("keep", Signal::INT, noise(1)),
    ] {
        let map = map(
            &format!("on_stop = \"{on_stop}\""),
            "rw = 17\nreset = 27\nbacklight = 12",
            "",
        );
        let mut rig = Rig::with(&map, &["--trace", "lines.vcd"]);
        rig.show(ROOT, &noise(1));
        rig.daemon.signal(signal);
        assert_eq!(rig.daemon.exit_code(), Some(0));

        let (module, ever_high) = replay(&rig.sandbox.read("lines.vcd"));
        assert_eq!((module.glass(), module.broken_rules().len()), (expected, 0));
        assert!(!Pin::Rw.is_in(ever_high) && Pin::Backlight.is_in(ever_high));
        assert_parked(&module);
        assert_eq!(
            (module.is_high(Pin::Reset), module.is_high(Pin::Backlight)),
            (true, on_stop == "keep")
        );
    }
}

#[test]
fn sigrok_decodes_the_trace_into_the_bytes_that_were_sent() {
    let rig = Rig::with(&map("", "", QUIET), &["--trace", "lines.vcd"]);
    // The decoder prints a byte only once it has seen the next, hence the last dot.
    rig.sh("ks0108ctl bitmap 70 16 2 8 80c0404000000040; ks0108ctl pixel 0 0")
        .ok();
    let data: String = (0..8).map(|bit| format!(":d{bit}=db{bit}")).collect();
    let decoded = rig
        .sh(&format!(
            "sigrok-cli -I vcd:compress=100 -i lines.vcd -P \
             parallel:clk=e:clock_edge=falling{data} -A parallel=items"
        ))
        .out;
    let bytes: Vec<&str> = decoded
        .lines()
        .filter_map(|line| line.strip_prefix("parallel-1: "))
        .collect();
    assert_eq!(bytes.len() as u64, rig.counter("transfers") - 1);
    assert_eq!(bytes[..3], ["b8", "40", "00"]);
    assert_eq!(
        bytes[bytes.len() - 8..],
        ["c0", "3f", "ba", "46", "03", "8e", "b8", "40"]
    );
}

#[test]
fn the_splash_stays_until_the_first_drawing_call() {
    let rig = Rig::with(&map("on_start = \"splash\"", "", ""), &[]);
    let splash = rig.glass();
    assert!(dots_on(&splash) > 1000);
    rig.sh("ks0108ctl status; ks0108ctl refresh; ! ks0108ctl circle 0 0 -1")
        .ok();
    rig.assert_glass(&splash);
    rig.sh("ks0108ctl text 0 0 Hi").ok();
    rig.assert_glass(&reading("Hi"));
}

#[test]
fn a_wrong_config_exits_78_with_its_file_and_line() {
    let sandbox = Sandbox::new();
    sandbox.write("wrong.toml", map("", "rw = 25", ""));
    for action in ["", "--simulate", "check", "wiring", "probe"] {
        sandbox
            .sh(&format!("ks0108d {action} --config wrong.toml"))
            .fails(78, &["wrong.toml:17: rw and rs (line 5) are both GPIO25"]);
    }
    sandbox
        .sh("ks0108d --config missing.toml")
        .fails(78, &["missing.toml", "--simulate"]);
    sandbox
        .sh("ks0108d --config /dev/zero")
        .fails(78, &["larger than the limit of 64 KiB"]);
    sandbox
        .sh("mkfifo pipe; ks0108d --config pipe")
        .fails(78, &["sets nothing"]);
}

#[test]
fn the_real_back_end_explains_what_is_not_a_chip() {
    let sandbox = Sandbox::new();
    for (chip, phrase) in [
        ("/nonexistent/gpiochip0", "No such file"),
        ("/dev/null", "Inappropriate ioctl"),
        ("/etc/passwd", "not a character device"),
    ] {
        sandbox.write(
            "map.toml",
            map("", "", &format!("[gpio]\nchip = \"{chip}\"")),
        );
        sandbox
            .sh("ks0108d --config map.toml")
            .fails(69, &[chip, phrase, "gpiodetect"]);
    }
}

#[test]
#[ignore = "needs root"]
fn the_real_back_end_explains_a_missing_permission() {
    let sandbox = Sandbox::new();
    sandbox.sh("mkdir -m 700 closed").ok();
    sandbox.write(
        "map.toml",
        map("", "", "[gpio]\nchip = \"closed/gpiochip0\""),
    );
    sandbox
        .sh_as(NOBODY, "ks0108d --config map.toml")
        .fails(77, &["No permission", "gpio group"]);
}

#[test]
fn a_second_daemon_does_not_take_the_name() {
    let rig = Rig::new();
    rig.sh("ks0108d --simulate")
        .fails(69, &["Another ks0108d is running"]);
    rig.sh("ks0108d --simulate --bus system")
        .fails(69, &["Cannot connect to the system bus"]);
    rig.assert_glass(&blank());
}

#[test]
fn systemd_hears_of_readiness_health_and_life() {
    let sandbox = Sandbox::new();
    let socket = UnixDatagram::bind(sandbox.path("notify")).unwrap();
    let _dbus = sandbox.start_dbus("");
    socket
        .set_read_timeout(Some(Duration::from_secs(60)))
        .unwrap();
    let script = "NOTIFY_SOCKET=$PWD/notify WATCHDOG_USEC=300000 WATCHDOG_PID=$$ \
                  JOURNAL_STREAM=$(touch log; stat -c %d:%i log) exec ks0108d --simulate 2>>log";
    let _daemon = sandbox.background(script);
    let hear = |wanted: &str| {
        let mut message = [0; 512];
        wait_for(wanted, || {
            socket
                .recv(&mut message)
                .map(|length| message[..length].starts_with(wanted.as_bytes()))
                .unwrap()
        });
    };
    [
        "READY=1",
        "STATUS=Driving a simulated sg12864c",
        "WATCHDOG=1",
        "WATCHDOG=1",
    ]
    .into_iter()
    .for_each(hear);
    let peer = Peer::new(&sandbox.address());
    peer.inject("gpio-error");
    peer.show(ROOT, &noise(1));
    ["STATUS=A GPIO call failed", "WATCHDOG=1"]
        .into_iter()
        .for_each(hear);
    wait_for("the fault in the log", || {
        sandbox.read("log").contains("A GPIO call failed")
    });
    assert_says(
        sandbox.read("log"),
        &["<6>Driving", "\n<3>A GPIO call failed"],
    );
}

#[test]
fn the_watchdog_starves_while_the_bus_thread_hangs() {
    let sandbox = Sandbox::new();
    let socket = UnixDatagram::bind(sandbox.path("notify")).unwrap();
    let _dbus = sandbox.start_dbus("");
    socket.set_nonblocking(true).unwrap();
    let feedings = || {
        let mut message = [0; 512];
        std::iter::from_fn(|| {
            socket
                .recv(&mut message)
                .ok()
                .map(|_| message.starts_with(b"WATCHDOG=1"))
        })
        .filter(|&is_feeding| is_feeding)
        .count()
    };
    // The trace goes into a pipe, so the thread hangs in a write once the reader is stopped.
    sandbox.sh("mkfifo trace").ok();
    let reader = sandbox.background("exec cat trace");
    let _daemon = sandbox.background(
        "NOTIFY_SOCKET=$PWD/notify WATCHDOG_USEC=600000 WATCHDOG_PID=$$ exec ks0108d --simulate \
         --trace trace 2>log",
    );
    wait_for("the first feeding", || feedings() > 0);
    let peer = Peer::new(&sandbox.address());
    let let_a_second_pass = || {
        let path = peer.layer("timer", [0, 0, 1, 1, 0]).unwrap();
        peer.set(&path, "Timeout", 1).unwrap();
        let mut count = 0;
        wait_for("the layer to time out", || {
            count += feedings();
            peer.set(&path, "Z", 0).is_err()
        });
        count
    };

    reader.signal(Signal::STOP);
    let mut seed = 0;
    wait_for(
        "a second in which calls are answered and the watchdog is not fed",
        || {
            seed += 1;
            peer.show(ROOT, &noise(seed));
            let_a_second_pass() == 0
        },
    );
    reader.signal(Signal::CONT);
    wait_for("feeding to go on", || feedings() > 0);
    assert_eq!(peer.synced_glass(), noise(seed));
}

#[test]
#[ignore = "needs root"]
fn only_the_bus_thread_runs_at_a_higher_priority() {
    let rig = Rig::new();
    let niceness = format!(
        "cut -d ' ' -f 2,19 /proc/{}/task/*/stat | sort",
        rig.daemon.0.id()
    );
    let own = rustix::process::getpriority_process(None).unwrap();
    // Root in a container may lack the right, and then the daemon does without.
    let may_raise = rig.sh("nice -n -1 nice 2>/dev/null").ok().trim() != own.to_string();
    assert_eq!(
        rig.sh(&niceness).ok(),
        format!(
            "(bus) {}\n(ks0108d) {own}\n(log) {own}\n",
            if may_raise { -10 } else { own }
        )
    );
}

#[test]
fn a_backlight_line_follows_the_setting_the_timeout_and_notifications() {
    let rig = Rig::with(
        &map("", "backlight = 12", "[backlight]\nactive_low = true"),
        &[],
    );
    let is_high = |rig: &Rig| rig.simulator::<bool>("IsHigh", &"backlight");
    for (arguments, is_lit) in [
        ("sync", true),
        ("backlight off", false),
        ("backlight 30", true),
        ("power off", false),
    ] {
        rig.sh(&format!("ks0108ctl {arguments}")).ok();
        assert_eq!(is_high(&rig), !is_lit, "{arguments}");
    }
    let rig = Rig::with(
        &map(
            "",
            "backlight = 12",
            "[backlight]\nidle_timeout = \"100ms\"",
        ),
        &[],
    );
    wait_for("the timeout", || !is_high(&rig));
    rig.sh("ks0108ctl notify Hello --seconds 0").ok();
    assert!(is_high(&rig));
}

#[test]
fn a_pwm_backlight_is_dimmed() {
    let sandbox = Sandbox::new();
    ["period", "duty_cycle", "enable"]
        .iter()
        .for_each(|file| drop(sandbox.write(&format!("chip/pwm0/{file}"), "0")));
    let map = map(
        "",
        "",
        &format!(
            "[backlight]\npwm = \"{}:0\"\nbrightness = 80",
            sandbox.path("chip").display()
        ),
    );
    let rig = Rig::in_sandbox(sandbox, &map, &[]);
    let state = "cd chip/pwm0; echo $(cat period) $(cat duty_cycle) $(cat enable)";
    assert_eq!(
        rig.sh(&format!("ks0108ctl sync; {state}")).ok(),
        "1000000 800000 1\n"
    );
    assert_eq!(
        rig.sh(&format!("ks0108ctl backlight 25; {state}")).ok(),
        "1000000 250000 1\n"
    );
}
