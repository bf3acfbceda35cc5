//! What the tests and the benchmark share.
#![allow(dead_code, unused_imports, reason = "each program uses its own part")]

pub mod bench;
pub mod entries;
pub mod kernel;
pub mod lcdproc;
pub mod looking;
pub mod machine;
pub mod mqtt;
pub mod paint;
pub mod panels;
pub mod peer;
pub mod process;
pub mod random;
pub mod rig;
pub mod sandbox;
pub mod trace;

use ks0108d::config::Config;
use ks0108d::raster::Bitmap;

pub const DATA_PINS: &str =
    "db0 = 5\ndb1 = 6\ndb2 = 13\ndb3 = 19\ndb4 = 26\ndb5 = 16\ndb6 = 20\ndb7 = 21\n";

/// A pin map with `panel` and `pins` added to those tables, and `rest` after them.
pub fn map(panel: &str, pins: &str, rest: &str) -> String {
    let model = if panel.contains("model") {
        ""
    } else {
        "model = \"sg12864c\"\n"
    };
    format!(
        "[panel]\n{model}{panel}\n[pins]\nrs = 25\ne = 24\ncs1 = 23\ncs2 = \
         22\n{DATA_PINS}{pins}\n{rest}\n"
    )
}

/// A pin map for a generic module with this chip-select table.
pub fn map_for_table(patterns: &[String], panel: &str, pins: &str) -> String {
    let selects: String = [23, 22, 17, 18]
        .iter()
        .zip(1..=patterns[0].len())
        .map(|(gpio, number)| format!("cs{number} = {gpio}\n"))
        .collect();
    format!(
        "[panel]\nmodel = \"generic\"\nchip_select = {patterns:?}\n{panel}\n[pins]\nrs = 25\ne = \
         24\n{selects}{DATA_PINS}{pins}\n"
    )
}

pub fn config(text: &str) -> Config {
    Config::parse("map.toml", text.as_bytes()).unwrap_or_else(|failure| panic!("{failure}"))
}

/// A picture from rows of `#` and `.`.
pub fn art(rows: &[&str]) -> Bitmap {
    Bitmap::from_fn(rows[0].len() as i64, rows.len() as i64, |x, y| {
        rows[y as usize].as_bytes()[x as usize] == b'#'
    })
}

/// `rows` at the top left of an otherwise blank panel.
pub fn on_panel(rows: &[&str]) -> Bitmap {
    art(rows).crop(blank().bounds())
}

pub fn blank() -> Bitmap {
    Bitmap::new(128, 64)
}

pub fn dots_on(picture: &Bitmap) -> u32 {
    picture.to_rows().iter().map(|byte| byte.count_ones()).sum()
}

/// Turned clockwise, dot by dot.
pub fn turned(picture: &Bitmap, degrees: u32) -> Bitmap {
    let quarter = |picture: Bitmap| {
        Bitmap::from_fn(picture.height(), picture.width(), |x, y| {
            picture.get(y, picture.height() - 1 - x)
        })
    };
    (0..degrees / 90).fold(picture.clone(), |picture, _| quarter(picture))
}

#[track_caller]
pub fn assert_says(text: impl AsRef<str>, phrases: &[&str]) {
    let text = text.as_ref();
    for phrase in phrases {
        assert!(text.contains(phrase), "expected {phrase:?} in:\n{text}");
    }
}

/// A port of the loopback address for a server that sets `SO_REUSEADDR`. It stays bound without
/// listening, so that no other test is given it while that server is down.
pub fn reserved_port() -> u16 {
    let socket = tokio::net::TcpSocket::new_v4().unwrap();
    socket.set_reuseaddr(true).unwrap();
    socket.bind(([127, 0, 0, 1], 0).into()).unwrap();
    let port = socket.local_addr().unwrap().port();
    std::mem::forget(socket);
    port
}
