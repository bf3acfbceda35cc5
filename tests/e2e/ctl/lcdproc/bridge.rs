//! The bridge as a program: its layer, its sockets and its unit.

use std::io::Write;
use std::net::Shutdown;

use rustix::process::Signal;

use super::await_row;
use crate::reading;
use crate::support::assert_says;
use crate::support::lcdproc::{Bridge, Talker, screen_saying};
use crate::support::peer::ROOT;
use crate::support::process::wait_for;
use crate::support::rig::Rig;
use crate::support::sandbox::{PROJECT, Sandbox};

#[test]
fn its_layer_shows_only_while_a_client_has_a_screen() {
    let rig = Rig::new();
    rig.sh("ks0108ctl text 0 0 Beneath").ok();
    let frames = rig.counter("frames");
    let bridge = Bridge::start(&rig, "");
    wait_for("its layer", || {
        rig.sh("ks0108ctl layer list").ok().contains("hidden")
    });
    rig.synced_glass();
    assert_eq!(rig.counter("frames"), frames, "it blanked the glass");
    let mut client = bridge.client();
    client.tell(&screen_saying("s", "Above"));
    await_row(&rig, 1, "Above");
    client.tell("client_set name n\nmenu_add_item {} a action");
    client.tell("screen_del s");
    await_row(&rig, 1, "Beneath");
    client.tell(&screen_saying("s", "Again"));
    await_row(&rig, 1, "Again");
    client.send("bye\n");
    while client.line().is_some() {}
    await_row(&rig, 1, "Beneath");
}

#[test]
fn it_can_be_put_on_a_screen() {
    let rig = Rig::new();
    rig.sh("ks0108ctl layer create other 0 0 128 64 --screen a")
        .ok();
    rig.sh("ks0108ctl --layer other text 0 0 Other").ok();
    let bridge = Bridge::start(&rig, "--screen b");
    let mut client = bridge.client();
    client.tell(&screen_saying("s", "Ours"));
    wait_for("its screen", || rig.sh("ks0108ctl screen show b").code == 0);
    await_row(&rig, 1, "Ours");
    rig.sh("ks0108ctl screen show a").ok();
    await_row(&rig, 1, "Other");
}

#[test]
fn a_client_with_only_a_menu_adds_no_blank_screen() {
    let rig = Rig::new();
    rig.sh("ks0108ctl screen pause
            for s in a c; do ks0108ctl layer create $s 0 0 128 64 --screen $s; done")
        .ok();
    let bridge = Bridge::start(&rig, "--screen b");
    let mut client = bridge.client();
    client.tell("client_set name n\nmenu_add_item {} a action Reboot");
    let layer = format!("lcdproc-{}", bridge.process.0.id());
    wait_for("it to listen", || {
        let list = rig.sh("ks0108ctl layer list").ok();
        list.contains(&layer) && !list.contains("hidden")
    });
    rig.sh("ks0108ctl screen show a; ks0108ctl press down").ok();
    assert_eq!(rig.get::<String>(ROOT, "CurrentScreen"), "c");

    rig.sh("ks0108ctl press back").ok();
    let screen = || rig.get::<String>(ROOT, "CurrentScreen");
    wait_for("the menu's screen", || screen() == "b");
    rig.sh("ks0108ctl press enter").ok();
    client.await_line("menuevent select a");
    rig.sh("ks0108ctl press back").ok();
    wait_for("another screen", || screen() == "c");
}

#[test]
fn text_that_is_not_utf_8_is_read_in_the_named_encoding() {
    let rig = Rig::new();
    let bridge = Bridge::start(&rig, "--encoding koi8-r --no-heartbeat");
    let mut client = bridge.client();
    client.tell(&screen_saying("s", "Grüße"));
    wait_for("the UTF-8", || rig.glass() == reading("Grüße"));
    client.send(b"widget_set s w 1 1 \xf0\xd2\xc9\xd7\xc5\xd4\n");
    wait_for("the KOI8-R", || rig.glass() == reading("Привет"));
}

#[test]
fn clients_are_answered_while_the_daemon_is_away_and_shown_when_it_is_back() {
    let mut rig = Rig::new();
    let bridge = Bridge::start(&rig, "--no-heartbeat");
    let mut client = bridge.client();
    client.tell(&screen_saying("s", "Before"));
    await_row(&rig, 1, "Before");
    rig.daemon.signal(Signal::KILL);
    rig.daemon.exit_code();
    client.tell("widget_set s w 1 1 Meanwhile");
    rig.restart();
    await_row(&rig, 1, "Meanwhile");
}

#[test]
fn the_backlight_returns_to_its_brightness_even_when_the_bridge_is_stopped() {
    let rig = Rig::new();
    rig.sh("ks0108ctl backlight 40").ok();
    let mut bridge = Bridge::start(&rig, "");
    let mut client = bridge.client();
    let brightness = || rig.get::<i32>(ROOT, "Backlight");
    client.tell("screen_add s");
    for (mode, expected) in [("off", 0), ("on", 40), ("off", 0)] {
        client.tell(&format!("backlight {mode}"));
        wait_for(mode, || brightness() == expected);
    }
    bridge.process.signal(Signal::TERM);
    assert_eq!((bridge.process.exit_code(), brightness()), (Some(0), 40));
}

#[test]
fn a_flood_a_stall_and_rubbish_hold_up_nobody_else() {
    let rig = Rig::new();
    let bridge = Bridge::start(&rig, "");
    let mut half_a_line = bridge.client();
    half_a_line.send("no");
    let mut rubbish = vec![0; 1 << 16];
    fastrand::Rng::with_seed(0).fill(&mut rubbish);
    let floods = [
        (b"noop\n".repeat(1000), true),
        (rubbish, true),
        (b"x\n".repeat(1000), false),
    ];
    std::thread::scope(|scope| {
        let sockets = floods.each_ref().map(|(bytes, is_read)| {
            let socket = bridge.client().0.into_inner();
            let [mut writer, mut reader] = [(); 2].map(|()| socket.try_clone().unwrap());
            scope.spawn(move || while writer.write_all(bytes).is_ok() {});
            if *is_read {
                scope.spawn(move || std::io::copy(&mut reader, &mut std::io::sink()));
            }
            socket
        });
        // Its end also ends the floods if an assertion fails.
        let bridge = bridge;
        let mut client = bridge.client();
        client.tell(&screen_saying("s", "0"));
        for count in 1..=10 {
            client.tell(&format!("widget_set s w 1 1 {count}"));
            await_row(&rig, 1, &count.to_string());
        }
        assert_eq!(half_a_line.ask("op"), ["noop complete"]);
        assert!(bridge.process.status("RssAnon") < 8 * 1024);
        sockets
            .iter()
            .for_each(|socket| _ = socket.shutdown(Shutdown::Both));
    });
}

#[test]
fn one_client_too_many_is_told_so() {
    let rig = Rig::new();
    let bridge = Bridge::start(&rig, "");
    let mut clients: Vec<Talker> = (0..64).map(|_| bridge.client()).collect();
    let refusal = Talker::connect(bridge.port).line().unwrap();
    assert_eq!(refusal, "huh? Too many clients: the limit is 64");
    clients[0].send("bye\n");
    assert_eq!(clients[0].line(), None);
    bridge.client();
}

#[test]
fn a_port_that_is_taken_is_explained() {
    let rig = Rig::new();
    let bridge = Bridge::start(&rig, "");
    assert!(!rig.sandbox.read("bridge").contains("warning"));
    let second = format!("ks0108ctl lcdproc --listen 127.0.0.1:{}", bridge.port);
    rig.sh(&second)
        .fails(69, &["Cannot listen on 127.0.0.1:", "--listen"]);
}

#[test]
#[ignore = "needs root, for a network of its own"]
fn it_listens_on_the_loopback_address_and_warns_of_any_other() {
    let rig = Rig::new();
    for (log, options) in [("usual", ""), ("open", "--listen 0.0.0.0:13666")] {
        let script = format!("ip link set lo up; exec ks0108ctl lcdproc {options} 2>{log}");
        let _bridge = rig
            .sandbox
            .background(&format!("exec unshare --net sh -c '{script}'"));
        wait_for(log, || rig.sandbox.read(log).ends_with(":13666\n"));
    }
    assert_eq!(
        rig.sandbox.read("usual"),
        "Listening for LCDproc clients on 127.0.0.1:13666\n"
    );
    assert_says(rig.sandbox.read("open"), &["warning", "no authentication"]);
}

#[test]
fn the_unit_has_an_exposure_of_two_or_less() {
    let unit = format!("{PROJECT}/systemd/ks0108-lcdproc.service");
    let sandbox = Sandbox::new();
    let check = format!("systemd-analyze security --offline=true --threshold=20 {unit}");
    assert_says(sandbox.sh(&check).ok(), &["Overall exposure level"]);
}

#[test]
fn a_still_screen_and_its_keys_outlive_the_daemon() {
    let mut rig = Rig::new();
    let bridge = Bridge::start(&rig, "--no-heartbeat");
    let mut client = bridge.client();
    client.tell("client_add_key Up Down Left Right Enter Escape");
    client.tell(&screen_saying("s", "Still"));
    await_row(&rig, 1, "Still");
    // This reads past the `listen`.
    client.tell("");
    rig.daemon.signal(Signal::KILL);
    rig.daemon.exit_code();
    rig.restart();
    await_row(&rig, 1, "Still");
    rig.sh("for name in up down left right enter back; do ks0108ctl press $name; done")
        .ok();
    for key in ["Up", "Down", "Left", "Right", "Enter", "Escape"] {
        assert_eq!(client.line().unwrap(), format!("key {key}"));
    }
}
