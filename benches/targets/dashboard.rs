//! What a running dashboard costs: processor time, memory, calls, wake-ups and delay.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::Write;
use std::path::Path;
use std::thread::sleep;
use std::time::{Duration, Instant, SystemTime};

use fastrand::Rng;
use ks0108d::request::Entry;

use crate::daemon::{packaged_daemon, rig};
use crate::lcdproc::wake_ups;
use crate::support::blank;
use crate::support::paint::paint;
use crate::support::peer::method_of;
use crate::support::process::{Process, wait_for};
use crate::support::rig::Rig;
use crate::support::sandbox::{PROJECT, Sandbox};
use crate::{Table, milliseconds, percentile};

/// The kernel counts a process's time in hundredths of a second, so the window is long.
const MINUTES: u64 = 2;
/// Time enough to have measured each text and filled each cache.
const SETTLING: Duration = Duration::from_secs(3);
/// The source `feed` has the lines that are written to the pipe of that name.
const FEED: &str = "[source.feed]\ncommand = 'cat feed'\n";

pub fn measure(table: &mut Table) {
    let sandbox = Sandbox::new();
    let packaged = packaged_daemon(&sandbox).with_file_name("");
    // The two are on daemons of their own, and a clock takes nothing from the other.
    let clock = std::thread::spawn(clock_wake_ups);
    system(table, &packaged);
    let (all, off_the_minute) = clock.join().unwrap();
    let case = "Wake-ups a minute of the `clock` dashboard, after its time zone was set";
    table.row(case, all as f64 / MINUTES as f64, "", Some(1.0), None);
    let case = "Those that were not in a minute's first second";
    table.row(case, off_the_minute as f64, "", Some(0.0), None);
    calls(table);
    line_to_glass(table);
    let few = time_per_update(1);
    let case = "Processor time for an update of 10 widgets";
    table.row(case, few, "µs", None, None);
    let many = time_per_update(10);
    table.row("The same for 100", many, "µs", Some(10.0 * few), None);
}

/// The command that runs one of `config/dashboards`.
pub fn shipped(name: &str) -> String {
    format!("ks0108ctl dashboard {PROJECT}/config/dashboards/{name}.toml")
}

/// Returns once it has drawn.
pub fn start(rig: &Rig, command: &str) -> Process {
    let process = rig.sandbox.background(&format!("exec {command}"));
    wait_for("the dashboard", || rig.glass() != blank());
    process
}

/// A dashboard with [`FEED`], and the pipe.
fn start_fed(rig: &Rig, tables: &str) -> (Process, File) {
    rig.sandbox.write("fed.toml", format!("{FEED}{tables}"));
    rig.sh("mkfifo feed").ok();
    let process = start(rig, "ks0108ctl dashboard fed.toml");
    (process, File::create(rig.sandbox.path("feed")).unwrap())
}

/// `packaged` is the folder of the package's programs, which are static.
fn system(table: &mut Table, packaged: &Path) {
    let rig = rig();
    let dashboard = start(
        &rig,
        &format!("'{}'/{}", packaged.display(), shipped("system")),
    );
    sleep(SETTLING);
    let before = processor_time(&dashboard);
    sleep(Duration::from_secs(60 * MINUTES));
    let each_second = (processor_time(&dashboard) - before) / (60 * MINUTES as u32);
    let case = "Processor time a second of the `system` dashboard";
    table.row(case, 1e3 * milliseconds(each_second), "µs", Some(1e3), None);
    let memory = dashboard.status("VmHWM") as f64 / 1024.0;
    table.row("Its peak resident memory", memory, "MiB", Some(10.0), None);

    // It reads on the second, so this window has ten readings and cuts none. A new minute would
    // be an eleventh change.
    wait_for("a minute's start", || now().as_secs() % 60 < 45);
    sleep(Duration::from_millis(
        1500 - u64::from(now().subsec_millis()),
    ));
    let methods = calls_during(&rig, || sleep(Duration::from_secs(10)));
    call_rows(table, "in 10 s of it", &methods, 10);
}

/// Of all its threads, also those that have ended.
fn processor_time(process: &Process) -> Duration {
    let stat = std::fs::read_to_string(format!("/proc/{}/stat", process.0.id())).unwrap();
    let user_and_system = stat.split(' ').skip(13).take(2);
    let ticks: u64 = user_and_system.map(|it| it.parse::<u64>().unwrap()).sum();
    Duration::from_millis(10 * ticks)
}

fn now() -> Duration {
    SystemTime::UNIX_EPOCH.elapsed().unwrap()
}

/// In how many seconds the clock ran at all, and how many of those did not begin a minute. A
/// wake-up is all that happens in such a second, since the daemon's replies wake the client too.
fn clock_wake_ups() -> (usize, usize) {
    let rig = rig();
    let set_zone = |zone| {
        rig.sh(&format!(
            "mkdir -p etc; ln -sf /usr/share/zoneinfo/{zone} etc/localtime"
        ))
        .ok()
    };
    set_zone("Europe/Berlin");
    let with_own_etc = "unshare --mount sh -ec 'mount --bind etc /etc; exec \"$@\"' -";
    let clock = start(&rig, &format!("{with_own_etc} {}", shipped("clock")));
    set_zone("Asia/Kolkata");
    sleep(SETTLING);
    sleep(Duration::from_millis(
        1500 - u64::from(now().subsec_millis()),
    ));

    let (start, mut count) = (Instant::now(), wake_ups(&clock));
    let mut seconds = BTreeSet::new();
    while start.elapsed().as_secs() < 60 * MINUTES {
        sleep(Duration::from_millis(100));
        if std::mem::replace(&mut count, wake_ups(&clock)) != count {
            seconds.insert(now().as_secs());
        }
    }
    let on_the_minute = seconds.iter().filter(|second| *second % 60 == 0).count();
    assert!(on_the_minute as u64 >= MINUTES, "it missed a minute");
    (seconds.len(), seconds.len() - on_the_minute)
}

/// The methods that are called on the daemon meanwhile.
fn calls_during(rig: &Rig, work: impl FnOnce()) -> Vec<String> {
    let watcher = rig.another_peer();
    let calls = watcher.watch_calls();
    work();
    // This call marks the end.
    rig.counter("frames");
    let methods = calls.map(|call| method_of(&call));
    methods.take_while(|name| name != "Statistics").collect()
}

fn call_rows(table: &mut Table, when: &str, methods: &[String], changes: usize) {
    let [draws, syncs] =
        ["Draw", "Sync"].map(|name| methods.iter().filter(|it| *it == name).count());
    assert!(draws > 0, "nothing was drawn {when}");
    for (kind, count, most) in [
        ("`Draw` calls", draws, changes),
        ("`Sync` calls", syncs, draws),
        ("Other calls", methods.len() - draws - syncs, 0),
    ] {
        let case = format!("{kind} {when}");
        table.row(&case, count as f64, "", Some(most as f64), None);
    }
}

fn calls(table: &mut Table) {
    let rig = rig();
    let screens = "[[screen]]\nname = 'a'\nrows = [['Level', '{{ feed.a }}']]
                   [[screen]]\nname = 'b'\nrows = [['Flow', '{{ feed.b }}']]";
    let (_dashboard, mut feed) = start_fed(&rig, screens);
    let mut send = |levels: &mut dyn Iterator<Item = u32>| {
        for level in levels {
            let line = format!("{{\"a\": {level}, \"b\": 7}}\n");
            feed.write_all(line.as_bytes()).unwrap();
            sleep(Duration::from_millis(50));
        }
    };
    send(&mut (100..150));
    let methods = calls_during(&rig, || send(&mut (150..200)));
    call_rows(table, "for 50 changes of one screen in two", &methods, 50);
    let count = calls_during(&rig, || send(&mut [199; 50].into_iter())).len();
    let case = "Calls for 50 readings that change nothing";
    table.row(case, count as f64, "", Some(0.0), None);
}

fn line_to_glass(table: &mut Table) {
    let rig = rig();
    let screen = "[[screen]]\nname = 'a'\nrows = ['{{ feed }}']";
    let (_dashboard, mut feed) = start_fed(&rig, screen);
    let mut random = Rng::with_seed(0);
    let sample = |_| {
        let text: String = (0..20).map(|_| random.alphabetic()).collect();
        let entry = Entry::new("text").with("x", 0).with("y", 0);
        let expected = paint(&[entry.with("text", text.as_str())]);
        // At any moment of the frame cycle, and as a lone update.
        sleep(Duration::from_micros(random.u64(17_000..34_000)));
        let start = Instant::now();
        feed.write_all(format!("{text}\n").as_bytes()).unwrap();
        while rig.glass() != expected {
            assert!(start.elapsed() < SETTLING, "{:?}", rig.glass());
            sleep(Duration::from_micros(500));
        }
        start.elapsed()
    };
    let times = &mut (0..300).map(sample).collect::<Vec<_>>();
    for (name, percent, target) in [("median", 50, Some(10.0)), ("99th percentile", 99, None)] {
        let time = milliseconds(percentile(times, percent));
        let case = format!("A source's line to the panel: {name}");
        table.row(&case, time, "ms", target, None);
    }
}

/// In microseconds, for this many rows of five numbers and five bars, which all change.
fn time_per_update(rows: usize) -> f64 {
    const UPDATES: u32 = 200;
    let pair = "{ text = '{{ feed }}', font = '4x6' }, \
                { op = 'bar', value = '{{ feed }}', max = 9, height = 5 },";
    let rows = format!("[{}],\n", pair.repeat(5)).repeat(rows);
    let rig = rig();
    let screen = format!("[[screen]]\nname = 'a'\nrows = [{rows}]");
    let (dashboard, mut feed) = start_fed(&rig, &screen);
    // Its one thread's time, to the nanosecond.
    let nanoseconds = || -> f64 {
        let counts = std::fs::read_to_string(format!("/proc/{}/schedstat", dashboard.0.id()));
        counts.unwrap().split(' ').next().unwrap().parse().unwrap()
    };
    let mut send = |count: u32| {
        for digit in (b'0'..=b'9').cycle().take(count as usize) {
            feed.write_all(&[digit, b'\n']).unwrap();
            sleep(Duration::from_millis(40));
        }
    };
    send(10);
    let before = nanoseconds();
    send(UPDATES);
    (nanoseconds() - before) / 1e3 / f64::from(UPDATES)
}
