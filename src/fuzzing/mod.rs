//! What the targets in `fuzz/` do with their input: parse it, and use whatever is accepted.
//!
//! Each function panics only if the code that it exercises has a fault.

pub(crate) mod screen;

use std::path::Path;
use std::time::Duration;

use jiff::tz::TimeZone;

use self::screen::{lay_out_and_paint, paint};
use crate::config::Config;
use crate::dashboard::engine::Engine;
use crate::dashboard::moment::Moment;
use crate::lcdproc::{Geometry, Key, PanelUse, Server};
use crate::mqtt::payload::{self, Brightness, NotificationPayload, ScreenPayload};
use crate::readings::{self, Notation, Reading, RecordSplitter};
use crate::request::Entry;
use crate::scene::{SavedScene, Scene, SceneConfig};
use crate::text::Fonts;

/// A font file, in the format that its first bytes suggest.
pub fn font(bytes: &[u8]) {
    let ending = match bytes {
        [b'S', ..] => "bdf",
        [1, ..] => "pcf",
        [0x36 | 0x72, ..] => "psf",
        _ => "otb",
    };
    let folder = std::env::temp_dir().join(format!("ks0108d-fuzzing-{}", std::process::id()));
    std::fs::create_dir_all(&folder).expect("a scratch folder");
    std::fs::write(folder.join(format!("a.{ending}")), bytes).expect("a scratch file");
    let mut fonts = Fonts::new(std::slice::from_ref(&folder), "".into());
    let text = Entry::new("text").with("x", 0).with("y", 0);
    let text = text.with("text", "ABé\u{301}Ж سلام").with("font", "a");
    paint(&mut fonts, &[text]);
    std::fs::remove_dir_all(folder).expect("to remove the scratch folder");
}

/// An X bitmap.
pub fn xbm(bytes: &[u8]) {
    crate::ctl::decode_xbm(bytes);
}

/// What a pipe gives to a gauge. The first line also serves as the path of a field.
pub fn reading(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let mut records = RecordSplitter::default();
    for line in text.lines() {
        records.push(line, |_| {});
        if let Ok(Some(number)) = Reading::from_text(line).map(Reading::number) {
            assert!(number.is_finite(), "{line:?}");
        }
        if let Ok(value) = readings::parse_json(line) {
            let _ = readings::only_reading(&value, Notation::of(None));
            readings::field_paths(&value);
            readings::pick(&value, text.lines().next().unwrap_or_default()).map(readings::describe);
        }
    }
    records.finish(|_| {});
}

/// What an LCDproc client sends. A line that is one digit presses a key.
pub fn lcdproc(bytes: &[u8]) {
    use Key::{Down, Enter, Escape, Left, Right, Up};
    let mut server = Server::new(Geometry::fitting(128, 64, false), true);
    let client = server.connect().expect("room for one client");
    let mut now = Duration::ZERO;
    for line in bytes.split_inclusive(|byte| *byte == b'\n') {
        match *line {
            [digit @ b'0'..=b'5', b'\n'] => {
                server.press([Up, Down, Left, Right, Enter, Escape][usize::from(digit - b'0')]);
            }
            _ => server.receive(client, line),
        }
        now += Duration::from_millis(700);
        server.advance(now);
        let replies = server.take_replies(client).unwrap_or_default();
        assert!(!replies.contains(&0x1b), "an escape is echoed");
        let (_, next_change) = server.view();
        assert!(next_change.is_none_or(|time| time > now), "it would spin");
    }
    if let PanelUse::Showing(grid) = server.view().0.panel_use {
        let painted = paint(&mut Fonts::new(&[], "".into()), &grid.entries());
        assert!(painted.is_some(), "Draw refuses the screen");
    }
}

/// A pin map.
pub fn pin_map(bytes: &[u8]) {
    if let Ok(config) = Config::parse("fuzzed.toml", bytes) {
        config.warnings();
        let (width, height) = config.size();
        assert!(width > 0 && height > 0);
    }
}

/// A state file. What opens must be saved as a file that opens too.
pub fn state_file(bytes: &[u8]) {
    let open = |json: &[u8]| -> Result<Scene, String> {
        let config = SceneConfig {
            width: 128,
            height: 64,
            screen_interval: Some(Duration::from_secs(10)),
            brightness: 100,
            idle_timeout: None,
        };
        SavedScene::from_json(json)?.restore(config, None, Duration::from_secs(60))
    };
    let Ok(mut scene) = open(bytes) else { return };
    for now in [61, 100, 100_000].map(Duration::from_secs) {
        scene.advance(now);
        scene.next_change(now);
        scene.compose();
    }
    let saved = SavedScene::of(&scene).to_json().expect("JSON");
    assert_eq!(open(&saved).err(), None);
}

/// A dashboard file. After a form feed, each line is a value for all its sources. No command runs.
pub fn dashboard(bytes: &[u8]) {
    let mut parts = bytes.splitn(2, |byte| *byte == 0x0c);
    let file = crate::dashboard::file::parse(parts.next().unwrap_or_default(), Path::new("/"));
    let Ok(dashboard) = file.dashboard else {
        return;
    };
    let names = dashboard.sources.iter().map(|source| source.name.clone());
    let names: Vec<String> = names.chain(["system".into()]).collect();
    let mut engine = Engine::new(dashboard);
    let values = String::from_utf8_lossy(parts.next().unwrap_or(b"1"));
    for (step, line) in (0..3).zip(values.lines()) {
        let time = jiff::Timestamp::from_second(1_800_000_000 + 45 * step).expect("a time");
        let now = Moment {
            steady: Duration::from_secs(45 * step.unsigned_abs()),
            local: time.to_zoned_datetime(TimeZone::UTC),
        };
        for name in &names {
            let value = readings::parse_json(line).unwrap_or(line.into());
            engine.take_reading(name, Some(value), &now);
        }
        let updates = engine.advance(&now, 128).into_iter();
        for content in updates.filter_map(|update| update.content) {
            lay_out_and_paint(&content.rows);
        }
        let wake_up = engine.wake_up().steady;
        assert!(
            wake_up.is_none_or(|time| time > now.steady),
            "it would spin"
        );
    }
}

/// The payload of each topic that the MQTT bridge takes.
pub fn mqtt_payload(bytes: &[u8]) {
    let _ = payload::switch(bytes);
    let _ = Brightness::parse(bytes);
    let _ = NotificationPayload::parse(bytes);
    if let Ok(Some(screen)) = ScreenPayload::parse(bytes) {
        lay_out_and_paint(&screen.rows);
    }
}

#[cfg(test)]
mod tests {
    /// Inputs that once made a target fail are kept among its seeds.
    #[test]
    fn no_seed_makes_its_target_fail() {
        let targets = [
            ("dashboard", super::dashboard as fn(&[u8])),
            ("font", super::font),
            ("lcdproc", super::lcdproc),
            ("mqtt_payload", super::mqtt_payload),
            ("pin_map", super::pin_map),
            ("reading", super::reading),
            ("state_file", super::state_file),
            ("xbm", super::xbm),
        ];
        for (name, target) in targets {
            let folder = format!("{}/fuzz/seeds/{name}", env!("CARGO_MANIFEST_DIR"));
            for seed in std::fs::read_dir(folder).unwrap() {
                let path = seed.unwrap().path();
                println!("{}", path.display());
                target(&std::fs::read(path).unwrap());
            }
        }
    }
}
