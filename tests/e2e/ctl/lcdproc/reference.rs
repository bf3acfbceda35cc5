//! The same commands go to Debian's LCDd and to the bridge, and must have the same results.

use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::time::Instant;

use fastrand::Rng;

use super::fetched;
use crate::support::lcdproc::{Bridge, Talker, cells, commands};
use crate::support::process::{PATIENCE, Process, wait_for};
use crate::support::rig::Rig;

const SCRIPT: &str = include_str!("reference.txt");
/// LCDd reads 32 times a second, so commands go in batches. It loses what overflows its buffer.
const BATCH: usize = 40;
/// Its reply separates those of a batch's commands.
const SEPARATOR: &str = "test_func NEXT";

/// Both servers, with a client on each.
struct Pair {
    ours: Talker,
    theirs: Talker,
    _servers: (Bridge, Process),
    rig: Rig,
}

impl Pair {
    fn new() -> Self {
        let rig = Rig::new();
        let bridge = Bridge::start(&rig, "--no-heartbeat");
        let (lcdd, port) = start_lcdd(&rig);
        Self {
            ours: Talker::connect(bridge.port),
            theirs: Talker::connect(port),
            _servers: (bridge, lcdd),
            rig,
        }
    }

    /// Returns how many commands succeeded.
    fn compare_replies(&mut self, commands: &[String]) -> usize {
        let mut differences = Vec::new();
        let mut successes = 0;
        for batch in commands.chunks(BATCH) {
            let ours = replies(&mut self.ours, batch);
            let theirs = replies(&mut self.theirs, batch);
            assert_eq!((ours.len(), theirs.len()), (batch.len(), batch.len()));
            for ((command, ours), theirs) in batch.iter().zip(ours).zip(theirs) {
                successes += usize::from(theirs.ends_with("success"));
                if ours != with_known_differences(&theirs) {
                    differences.push(format!("{command}\n  ours: {ours:?}\n  LCDd: {theirs:?}"));
                }
            }
        }
        assert!(differences.is_empty(), "{}", differences.join("\n"));
        successes
    }

    /// The last whole frame that LCDd has printed.
    fn their_cells(&self) -> Vec<String> {
        let frames = self.rig.sandbox.read("frames");
        let mut parts = frames.rsplit("+---------------------+\n");
        let frame = parts.by_ref().skip(1).find(|part| part.starts_with('|'));
        let rows = frame.unwrap_or_default().lines();
        rows.map(|row| row[1..row.len() - 1].trim_end().to_owned())
            .collect()
    }

    /// `mark` is in the last cells of the picture that is awaited, and of no earlier one.
    fn compare_cells(&self, mark: &str, commands: &str) {
        let is_marked = |rows: &[String]| rows.last().is_some_and(|row| row.ends_with(mark));
        let our_cells = || cells::read(&self.rig.glass());
        wait_for("both pictures", || {
            is_marked(&self.their_cells()) && is_marked(&our_cells())
        });
        let ours = cells::read(&self.rig.synced_glass());
        assert_eq!(ours, self.their_cells(), "after:\n{commands}");
    }
}

/// LCDd cannot choose a port itself, so another program may take the one that was free.
fn start_lcdd(rig: &Rig) -> (Process, u16) {
    let drivers = rig
        .sh(&format!("dirname {}/*/lcdproc/text.so", fetched("usr/lib")))
        .ok();
    let start = Instant::now();
    while start.elapsed() < PATIENCE {
        let free = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap();
        let address = free.local_addr().unwrap();
        drop(free);
        let config = format!(
            "[server]\nDriver=text\nDriverPath={}/\nBind=127.0.0.1\nPort={}\nForeground=yes\n\
             ServerScreen=no\nHeartbeat=off\nReportToSyslog=no\n[text]\nSize=21x8\n",
            drivers.trim(),
            address.port()
        );
        rig.sandbox.write("LCDd.conf", config);
        let program = fetched("usr/sbin/LCDd");
        let command = format!("exec stdbuf -oL {program} -c LCDd.conf >frames 2>LCDd.log");
        let mut lcdd = rig.sandbox.background(&command);
        let mut has_ended = || lcdd.0.try_wait().unwrap().is_some();
        wait_for("LCDd", || {
            has_ended() || rig.sandbox.read("frames").contains('|')
        });
        if !has_ended() && TcpStream::connect(address).is_ok() {
            return (lcdd, address.port());
        }
    }
    panic!("LCDd does not start: {}", rig.sandbox.read("LCDd.log"));
}

/// For each command, its replies as one text.
fn replies(talker: &mut Talker, commands: &[String]) -> Vec<String> {
    let lines = talker.ask(&commands.join(&format!("\n{SEPARATOR}\n")));
    let all = lines.join("\n");
    let parts = all.split("test_func_func:  0 -> test_func\ntest_func_func:  1 -> NEXT");
    parts
        .map(|part| part.trim_matches('\n').to_owned())
        .collect()
}

fn with_known_differences(theirs: &str) -> String {
    theirs
        .replace("cellwid 5", "cellwid 6")
        .replace("Text mode driver", "KS0108 graphic LCD, driven by ks0108d")
}

#[test]
fn scripted_commands_get_the_replies_of_lcdd() {
    let mut commands: Vec<String> = SCRIPT.lines().map(String::from).collect();
    commands.extend([38, 39].map(|count| format!("noop{}", " x".repeat(count))));
    assert!(Pair::new().compare_replies(&commands) > 30);
}

#[test]
fn random_commands_get_the_replies_of_lcdd() {
    let mut random = Rng::with_seed(0);
    let mut commands = vec!["hello".to_owned()];
    commands.extend((0..2000).map(|_| commands::command(&mut random)));
    assert!(Pair::new().compare_replies(&commands) > 400);
}

#[test]
fn listen_and_ignore_come_as_from_lcdd() {
    let mut pair = Pair::new();
    let [ours, theirs] = [&mut pair.ours, &mut pair.theirs].map(|talker| {
        talker.ask("hello");
        let mut heard = Vec::new();
        for (commands, lines) in [
            ("screen_add a\n", 1),
            ("screen_add b\nscreen_set b priority alert timeout 2\n", 4),
            ("screen_del a\n", 1),
        ] {
            talker.send(commands);
            let all = std::iter::from_fn(|| talker.line());
            heard.extend(all.filter(|line| line != "success").take(lines));
        }
        heard
    });
    assert_eq!(ours, theirs);
}

/// A still widget's type and values. Bars are whole cells long, as LCDd's text driver draws them.
/// That driver adds a cell to a bar that ends exactly at a cell's edge, so it gets one dot less.
fn still_widget(random: &mut Rng, is_for_lcdd: bool) -> (&'static str, String) {
    let (cell_width, less) = if is_for_lcdd { (5, 1) } else { (6, 0) };
    let x = random.i32(0..24);
    let y = random.i32(0..10);
    let text: String = (0..random.usize(..30))
        .map(|_| random.alphanumeric())
        .collect();
    let text = text.replace(['a', 'e', 'i'], " ");
    match random.u8(..9) {
        0 => ("title", format!("{{{:.15}}}", text)),
        1 => ("icon", format!("{x} {y} BLOCK_FILLED")),
        2 => (
            "hbar",
            format!("{} {y} {}", x % 12, cell_width * random.i32(0..9) - less),
        ),
        3 => (
            "vbar",
            format!("{x} {} {}", y % 3 + 6, 8 * random.i32(0..6) - less),
        ),
        4 | 5 => {
            let way = random.choice(['h', 'v', 'm']).unwrap();
            let (x, y) = (x % 12 + 1, y % 6 + 1);
            let (right, bottom) = (x + random.i32(1..9), y + random.i32(0..3));
            (
                "scroller",
                format!("{x} {y} {right} {bottom} {way} 0 {{{text}}}"),
            )
        }
        6 => (
            "string -in frame",
            format!("{} {} {{{text}}}", x % 12, y % 5),
        ),
        _ => ("string", format!("{x} {y} {{{text}}}")),
    }
}

fn random_screen(seed: u64, is_for_lcdd: bool) -> String {
    let random = &mut Rng::with_seed(seed);
    let mut commands = "screen_del s\nscreen_add s\nwidget_add s frame frame\n".to_owned();
    let (left, top) = (random.i32(1..9), random.i32(1..6));
    commands += &format!(
        "widget_set s frame {left} {top} {} {} 9 3 v 0\n",
        left + 8,
        top + 2
    );
    for id in 0..9 {
        let (kind, values) = still_widget(random, is_for_lcdd);
        commands += &format!("widget_add s {id} {kind}\nwidget_set s {id} {values}\n");
    }
    commands + &format!("widget_add s mark string\nwidget_set s mark 19 8 @{seed:02}")
}

#[test]
fn random_screens_have_the_cells_of_lcdd() {
    let mut pair = Pair::new();
    pair.compare_replies(&["hello".into()]);
    for seed in 0..25 {
        let commands = random_screen(seed, false);
        assert_eq!(
            pair.ours.ask(&commands),
            pair.theirs.ask(&random_screen(seed, true))
        );
        pair.compare_cells(&format!("@{seed:02}"), &commands);
    }
}
