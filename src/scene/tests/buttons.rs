//! Who gets a press.

use std::collections::BTreeSet;
use std::time::Duration;

use crate::buttons::Button;
use crate::raster::Rect;
use crate::scene::{LayerChange, Scene, SceneConfig};
use fastrand::Rng;

use super::{START, config, notification, seconds};
use crate::support::blank;

/// The rule of the manual, worked out from what the scene says of itself.
fn expected_taker(scene: &Scene) -> Option<String> {
    let mut layers: Vec<_> = scene.layers().collect();
    layers.sort_by_key(|layer| layer.z);
    let is_on_screen = |screen: &str| screen.is_empty() || screen == scene.current_screen();
    let layer_that_takes = layers.into_iter().rfind(|layer| {
        layer.buttons_taken_by.is_some()
            && layer.visible
            && is_on_screen(&layer.screen)
            && layer.area.x < 128
    });
    layer_that_takes
        .filter(|_| scene.notifications().is_empty())
        .map(|layer| layer.name.clone())
}

#[test]
fn each_press_goes_to_exactly_one_of_the_backlight_a_layer_a_notification_and_the_screens() {
    let mut random = Rng::with_seed(0);
    let mut scene = Scene::new(
        SceneConfig {
            idle_timeout: Some(seconds(20)),
            ..config()
        },
        None,
        START,
    );
    let mut now = START;
    let mut outcomes = BTreeSet::new();
    for _ in 0..30_000 {
        now += seconds(if random.u8(..30) == 0 { 25 } else { 0 });
        scene.advance(now);
        let name = random.u8(..4).to_string();
        let connection = format!(":1.{}", random.u8(..2));
        let change = match random.u8(..16) {
            0 => LayerChange::TakeButtons(connection, Button::ALL.into()),
            1 => LayerChange::TakeButtons(connection, [].into()),
            2 => LayerChange::Visible(random.u8(..3) > 0),
            3 | 4 => LayerChange::Screen(random.choice(["", "a", "b", "c"]).unwrap().into()),
            5 => {
                let area = Rect::new(random.choice([0, 127, 128]).unwrap(), 0, 9, 9);
                scene
                    .create_layer(0, &name, area, random.i32(0..2), now)
                    .unwrap();
                continue;
            }
            6 if random.u8(..4) == 0 => {
                scene.forget(&connection, now);
                assert!(!scene.connections().contains(connection.as_str()));
                continue;
            }
            6 => {
                let _ = scene.notify(notification(None, blank(), 0), now);
                continue;
            }
            _ => {
                outcomes.insert(press_and_check(
                    &mut scene,
                    random.choice(Button::ALL).unwrap(),
                    now,
                ));
                continue;
            }
        };
        let _ = scene.change_layer(0, &name, change, now);
    }
    assert_eq!(outcomes.len(), 5, "{outcomes:?}");
}

fn press_and_check(scene: &mut Scene, button: Button, now: Duration) -> &'static str {
    let is_filled = |screen: &&String| {
        scene
            .layers()
            .any(|layer| layer.visible && layer.screen == **screen)
    };
    let mut round: Vec<String> = scene.screens().iter().filter(is_filled).cloned().collect();
    let current = scene.current_screen().to_owned();
    let queued = scene.notifications().len();
    let forwards = matches!(button, Button::Down | Button::Right);
    round.sort_by_key(|screen| (*screen <= current, screen.clone()));
    round.retain(|screen| *screen != current);
    let neighbour = if forwards {
        round.first()
    } else {
        round.last()
    }
    .unwrap_or(&current)
    .clone();

    let layer_that_takes = expected_taker(scene);
    let (outcome, expected) = match button.short() {
        _ if scene.backlight(now) == 0 => ("woke", (None, current, queued)),
        _ if layer_that_takes.is_some() => ("taken", (layer_that_takes, current, queued)),
        Button::Enter | Button::Back if queued > 0 => ("dismissed", (None, current, queued - 1)),
        Button::Enter | Button::Back => ("nothing", (None, current, 0)),
        _ => ("stepped", (None, neighbour, queued)),
    };
    let layer = scene.press(button, now);
    assert_eq!(
        (
            layer,
            scene.current_screen().to_owned(),
            scene.notifications().len()
        ),
        expected,
        "{outcome}"
    );
    assert_eq!(scene.backlight(now), 100);
    outcome
}
