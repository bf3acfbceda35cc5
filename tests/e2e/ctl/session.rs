//! Clients that keep running, while the daemon or its bus comes and goes.

use ks0108d::raster::{Bitmap, Rect};
use ks0108d::request::{Entry, Field};
use rustix::process::Signal;

use crate::support::peer::{NAME, ROOT, method_of};
use crate::support::process::wait_for;
use crate::support::rig::Rig;
use crate::support::sandbox::Sandbox;
use crate::support::{blank, dots_on};
use crate::{feed, noise, reading};

const NO_AUTO_START: u64 = 2;
const WAITING: &str = "Waiting for it to return";

fn stop(rig: &mut Rig) {
    rig.daemon.signal(Signal::TERM);
    assert_eq!(rig.daemon.exit_code(), Some(0));
    wait_for("the name to be free", || {
        rig.sh(&format!("busctl --user status {NAME}")).code != 0
    });
}

/// On the same bus, and with nothing saved, as after `systemctl stop`.
fn start_afresh(rig: &mut Rig) {
    rig.daemon = rig.sandbox.start_daemon(&["--config", "map.toml"], &[]);
}

fn await_losses(sandbox: &Sandbox, count: usize) {
    wait_for("the client to notice", || {
        sandbox.read("err").matches(WAITING).count() == count
    });
}

#[test]
fn print_keeps_what_came_while_the_daemon_and_its_bus_were_away() {
    let mut rig = Rig::new();
    let mut print = rig.sandbox.background("exec ks0108ctl print 2>err");
    feed(&print, "one\n");
    wait_for("the first line", || rig.glass() == reading("one"));
    stop(&mut rig);
    feed(&print, "two\n");
    await_losses(&rig.sandbox, 1);
    feed(&print, "three\n");
    drop(print.0.stdin.take());
    rig.restart();
    assert_eq!(print.exit_code(), Some(0));
    rig.assert_glass(&reading("one\ntwo\nthree"));
}

#[test]
fn print_ends_with_its_input_if_nothing_is_left_to_show() {
    let mut rig = Rig::new();
    let mut print = rig.sandbox.background("exec ks0108ctl print");
    feed(&print, "one\n");
    wait_for("the line", || rig.glass() == reading("one"));
    stop(&mut rig);
    drop(print.0.stdin.take());
    assert_eq!(print.exit_code(), Some(0));
}

#[test]
fn a_layer_that_the_daemon_has_forgotten_is_made_again_and_one_that_it_kept_is_left_alone() {
    let mut rig = Rig::new();
    rig.sh("ks0108ctl layer create log 6 8 60 16 -z 4 --transparent --timeout 600 --screen s")
        .ok();
    let print = rig.sandbox.background("exec ks0108ctl --layer log print");
    feed(&print, "one\n");
    wait_for("the first line", || rig.glass() == reading("\n one"));

    rig.sh("ks0108ctl layer set log -x 12").ok();
    let listing = rig.sh("ks0108ctl layer list").ok();
    stop(&mut rig);
    rig.restart();
    feed(&print, "two\n");
    wait_for("the moved layer", || {
        rig.glass() == reading("\n  one\n  two")
    });

    stop(&mut rig);
    start_afresh(&mut rig);
    feed(&print, "three\n");
    wait_for("the new layer", || {
        rig.glass() == reading("\n  two\n  three")
    });
    assert_eq!(rig.sh("ks0108ctl layer list").ok(), listing);
}

#[test]
fn a_layer_that_is_removed_on_purpose_still_ends_its_client() {
    let rig = Rig::new();
    rig.sh("ks0108ctl layer create log 0 0 60 16").ok();
    let mut print = rig.sandbox.background("exec ks0108ctl --layer log print");
    feed(&print, "one\n");
    wait_for("the line", || rig.glass() == reading("one"));
    rig.sh("ks0108ctl layer remove log").ok();
    feed(&print, "two\n");
    assert_eq!(print.exit_code(), Some(65));
}

#[test]
fn stream_loses_no_frame() {
    let mut rig = Rig::new();
    let spy = rig.another_peer();
    let calls = spy.watch_calls().filter(|call| method_of(call) == "Draw");
    let mut stream = rig.sandbox.background("exec ks0108ctl stream 2>err");
    let frames: Vec<Vec<u8>> = (1..=20).map(|seed| noise(seed).to_rows()).collect();
    feed(&stream, frames[..5].concat());
    wait_for("the first frames", || rig.glass() == noise(5));
    stop(&mut rig);
    await_losses(&rig.sandbox, 1);
    feed(&stream, frames[5..].concat());
    drop(stream.0.stdin.take());
    start_afresh(&mut rig);
    assert_eq!(stream.exit_code(), Some(0));
    rig.assert_glass(&noise(20));

    let rows_of = |call: zbus::Message| {
        let entries: Vec<Entry> = call.body().deserialize().ok()?;
        entries[0].get("rows").cloned()
    };
    let frames: Vec<Field> = frames.into_iter().map(Field::from).collect();
    let mut sent: Vec<Field> = calls
        .filter_map(rows_of)
        .take_while(|rows| *rows != frames[19])
        .collect();
    // The new daemon may get the frame that the old one showed.
    sent.dedup();
    assert!(sent == frames[..19], "{} frames were sent", sent.len());
}

#[test]
fn sysinfo_returns_long_before_its_next_update_even_after_kill_9() {
    let mut rig = Rig::new();
    let sysinfo = rig
        .sandbox
        .background("exec ks0108ctl sysinfo --interval 3600 --screen status 2>err");
    let has_title = |glass: Bitmap| dots_on(&glass.crop(Rect::new(0, 0, 128, 1))) == 128;
    for losses in 1..=2 {
        wait_for("the page", || has_title(rig.glass()));
        rig.daemon.signal(Signal::KILL);
        await_losses(&rig.sandbox, losses);
        start_afresh(&mut rig);
    }
    wait_for("the page", || has_title(rig.glass()));
    assert_eq!(rig.sh("ks0108ctl screen list").ok(), "* status\n");
    drop(sysinfo);
    wait_for("the page to go", || rig.glass() == blank());
}

const ANIMATION: &str = "/usr/bin/python3 -c \"from PIL import Image
Image.new('L', (128, 64), 0).save('a.gif', save_all=True, append_images=[Image.new('L', (128, 64), \
                         255)], duration=50)\"";

#[test]
fn a_looping_image_plays_on() {
    let mut rig = Rig::new();
    rig.sh(ANIMATION).ok();
    let _image = rig
        .sandbox
        .background("exec ks0108ctl image a.gif --loop 2>err");
    wait_for("the dark frame", || dots_on(&rig.glass()) == 8192);
    stop(&mut rig);
    await_losses(&rig.sandbox, 1);
    start_afresh(&mut rig);
    for dots in [8192, 0, 8192, 0, 8192] {
        wait_for("the next frame", || dots_on(&rig.glass()) == dots);
    }
}

#[test]
fn only_the_first_call_may_start_the_service() {
    let mut rig = Rig::new();
    let _monitor = rig
        .sandbox
        .background("exec busctl --user --json=short monitor >calls");
    wait_for("the monitor", || {
        rig.sync().is_ok() && rig.sandbox.read("calls").contains("Sync")
    });
    let mut print = rig.sandbox.background("exec ks0108ctl print 2>err");
    feed(&print, "one\n");
    wait_for("the line", || rig.glass() == reading("one"));
    stop(&mut rig);
    feed(&print, "two\n");
    await_losses(&rig.sandbox, 1);
    start_afresh(&mut rig);
    drop(print.0.stdin.take());
    assert_eq!(print.exit_code(), Some(0));
    rig.display::<()>("Refresh", &()).unwrap();
    wait_for("the monitor to catch up", || {
        rig.sandbox.read("calls").contains("Refresh")
    });

    let messages = rig.sandbox.read("calls");
    let messages = messages
        .lines()
        .filter_map(|line| serde_json::from_str::<serde_json::Value>(line).ok());
    let calls: Vec<_> = messages
        .filter(|message| message["type"] == "method_call" && message["path"] == ROOT)
        .collect();
    let clients: Vec<_> = calls
        .iter()
        .filter(|call| call["member"] == "Draw")
        .map(|call| &call["sender"])
        .collect();
    let own = calls
        .iter()
        .filter(|call| clients.contains(&&call["sender"]));
    let may_start: Vec<bool> = own
        .map(|call| call["flags"].as_u64().unwrap() & NO_AUTO_START == 0)
        .collect();
    assert!(
        may_start.len() > 6 && may_start[0] && !may_start[1..].contains(&true),
        "{may_start:?}"
    );
}
