//! `docs/recipes.md` as it stands, against real servers on the loopback address.

use std::net::TcpStream;

use ks0108d::raster::Rect;

use crate::support::dots_on;
use crate::support::looking::{find_text, inked};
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
    let port = crate::support::reserved_port();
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

/// Runs the recipe that has `words`, with each of `changes` made to it.
fn start(rig: &Rig, environment: &str, words: &str, changes: &[(&str, String)]) -> Process {
    let change = |recipe: String, (old, new): &(&str, String)| {
        assert!(recipe.contains(old), "{old}");
        recipe.replace(old, new)
    };
    rig.sandbox.write(
        "recipe.toml",
        changes.iter().fold(block_with(words), change),
    );
    rig.sandbox.background(&format!(
        "{environment} exec ks0108ctl dashboard recipe.toml"
    ))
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
    let address = [("localhost", format!("127.0.0.1:{port}"))];
    let _recipe = start(&rig, "", "[mqtt]", &address);
    wait_for("the subscription", || {
        rig.sandbox.read("server.log").contains("Sending SUBACK")
    });

    rig.await_glass("no reading", |glass| {
        find_text(glass, "-- W", "7x13-bold").is_some()
    });
    for (payload, shown) in [("412", "412 W"), ("97 W", "97 W"), ("1250,2 W", "1250 W")] {
        rig.sh(&format!(
            "mosquitto_pub -h 127.0.0.1 -p {port} -q 1 -t home/power -m '{payload}'"
        ))
        .ok();
        rig.await_glass(shown, |glass| {
            find_text(glass, shown, "7x13-bold").is_some()
        });
    }
    // The number may have been seen while the rest of its frame was still being sent.
    rig.await_glass("a dot for each message", |glass| {
        let graph = inked(glass, Rect::new(0, 13, 128, 51));
        (graph.x, graph.y, graph.width) == (125, 13, 3)
    });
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
    let address = [("localhost:6600", format!("127.0.0.1:{port}"))];
    let _recipe = start(&rig, "", "mpd = ", &address);
    for (command, title) in [("status", "Été"), ("play 2", "B")] {
        rig.sh(&format!("{mpd}; mpc {command}")).ok();
        rig.await_glass(title, |glass| {
            find_text(glass, title, "7x13-bold").is_some()
        });
    }
    rig.sh(&format!("{mpd}; mpc stop")).ok();
    rig.await_glass("the screen to go", |glass| dots_on(glass) == 0);
}

#[test]
fn the_panel_is_dim_and_inverted_only_at_night() {
    let rig = Rig::new();
    for (hour, level) in [(23, 10), (12, 100), (3, 10)] {
        let zone = format!("TZ=UTC-$(( ({hour} + 24 - $(date -u +%-H)) % 24 ))");
        let recipe = start(&rig, &zone, "[display]", &[]);
        wait_for("the clock, and the settings for its hour", || {
            rig.get::<String>(ROOT, "CurrentScreen") == "time"
                && (rig.get(ROOT, "Backlight"), rig.get(ROOT, "Inverted")) == (level, level == 10)
        });
        drop(recipe);
        wait_for("its end", || {
            rig.get::<String>(ROOT, "CurrentScreen").is_empty()
        });
    }
}
