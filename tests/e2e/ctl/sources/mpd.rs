//! The shipped `now-playing`, and the fields of `mpd`, against the real Music Player Daemon.

use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};

use ks0108d::raster::Bitmap;
use rustix::process::Signal;

use super::{COMMAND, start_dashboard, times_logged, wait_for_lines, wait_for_log};
use crate::support::looking::find_text;
use crate::support::process::{Process, wait_for};
use crate::support::rig::Rig;
use crate::support::sandbox::PROJECT;

/// With a quote and a backslash, which the protocol escapes.
const PASSWORD: &str = r#"open "se\same"#;

struct Mpd<'a> {
    rig: &'a Rig,
    port: u16,
    process: Process,
}

impl<'a> Mpd<'a> {
    /// It has one song in its queue, and plays nothing.
    fn start(rig: &'a Rig, settings: &str) -> Self {
        rig.sandbox.write("music/song.wav", song());
        let port = crate::support::reserved_port();
        let folder = rig.sandbox.path("").display().to_string();
        let config = format!(
            "music_directory \"{folder}music\"\ndb_file \"{folder}database\"
             state_file \"{folder}state\"\nzeroconf_enabled \"no\"
             bind_to_address \"127.0.0.1:{port}\"\nbind_to_address \"{folder}socket\"
             password {:?}\n{settings}
             audio_output {{\ntype \"null\"\nname \"null\"\nmixer_type \"null\"\n}}\n",
            format!("{PASSWORD}@read,add,control,admin")
        );
        rig.sandbox.write("mpd.conf", config);
        let process = Self::spawn(rig, port);
        let mpd = Self { rig, port, process };
        mpd.mpc("update --wait");
        mpd.mpc("add song.wav");
        mpd
    }

    /// Anyone may use it. A password would otherwise take all rights from those without one.
    fn start_open(rig: &'a Rig) -> Self {
        Self::start(rig, "default_permissions \"read,add,control\"")
    }

    fn spawn(rig: &Rig, port: u16) -> Process {
        let command = "exec mpd --no-daemon --stderr $PWD/mpd.conf 2>mpd.log";
        let mut process = rig.sandbox.background(command);
        wait_for("MPD", || {
            let has_ended = process.0.try_wait().unwrap().is_some();
            assert!(!has_ended, "{}", rig.sandbox.read("mpd.log"));
            TcpStream::connect(("127.0.0.1", port)).is_ok()
        });
        process
    }

    fn mpc(&self, command: &str) {
        let host = format!("--host '{PASSWORD}@127.0.0.1' --port {}", self.port);
        self.rig.sh(&format!("mpc {host} {command}")).ok();
    }

    /// Runs the shipped dashboard, changed only in its port and in `(old, new)`.
    fn now_playing(&self, (old, new): (&str, &str)) -> Process {
        let path = format!("{PROJECT}/config/dashboards/now-playing.toml");
        let file = std::fs::read_to_string(path).unwrap();
        assert!(file.contains("localhost:6600") && file.contains(old));
        let file = file.replace(":6600", &format!(":{}", self.port));
        let sandbox = &self.rig.sandbox;
        sandbox.write("dashboard.toml", file.replace(old, new));
        sandbox.background(&format!("exec env MPD_PORT={} {COMMAND}", self.port))
    }
}

/// 3:20 of silence, as a WAV file with tags.
fn song() -> Vec<u8> {
    let chunk = |name: &str, parts: &[&[u8]]| {
        let content = parts.concat();
        let length = (content.len() as u32).to_le_bytes();
        [name.as_bytes(), &length, &content].concat()
    };
    let rate = 8000_u32.to_le_bytes();
    let format = chunk("fmt ", &[&[1, 0, 1, 0], &rate, &rate, &[1, 0, 8, 0]]);
    let tags = [
        ("INAM", "So What\0"),
        ("IART", "Miles\0"),
        ("IPRD", "Blue\0\0"),
    ]
    .map(|(name, text)| chunk(name, &[text.as_bytes()]));
    let tags = chunk("LIST", &[b"INFO", &tags.concat()]);
    let sound = chunk("data", &[&vec![128; 200 * 8000]]);
    chunk("RIFF", &[b"WAVE", &format, &tags, &sound])
}

/// Serves endless silence to one listener, as a radio station does, and gives its address.
fn radio_station() -> String {
    const HEAD: &str = "HTTP/1.0 200 OK\r\nContent-Type: audio/L16; rate=8000; channels=1\r\n\
                        icy-name: Jazz FM\r\nicy-metaint: 8000\r\n\r\n";
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = format!("http://{}/live", listener.local_addr().unwrap());
    // The title's length is given in sixteens.
    let title = format!("\x02{:\0<32}", "StreamTitle='Nina - Sinner';");
    let block = [&[0; 8000], title.as_bytes()].concat();
    std::thread::spawn(move || {
        for mut client in listener.incoming().flatten() {
            let request = BufReader::new(&client).lines().map_while(Result::ok);
            request.take_while(|line| !line.is_empty()).for_each(drop);
            let _ = client.write_all(HEAD.as_bytes());
            while client.write_all(&block).is_ok() {}
        }
    });
    address
}

/// Waits until all of `texts` stand on the glass, each in one of the dashboard's fonts.
#[track_caller]
fn wait_for_words(rig: &Rig, texts: &[&str]) -> Bitmap {
    rig.await_glass(&format!("{texts:?}"), |glass| {
        let fonts = ["6x8", "5x7", "7x13-bold"];
        let is_there = |text: &&str| {
            fonts
                .iter()
                .any(|font| find_text(glass, text, font).is_some())
        };
        texts.iter().all(is_there)
    })
}

/// Nothing else in the lower half has a line so long.
fn has_bar(glass: &Bitmap) -> bool {
    (32..64).any(|y| (44..84).all(|x| glass.get(x, y)))
}

#[test]
fn a_file_has_its_tags_and_a_bar_and_the_button_pauses_it() {
    let rig = Rig::new();
    let mpd = Mpd::start_open(&rig);
    let _dashboard = mpd.now_playing(("", ""));
    wait_for_words(&rig, &["Stopped"]);
    mpd.mpc("play");
    let glass = wait_for_words(&rig, &["Playing", "So What", "Miles", "Blue", "3:20"]);
    assert!(has_bar(&glass), "{glass:?}");
    rig.sh("ks0108ctl press enter").ok();
    wait_for_words(&rig, &["Paused"]);
    mpd.mpc("seek 1:23");
    mpd.mpc("volume 35");
    wait_for_words(&rig, &["1:23", "35%"]);
}

#[test]
fn a_stream_has_its_station_and_no_bar() {
    let rig = Rig::new();
    let mpd = Mpd::start_open(&rig);
    let _dashboard = mpd.now_playing(("", ""));
    mpd.mpc(&format!("add {}", radio_station()));
    mpd.mpc("play 2");
    let glass = wait_for_words(&rig, &["Playing", "Nina - Sinner", "Jazz FM"]);
    assert!(!has_bar(&glass), "{glass:?}");
}

#[test]
fn a_password_is_asked_for_and_then_given() {
    let rig = Rig::new();
    let mpd = Mpd::start(&rig, "");
    mpd.mpc("play");
    let without = mpd.now_playing(("", ""));
    wait_for_log(&rig, "MPD wants a password");
    drop(without);

    rig.sandbox.write("mpd-password", "wrong\n");
    let _dashboard = mpd.now_playing(("# password_file", "password_file"));
    wait_for_log(&rig, "MPD refuses the password");
    rig.sandbox.write("mpd-password", format!("{PASSWORD}\r\n"));
    wait_for_words(&rig, &["So What"]);
    assert_eq!(times_logged(&rig, "same"), 0);
}

#[test]
fn the_song_goes_with_mpd_and_comes_back_with_it() {
    let rig = Rig::new();
    let mut mpd = Mpd::start_open(&rig);
    mpd.mpc("play");
    let _dashboard = mpd.now_playing(("", ""));
    wait_for_words(&rig, &["So What"]);
    mpd.process.signal(Signal::TERM);
    mpd.process.exit_code();
    wait_for_words(&rig, &["MPD does not answer"]);
    mpd.process = Mpd::spawn(&rig, mpd.port);
    wait_for_words(&rig, &["So What"]);
    let logged = ["has no value", "has a value again"].map(|phrase| times_logged(&rig, phrase));
    assert_eq!(logged, [1, 1]);
}

#[test]
fn the_seconds_are_counted_between_events_on_a_socket() {
    let rig = Rig::new();
    let mpd = Mpd::start_open(&rig);
    let socket = rig.sandbox.path("socket");
    let source = format!("[source.music]\nmpd = '{}'", socket.display());
    let template = "{{ music.state }} {{ [music.elapsed, 4] | min }}/{{ music.duration }}";
    let _dashboard = start_dashboard(&rig, &[template], &source);
    mpd.mpc("play");
    // A song starts with several events, and the dashboard has a question after each.
    rig.await_glass("the first second", |glass| {
        (1..=4).any(|second| find_text(glass, &format!("play {second}/"), "6x8").is_some())
    });
    // A stopped process answers nothing, so only the dashboard can be counting.
    mpd.process.signal(Signal::STOP);
    wait_for_lines(&rig, &["play 4/200"]);
}
