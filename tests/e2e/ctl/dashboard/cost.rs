//! What a dashboard asks of the daemon and of the kernel. Its times are in the benchmark.

use super::{Board, await_log, await_screens, save, screen};
use crate::support::assert_says;
use crate::support::peer::method_of;
use crate::support::process::wait_for;
use crate::support::rig::Rig;

#[test]
fn each_screen_that_changes_costs_one_draw_and_no_change_costs_nothing() {
    let rig = Rig::new();
    let bar = "{ op = 'bar', value = '{{ data.gauge }}' }";
    let screens = [
        screen("a", "'A {{ data.a }}'") + "seconds = 3600\n",
        screen("b", &format!("'B {{{{ data.b }}}}', {bar}")),
        screen("c", "'Still'"),
    ];
    let board = Board::start(&rig, &screens.concat());
    await_screens(&rig, &["a", "b", "c"]);
    board.give(r#"{"a": 1, "b": null, "gauge": null}"#);
    rig.await_texts(&["A 1"]);

    let watcher = rig.another_peer();
    let mut calls = watcher.watch_calls().peekable();
    let pid = board.process.0.id();
    let mut assert_draws = |screens: &[&str]| {
        // The last update may have had one, if it came soon after the one before.
        calls.next_if(|call| method_of(call) == "Sync");
        for (call, screen) in calls.by_ref().take(screens.len()).zip(screens) {
            assert_eq!(method_of(&call), "Draw");
            let layer = format!("dashboard_2d{screen}_2d{pid}");
            assert_says(call.header().path().unwrap().as_str(), &[&layer]);
        }
    };
    board.give(r#"{"a": 2, "b": null, "gauge": null}"#);
    assert_draws(&["a"]);
    // The picture stays the same, and only the log shows that this has been read.
    board.give(r#"{"a": 2, "b": null}"#);
    await_log(&rig, "no field \"gauge\"");
    board.give(r#"{"a": 2, "b": 3}"#);
    assert_draws(&["b"]);
    board.give(r#"{"a": 3, "b": 4}"#);
    assert_draws(&["a", "b"]);
    board.give(r#"{"a": 3, "b": 5}"#);
    assert_draws(&["b"]);
}

#[test]
fn a_source_that_floods_waits_for_the_panel() {
    let rig = Rig::new();
    let watcher = rig.another_peer();
    let calls = watcher.watch_calls().map(|call| method_of(&call));
    let flood = "[source.count]\ncommand = 'seq inf'\n";
    let _board = Board::start(&rig, &(flood.to_owned() + &screen("a", "'{{ count }}'")));
    let mut calls = calls.peekable();
    wait_for("a Sync after each of ten Draws", || {
        calls.find(|method| method == "Draw");
        (0..10).all(|_| calls.next_if_eq("Sync").is_some() && calls.next_if_eq("Draw").is_some())
    });
}

/// A zone file with one offset and no changes, in version 1 of RFC 8536.
fn zone(hours: i32, name: &str) -> Vec<u8> {
    let counts = [0, 0, 0, 0, 1, name.len() as u32 + 1].map(u32::to_be_bytes);
    let offset = (hours * 3600).to_be_bytes();
    [
        b"TZif",
        &[0; 16][..],
        counts.as_flattened(),
        &offset,
        &[0, 0],
        name.as_bytes(),
        &[0],
    ]
    .concat()
}

/// The flags of the process's timer, and the time that it is set to, in seconds since 1970.
fn timer(board: &Board) -> Option<(String, u64)> {
    let files = std::fs::read_dir(format!("/proc/{}/fdinfo", board.process.0.id())).ok()?;
    let mut texts = files
        .flatten()
        .filter_map(|file| std::fs::read_to_string(file.path()).ok());
    let text = texts.find(|text| text.contains("it_value"))?;
    let now = std::time::UNIX_EPOCH.elapsed().ok()?.as_secs_f64();
    let field = |name| text.lines().find_map(|line| line.strip_prefix(name));
    let (seconds, nanoseconds) = field("it_value: (")?
        .trim_end_matches(')')
        .split_once(", ")?;
    let left = seconds.parse::<f64>().ok()? + nanoseconds.parse::<f64>().ok()? / 1e9;
    Some((
        field("settime flags: ")?.into(),
        (now + left).round() as u64,
    ))
}

#[test]
fn a_clock_follows_the_time_zone_at_once_and_sleeps_until_the_full_minute() {
    let rig = Rig::new();
    rig.sandbox.write("zones/east", zone(9, "JST"));
    rig.sandbox.write("zones/west", zone(-5, "EST"));
    save(
        &rig,
        &screen(
            "clock",
            "\"{{ 0 | strftime('%H:%M %Z') }}\", \"{{ now | strftime('%H:%M') }}\"",
        ),
    );
    let script =
        "ln -s zones/east localtime; TZ=:$PWD/localtime exec ks0108ctl dashboard board.toml";
    let board = Board::run(&rig, script);
    rig.await_texts(&["09:00 JST"]);
    rig.sh("ln -sf zones/west localtime").ok();
    rig.await_texts(&["19:00 EST"]);
    // The flags ask for a time of day, and for word if the clock is set.
    wait_for("a timer for the full minute", || {
        timer(&board).is_some_and(|(flags, time)| flags == "03" && time % 60 == 0)
    });
}
