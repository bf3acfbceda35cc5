//! The dashboards in `config/dashboards/` against local stand-ins.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};

use ks0108d::raster::{Bitmap, Rect};

use super::{Board, await_notifications, press};
use crate::support::looking::{find, find_text, inked};
use crate::support::map;
use crate::support::peer::ROOT;
use crate::support::process::{Process, wait_for};
use crate::support::rig::{QUIET, Rig};
use crate::support::sandbox::PROJECT;

/// The small fonts, and those that `largest` chooses from.
const FONTS: [&str; 14] = [
    "6x8",
    "5x7",
    "7x13-bold",
    "6x10",
    "6x13",
    "7x13",
    "9x15",
    "10x20",
    "7x13-bold*2",
    "9x15-bold*2",
    "10x20*2",
    "9x15-bold*3",
    "10x20*3",
    "10x20*4",
];

pub fn project_file(path: &str) -> String {
    std::fs::read_to_string(format!("{PROJECT}/{path}")).unwrap()
}

pub fn sample(name: &str) -> String {
    project_file(&format!("tests/data/dashboards/{name}"))
}

/// A web server on the loopback address that gives one answer to everything.
struct WebServer {
    address: String,
    answer: Arc<Mutex<String>>,
    /// The first line of each.
    requests: Arc<Mutex<Vec<String>>>,
}

impl WebServer {
    fn start(answer: String) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let server = Self {
            address: format!("http://{}", listener.local_addr().unwrap()),
            answer: Arc::new(answer.into()),
            requests: Arc::default(),
        };
        let (answer, requests) = (server.answer.clone(), server.requests.clone());
        std::thread::spawn(move || {
            for mut stream in listener.incoming().flatten() {
                let lines = BufReader::new(&stream).lines().map_while(Result::ok);
                let head: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
                requests.lock().unwrap().extend(head.into_iter().take(1));
                let _ = write!(stream, "HTTP/1.0 200 OK\r\n\r\n{}", answer.lock().unwrap());
            }
        });
        server
    }

    fn answer_with(&self, answer: String) {
        *self.answer.lock().unwrap() = answer;
    }

    fn has_had(&self, start: &str) -> bool {
        let requests = self.requests.lock().unwrap();
        requests.iter().any(|request| request.starts_with(start))
    }
}

/// Runs a copy of a shipped dashboard that asks `server` in place of any other, and asks often.
fn run(rig: &Rig, name: &str, server: Option<&WebServer>) -> Process {
    let mut file = project_file(&format!("config/dashboards/{name}.toml"));
    for address in ["https://api.open-meteo.com", "http://localhost:7125"] {
        if file.contains(address) {
            file = file.replace(address, &server.unwrap().address);
        }
    }
    let hurried = |line| {
        if str::starts_with(line, "every = ") {
            "every = '200ms'"
        } else {
            line
        }
    };
    let file: Vec<&str> = file.lines().map(hurried).collect();
    rig.sandbox.write(&format!("{name}.toml"), file.join("\n"));
    rig.sandbox
        .write("stand-ins/upsc", "#!/bin/sh\ncat upsc.txt");
    rig.sh(&format!(
        "chmod +x stand-ins/upsc; cp -r {PROJECT}/config/dashboards/icons .; ks0108ctl screen pause"
    ))
    .ok();
    rig.sandbox.background(&format!(
        "PATH=$PWD/stand-ins:$PATH exec ks0108ctl dashboard {name}.toml 2>>errors"
    ))
}

/// Waits until the screen of this name has all of `texts`, whole and in any font.
#[track_caller]
pub fn await_screen(rig: &Rig, name: &str, texts: &[&str]) -> Bitmap {
    wait_for(name, || rig.set(ROOT, "CurrentScreen", name).is_ok());
    rig.await_snapshot(&format!("{texts:?} on {name}"), |picture| {
        texts.iter().all(|text| has(picture, text))
    })
}

fn has(picture: &Bitmap, text: &str) -> bool {
    FONTS
        .iter()
        .any(|font| find_text(picture, text, font).is_some())
}

#[test]
fn the_weather_has_an_icon_for_each_kind() {
    let rig = Rig::new();
    let icon = |name: &str| {
        let file = format!("{PROJECT}/config/dashboards/icons/{name}.svg");
        rig.sh(&format!(
            "ks0108ctl clear; ks0108ctl image {file} --fit none"
        ))
        .ok();
        rig.glass().crop(Rect::new(0, 0, 32, 32))
    };
    let kinds = [
        (0, 1, "sun"),
        (1, 0, "moon"),
        (2, 1, "sun-cloud"),
        (2, 0, "moon-cloud"),
        (3, 1, "cloud"),
        (45, 1, "fog"),
        (51, 1, "rain"),
        (73, 1, "snow"),
        (82, 1, "rain"),
        (95, 1, "storm"),
    ]
    .map(|(code, is_day, name)| (code, is_day, name, icon(name)));
    let server = WebServer::start(sample("open-meteo.json"));
    let _dashboard = run(&rig, "weather", Some(&server));
    await_screen(&rig, "weather", &["18°"]);
    assert!(server.has_had(
        "GET /v1/forecast?latitude=52.52&longitude=13.41&timezone=auto&forecast_days=3&current="
    ));
    for (code, is_day, name, dots) in kinds {
        let now = format!("\"weather_code\": {code}, \"is_day\": {is_day}");
        server.answer_with(
            sample("open-meteo.json").replace("\"weather_code\": 2, \"is_day\": 1", &now),
        );
        rig.await_glass(name, |glass| find(glass, &dots).is_some());
    }
    assert_eq!(rig.sandbox.read("errors"), "");
    server.answer_with(r#"{"error": true}"#.into());
    await_screen(&rig, "weather", &["--°"]);
}

#[test]
fn the_printer_is_paused_only_after_a_yes() {
    let rig = Rig::new();
    let server = WebServer::start(sample("moonraker.json"));
    let state = |state| server.answer_with(sample("moonraker.json").replace("printing", state));
    let _dashboard = run(&rig, "printer", Some(&server));
    await_screen(
        &rig,
        "printing",
        &["benchy", "42%", "1h 12m", "215/215°", "60/60°"],
    );
    press(&rig, "enter");
    rig.await_texts(&["Pause the print?"]);
    assert!(!server.has_had("POST"));
    press(&rig, "down");
    press(&rig, "enter");
    wait_for("the pause", || server.has_had("POST /printer/print/pause"));
    state("paused");
    await_screen(&rig, "paused", &["Paused"]);
    state("complete");
    await_screen(&rig, "printer", &["Complete"]);
    let failed = sample("moonraker.json").replace("printing", "error");
    server.answer_with(failed.replace("\"\"", "\"Heater fault\""));
    await_notifications(&rig, &["The print failed: Heater fault"]);
    assert_eq!(rig.sandbox.read("errors"), "");
}

#[test]
fn the_ups_raises_an_alert_while_the_power_is_cut() {
    let rig = Rig::new();
    let status = |status| {
        rig.sandbox
            .write("new.txt", sample("upsc.txt").replace("OL CHRG", status));
        rig.sh("mv new.txt upsc.txt").ok();
    };
    status("OL CHRG");
    let _dashboard = run(&rig, "ups", None);
    await_screen(&rig, "ups", &["Mains", "231 V", "96%", "23%"]);
    status("OB DISCHRG");
    await_notifications(&rig, &["Power cut: 42 min of battery left"]);
    status("OL");
    await_screen(&rig, "ups", &["Mains", "231 V", "96%", "23%"]);
    assert_eq!(rig.sandbox.read("errors"), "");
}

/// The main readings of each dashboard are whole on the panel that `pin_map` describes.
fn assert_legible(pin_map: &str) {
    let rig = Rig::with(pin_map, &[]);
    rig.sandbox.write("upsc.txt", sample("upsc.txt"));
    let [weather, printer] =
        ["open-meteo.json", "moonraker.json"].map(|name| WebServer::start(sample(name)));
    let _dashboards = [
        run(&rig, "weather", Some(&weather)),
        run(&rig, "printer", Some(&printer)),
        run(&rig, "ups", None),
        run(&rig, "system", None),
        run(&rig, "clock", None),
    ];
    await_screen(&rig, "weather", &["18°", "21°", "9°", "km/h"]);
    await_screen(&rig, "forecast", &["Thu", "Sat", "24°", "12°"]);
    await_screen(&rig, "printing", &["benchy", "42%", "215/215°"]);
    await_screen(&rig, "ups", &["Mains", "42", "96%", "23%"]);
    await_screen(&rig, "system", &["CPU", "RAM", "Disk"]);
    let clock = await_screen(&rig, "clock", &[]);
    assert!(inked(&clock, clock.bounds()).width >= 40);
    wait_for("the time", || {
        has(&rig.snapshot(), rig.sh("date +%H:%M").ok().trim())
    });
}

#[test]
fn they_are_legible_upright() {
    assert_legible(&map("rotation = 90", "", QUIET));
}

#[test]
fn they_are_legible_on_other_panels() {
    for name in ["generic", "192x64", "128x128", "240x64"] {
        assert_legible(&project_file(&format!("config/{name}.toml")));
    }
}

#[test]
fn the_file_server_shows_this_machines_readings() {
    let rig = Rig::new();
    // The disks of a test machine may well be full, and that alert would cover the screens.
    let file = project_file("config/dashboards/nas.toml");
    rig.sandbox
        .write("nas.toml", file.split("[[alert]]").next().unwrap());
    let _dashboard = rig
        .sandbox
        .background("exec ks0108ctl dashboard nas.toml 2>errors");
    await_screen(&rig, "disks", &["free"]);
    await_screen(&rig, "network", &["In", "Out"]);
    await_screen(&rig, "health", &["Up", "CPU", "RAM"]);
    rig.await_glass("every reading", |glass| !has(glass, "--%"));
    assert_eq!(rig.sandbox.read("errors"), "");
}

#[test]
fn the_file_server_warns_of_a_full_disk_and_of_a_degraded_array() {
    let rig = Rig::new();
    let array = |members| {
        rig.sandbox.write("mdstat", format!("md0 : active raid1 sdb1[1] sda1[0]\n      976630464 blocks super 1.2 [2/2] [{members}]\n"))
    };
    array("UU");
    let file = project_file("config/dashboards/nas.toml").replace("system.", "data.");
    let file = file
        .replace("/proc/mdstat", "mdstat")
        .replace("\"1m\"", "\"200ms\"");
    let board = Board::start(&rig, &file);
    // A disk that has no reading must not hide one that is full.
    board.give(r#"{"disks": [{"name": "/a", "percent": null}, {"name": "/b", "percent": 97}]}"#);
    await_notifications(&rig, &["A disk is nearly full"]);
    board.give(r#"{"disks": [{"name": "/b", "percent": 90}]}"#);
    await_notifications(&rig, &[]);
    array("U_");
    await_notifications(&rig, &["A RAID array has lost a disk"]);
}
