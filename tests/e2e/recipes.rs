//! `docs/recipes.md` as it stands, against real servers on the loopback address.

use std::net::{TcpListener, TcpStream};

use ks0108d::raster::Rect;
use ks0108d::request::Entry;

use crate::paint;
use crate::support::peer::ROOT;
use crate::support::process::{Process, wait_for};
use crate::support::rig::Rig;
use crate::support::sandbox::PROJECT;

/// The block of the page that has `words`.
fn block_with(words: &str) -> String {
    let page = std::fs::read_to_string(format!("{PROJECT}/docs/recipes.md")).unwrap();
    let mut blocks = page.split("```").skip(1).step_by(2);
    let block = blocks.find(|block| block.contains(words)).unwrap();
    block.split_once('\n').unwrap().1.into()
}

/// Starts the server that `command` gives for a free port.
fn serve(rig: &Rig, command: impl Fn(u16) -> String) -> (Process, u16) {
    let port = TcpListener::bind("127.0.0.1:0")
        .unwrap()
        .local_addr()
        .unwrap()
        .port();
    let mut server = rig
        .sandbox
        .background(&format!("exec {} >server.log 2>&1", command(port)));
    wait_for("the server", || {
        assert!(
            server.0.try_wait().unwrap().is_none(),
            "{}",
            rig.sandbox.read("server.log")
        );
        TcpStream::connect(("127.0.0.1", port)).is_ok()
    });
    (server, port)
}

fn text(x: i32, y: i32, words: &str) -> Entry {
    Entry::new("text")
        .with("x", x)
        .with("y", y)
        .with("text", words)
}

#[test]
fn readings_from_mosquitto_are_graphed() {
    let rig = Rig::new();
    let (_broker, port) = serve(&rig, |port| {
        let config = format!("listener {port} 127.0.0.1\nallow_anonymous true\n");
        format!(
            "/usr/sbin/mosquitto -v -c {}",
            rig.sandbox.write("mosquitto.conf", config)
        )
    });
    rig.sandbox.write(
        "settings/mosquitto_sub",
        format!("-h 127.0.0.1\n-p {port}\n"),
    );
    let recipe = block_with("mosquitto_sub");
    let _recipe = rig
        .sandbox
        .background(&format!("export XDG_CONFIG_HOME=$PWD/settings\n{recipe}"));
    wait_for("both subscriptions", || {
        rig.sandbox
            .read("server.log")
            .matches("Sending SUBACK")
            .count()
            == 2
    });

    for payload in ["412", "{\"power\": 97}", "1250,5 W"] {
        rig.sh(&format!(
            "mosquitto_pub -h 127.0.0.1 -p {port} -q 1 -t home/power -m '{payload}'"
        ))
        .ok();
    }
    let graph = Entry::covering("graph", Rect::new(0, 16, 128, 48));
    let expected = paint(&[
        text(0, 3, "Power"),
        text(40, 0, "1250,5 W")
            .with("font", "7x13-bold")
            .with("align", "right"),
        graph
            .with("values", vec![412.0, 97.0, 1250.5])
            .with("min", 0),
    ]);
    wait_for("the graph", || rig.glass() == expected);
}

/// Two silent songs. They have no tags, so MPD calls each by its file's name.
const SONGS: &str = "mkdir music; /usr/bin/python3 <<E
import wave
for name in ['Été.wav', 'B.wav']:
    with wave.open('music/' + name, 'w') as song:
        song.setparams((1, 1, 8000, 0, 'NONE', ''))
        song.writeframes(bytes(8000 * 300))
E";

#[test]
fn the_song_that_mpd_plays_is_shown() {
    let rig = Rig::new();
    rig.sh(SONGS).ok();
    let (_player, port) = serve(&rig, |port| {
        let folder = rig.sandbox.path("").display().to_string();
        let config = format!(
            "music_directory \"{folder}/music\"\ndb_file \"{folder}/database\"\nbind_to_address \
             \"127.0.0.1\"\nport \"{port}\"\nzeroconf_enabled \"no\"\naudio_output {{\ntype \
             \"null\"\nname \"null\"\n}}\n"
        );
        format!(
            "mpd --no-daemon --stderr {}",
            rig.sandbox.write("mpd.conf", config)
        )
    });
    let mpd = format!("export MPD_HOST=127.0.0.1 MPD_PORT={port}");
    rig.sh(&format!(
        "{mpd}; mpc update --wait; mpc add Été.wav B.wav; mpc play"
    ))
    .ok();
    let _recipe = rig
        .sandbox
        .background(&format!("{mpd}\n{}", block_with("mpc idleloop")));

    for (command, title) in [("status", "Été.wav"), ("play 2", "B.wav"), ("stop", "")] {
        let heading = text(0, 6, "♫ Now playing").with("align", "center");
        let line = text(0, 26, title)
            .with("font", "9x15-bold")
            .with("align", "center");
        let expected = paint(&[heading, line]);
        rig.sh(&format!("{mpd}; mpc {command}")).ok();
        wait_for(title, || {
            // The recipe may not have been listening yet, and this is an event that changes no
            // title.
            rig.sh(&format!("{mpd}; mpc --quiet seek 0 || true")).ok();
            rig.synced_glass() == expected
        });
    }

    rig.sh(&format!(
        "{mpd}; mpc play 2; ks0108ctl layer create top 0 0 128 8"
    ))
    .ok();
    rig.sh(&format!(
        "{mpd}; mpc current | ks0108ctl --layer top text 0 0 --marquee"
    ))
    .ok();
    let top = Rect::new(0, 0, 128, 8);
    assert_eq!(rig.glass().crop(top), crate::reading("B.wav").crop(top));
}

#[test]
fn the_night_units_are_sound_and_their_command_follows_the_hour() {
    let rig = Rig::new();
    for unit in ["lcd-night.service", "lcd-night.timer"] {
        rig.sandbox
            .write(unit, block_with(&format!("system/{unit}")));
    }
    let verdict = rig.sh("systemd-analyze verify ./lcd-night.service ./lcd-night.timer");
    assert!(!verdict.err.contains("lcd-night"), "{}", verdict.err);
    verdict.ok();

    let service = rig.sandbox.read("lcd-night.service").replace("\\\n", " ");
    let command = service.split('\'').nth(1).unwrap().replace("%%", "%");
    for (hour, level) in [("22", 10), ("07", 100), ("06", 10), ("21", 100), ("00", 10)] {
        rig.sh(&format!("date() {{ echo {hour}; }}; {command}"))
            .ok();
        assert_eq!(
            (rig.get(ROOT, "Backlight"), rig.get(ROOT, "Inverted")),
            (level, level == 10)
        );
    }
}
