//! The scene, in virtual time.

mod buttons;
mod marquees;
mod model;
mod notifications;
mod upkeep;

use std::time::Duration;

use crate::draw::Command;
use crate::raster::Bitmap;
use crate::request::Entry;
use crate::scene::{Notification, Scene, SceneConfig};

use crate::support::entries::{boxed, text};

const START: Duration = Duration::ZERO;
const LONG: &str = "A title that is far too long";

fn seconds(count: u64) -> Duration {
    Duration::from_secs(count)
}

fn config() -> SceneConfig {
    SceneConfig {
        width: 128,
        height: 64,
        screen_interval: Some(seconds(10)),
        brightness: 100,
        idle_timeout: None,
    }
}

fn scene() -> Scene {
    Scene::new(config(), None, START)
}

fn commands(entry: Entry) -> [Command; 1] {
    [Command::parse(&entry).unwrap()]
}

fn filled_with(picture: &Bitmap) -> [Command; 1] {
    commands(
        boxed(
            "bitmap",
            0,
            0,
            picture.width() as i32,
            picture.height() as i32,
        )
        .with("rows", picture.to_rows()),
    )
}

fn marquee(words: &str, y: i32) -> [Command; 1] {
    commands(text(0, y, words).with("width", 60).with("marquee", true))
}

fn notification(sender: Option<u32>, picture: Bitmap, seconds: u32) -> Notification {
    Notification {
        sender,
        pages: vec![picture],
        seconds,
        ..Notification::default()
    }
}

/// Lets time pass as the daemon does, and returns each time at which the screen changed.
fn screen_changes(
    scene: &mut Scene,
    until: Duration,
    mut look: impl FnMut(&Scene),
) -> Vec<Duration> {
    let mut changes = Vec::new();
    let mut now = START;
    scene.advance(now);
    while let Some(due) = scene.next_change(now).filter(|&due| due <= until) {
        let before = scene.current_screen().to_owned();
        now = due;
        scene.advance(now);
        changes.extend((scene.current_screen() != before).then_some(now));
        look(scene);
    }
    changes
}
