//! `ks0108ctl dashboard` as a whole.

mod alerts;
mod buttons;
mod checking;
mod cost;
mod layout;
mod lifetime;
mod manual;
mod pictures;
mod reload;
mod shipped;

use std::fs::File;
use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::sync::mpsc;

use ks0108d::raster::Rect;

use crate::support::looking::{find_text, inked};
use crate::support::peer::ROOT;
use crate::support::process::{Process, wait_for};
use crate::support::rig::Rig;

/// The source `data`, whose readings are what [`Board::give`] writes.
const DATA: &str = "[source.data]\ncommand = 'echo $$ >> pids; exec cat feed'\n";

/// A running dashboard.
struct Board {
    process: Process,
    feed: File,
}

impl Board {
    /// `board.toml` is [`DATA`] and then `rest`. Its log goes to the file `errors`.
    fn start(rig: &Rig, rest: &str) -> Self {
        save(rig, rest);
        Self::run(rig, "exec ks0108ctl dashboard board.toml")
    }

    fn run(rig: &Rig, script: &str) -> Self {
        rig.sh("mkfifo feed").ok();
        // Open for reading too, it waits for nobody.
        let mut options = File::options();
        let feed = options
            .read(true)
            .write(true)
            .open(rig.sandbox.path("feed"));
        Self {
            feed: feed.unwrap(),
            process: rig.sandbox.background(&format!("{script} 2>errors")),
        }
    }

    fn give(&self, line: &str) {
        (&self.feed)
            .write_all(format!("{line}\n").as_bytes())
            .unwrap();
    }
}

fn save(rig: &Rig, rest: &str) {
    rig.sandbox.write("board.toml", format!("{DATA}{rest}"));
}

fn screen(name: &str, rows: &str) -> String {
    format!("[[screen]]\nname = '{name}'\nrows = [{rows}]\n")
}

#[track_caller]
fn await_log(rig: &Rig, phrase: &str) {
    wait_for(phrase, || rig.sandbox.read("errors").contains(phrase));
}

#[track_caller]
fn await_screens(rig: &Rig, names: &[&str]) {
    wait_for(&format!("the screens {names:?}"), || {
        rig.get::<Vec<String>>(ROOT, "Screens") == names
    });
}

fn notifications(rig: &Rig) -> Vec<String> {
    let queue: Vec<(String, String, i32, i32)> = rig.display("ListNotifications", &()).unwrap();
    queue.into_iter().map(|(_, text, ..)| text).collect()
}

#[track_caller]
fn await_notifications(rig: &Rig, texts: &[&str]) {
    wait_for(&format!("the notifications {texts:?}"), || {
        notifications(rig) == texts
    });
}

fn press(rig: &Rig, button: &str) {
    rig.display::<()>("PressButton", &button).unwrap();
}

/// A web server that answers each request with the next of the bodies that it is sent.
fn sensor() -> (u16, mpsc::Sender<&'static str>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = listener.local_addr().unwrap().port();
    let (sender, bodies) = mpsc::channel();
    std::thread::spawn(move || {
        for body in bodies {
            let (mut client, _) = listener.accept().unwrap();
            let request = BufReader::new(&client).lines().map_while(Result::ok);
            request.take_while(|line| !line.is_empty()).for_each(drop);
            write!(client, "HTTP/1.0 200 OK\r\n\r\n{body}").unwrap();
        }
    });
    (port, sender)
}

const EXAMPLE: &str = r#"[source.room]
command = "curl -fsS http://sensor.local/data"
every = "30s"

[[screen]]
name = "home"
rows = [
  ["{{ system.hostname }}", "{{ now | strftime('%H:%M') }}"],
  { text = "{{ room.temperature | round(1) }}°C", font = "10x20", align = "center" },
  ["CPU", { op = "bar", value = "{{ system.cpu }}" }],
  { op = "graph", value = "{{ room.temperature }}", span = "24h" },
]

[[alert]]
when = "room.temperature < 5"
text = "Frost in the cellar"
"#;

#[test]
fn a_sensor_on_the_web_gives_a_screen_and_an_alert() {
    let rig = Rig::new();
    let (port, bodies) = sensor();
    rig.sandbox.write("home.toml", EXAMPLE);
    // As a proxy, the local server is asked for every name, so the file stays as it is.
    let script = format!("http_proxy=http://127.0.0.1:{port} exec ks0108ctl dashboard home.toml");
    let _board = Board::run(&rig, &script);
    let shows = |text| rig.await_glass(text, |glass| find_text(glass, text, "10x20").is_some());
    shows("--°C");
    assert_eq!(notifications(&rig), [""; 0]);

    bodies.send(r#"{"temperature": 3}"#).unwrap();
    await_notifications(&rig, &["Frost in the cellar"]);
    press(&rig, "back");
    let glass = shows("3.0°C");
    let label = find_text(&glass, "CPU", "6x8").unwrap();
    let graph = inked(
        &glass,
        Rect::new(0, label.bottom() + 4, 128, 60 - label.bottom()),
    );
    assert_eq!((graph.x, graph.width), (127, 1), "{glass:?}");
    assert_eq!(rig.get::<String>(ROOT, "CurrentScreen"), "home");
    assert_eq!(rig.sandbox.read("errors"), "");
}

#[test]
fn screens_come_in_the_files_order_and_only_while_their_when_holds() {
    let rig = Rig::new();
    let screens = [
        screen("zebra", "{ text = 'First', font = '10x20' }") + "seconds = 3600\n",
        screen("maybe", "'Second'") + "when = 'data < 5'\n",
        screen("apple", "'Third'"),
    ];
    let board = Board::start(&rig, &screens.concat());
    await_screens(&rig, &["zebra", "apple"]);
    assert_eq!(rig.get::<String>(ROOT, "CurrentScreen"), "zebra");
    crate::support::assert_says(rig.sh("ks0108ctl layer list --json").ok(), &["3600"]);
    board.give("4");
    await_screens(&rig, &["zebra", "maybe", "apple"]);
    press(&rig, "down");
    rig.await_texts(&["Second"]);
    board.give("unavailable");
    await_screens(&rig, &["zebra", "apple"]);
    rig.await_texts(&["Third"]);
}

#[test]
fn a_value_is_drawn_and_nothing_more() {
    let rig = Rig::new();
    let board = Board::start(
        &rig,
        &screen(
            "main",
            "'{{ data.a }}', '{{ data.b }}', '{{ data[data.c] }}'",
        ),
    );
    board.give(r#"{"a": "{{ 6 * 7 }}", "b": "$(touch ran)\u0000", "c": "\u001b[2J"}"#);
    rig.await_texts(&["{{ 6 * 7 }}", "$(touch ran)"]);
    await_log(&rig, r#"board.toml:5: there is no field "\u{1b}[2J""#);
    assert!(!rig.sandbox.path("ran").exists());
}
