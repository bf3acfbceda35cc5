//! The composed picture, against a naive model.

use std::collections::{BTreeSet, VecDeque};
use std::time::Duration;

use crate::raster::{Bitmap, Rect};
use crate::scene::{LayerChange, Scene};
use fastrand::Rng;

use super::{START, filled_with, notification, scene, seconds};
use crate::support::entries::fonts;
use crate::support::random::noise;

/// The scene as the manual describes it, one second and one dot at a time.
#[derive(Default)]
struct Model {
    root: Bitmap,
    layers: Vec<ModelLayer>,
    screen: String,
    screen_age: u32,
    notifications: VecDeque<(Bitmap, u32)>,
}

#[derive(Default)]
struct ModelLayer {
    name: String,
    owner: u32,
    place: (i64, i64, i32),
    dots: Bitmap,
    hidden: bool,
    transparent: bool,
    screen: String,
    timeout: u32,
    idle: u32,
    bound: bool,
}

impl Model {
    fn screens(&self) -> BTreeSet<String> {
        self.layers
            .iter()
            .map(|layer| layer.screen.clone())
            .filter(|screen| !screen.is_empty())
            .collect()
    }

    fn filled_screens(&self) -> BTreeSet<String> {
        let shown = self.layers.iter().filter(|layer| !layer.hidden);
        let screens = shown.map(|layer| layer.screen.clone());
        screens.filter(|screen| !screen.is_empty()).collect()
    }

    fn next_screen(&mut self) {
        let after = |screens: BTreeSet<String>| {
            screens
                .iter()
                .find(|name| **name > self.screen)
                .or(screens.first())
                .cloned()
        };
        let staying = self.screens().take(&self.screen);
        let next = after(self.filled_screens())
            .or(staying)
            .or(after(self.screens()));
        self.screen = next.unwrap_or_default();
        self.screen_age = 0;
    }

    fn tidy(&mut self) {
        let filled = self.filled_screens();
        if !filled.contains(&self.screen) {
            self.next_screen();
        } else if filled.len() == 1 {
            self.screen_age = 0;
        }
    }

    fn tick(&mut self) {
        self.layers.iter_mut().for_each(|layer| layer.idle += 1);
        self.layers
            .retain(|layer| layer.timeout == 0 || layer.idle < layer.timeout);
        self.screen_age += 1;
        self.tidy();
        if self.screen_age == 10 {
            self.next_screen();
        }
        if let Some((_, left)) = self.notifications.front_mut() {
            *left -= 1;
        }
        self.notifications.retain(|(_, left)| *left > 0);
    }

    fn dot(&self, x: i64, y: i64) -> bool {
        let inside = |dots: &Bitmap, x: i64, y: i64| {
            (0..dots.width()).contains(&x) && (0..dots.height()).contains(&y)
        };
        if let Some((dots, _)) = self
            .notifications
            .front()
            .filter(|(dots, _)| inside(dots, x - 54, y - 27))
        {
            return dots.get(x - 54, y - 27);
        }
        let dot_of = |layer: &ModelLayer| layer.dots.get(x - layer.place.0, y - layer.place.1);
        let shown = self.layers.iter().filter(|layer| {
            !layer.hidden && (layer.screen.is_empty() || layer.screen == self.screen)
        });
        let covering = shown.filter(|layer| {
            inside(&layer.dots, x - layer.place.0, y - layer.place.1)
                && (!layer.transparent || dot_of(layer))
        });
        covering
            .max_by_key(|layer| layer.place.2)
            .map_or(self.root.get(x, y), dot_of)
    }
}

fn change_both(scene: &mut Scene, layer: &mut ModelLayer, random: &mut Rng, now: Duration) {
    let number = random.i64(-30..100);
    let flag = random.bool();
    let change = match random.u8(..9) {
        0 => LayerChange::X(number),
        1 => LayerChange::Y(number),
        2 => LayerChange::Z(number as i32 % 3),
        3 => LayerChange::Visible(flag),
        4 => LayerChange::Transparent(flag),
        5 => LayerChange::Timeout(random.u32(..15)),
        6 => LayerChange::Bind(":1.7".into()),
        _ => LayerChange::Screen(random.choice(["", "a", "b", "c"]).unwrap().into()),
    };
    scene
        .change_layer(layer.owner, &layer.name, change.clone(), now)
        .unwrap();
    match change {
        LayerChange::X(x) => layer.place.0 = x,
        LayerChange::Y(y) => layer.place.1 = y,
        LayerChange::Z(z) => layer.place.2 = z,
        LayerChange::Visible(visible) => layer.hidden = !visible,
        LayerChange::Transparent(transparent) => layer.transparent = transparent,
        LayerChange::Timeout(timeout) => (layer.timeout, layer.idle) = (timeout, 0),
        LayerChange::Bind(_) => layer.bound = true,
        LayerChange::Screen(screen) => layer.screen = screen,
        other => unreachable!("{other:?} is never drawn by lot"),
    }
}

#[test]
fn the_composed_picture_matches_a_naive_model() {
    for seed in 0..12 {
        let mut random = Rng::with_seed(seed);
        let mut fonts = fonts();
        let mut scene = scene();
        let mut model = Model::default();
        let mut now = START;
        for step in 0..300 {
            let name = format!("layer {}", random.u8(..6));
            let user = random.u32(..3);
            let index = model.layers.iter().position(|layer| layer.name == name);
            match (random.u8(..20), index) {
                (0..8, None) => {
                    let area = Rect::new(
                        random.i64(-20..100),
                        random.i64(-20..50),
                        random.i64(1..90),
                        random.i64(1..90),
                    );
                    let z = random.i32(-1..2);
                    let dots = noise(&mut random, area.width, area.height);
                    scene.create_layer(user, &name, area, z, now).unwrap();
                    scene
                        .draw_on_layer(user, &name, &filled_with(&dots), &mut fonts, now)
                        .unwrap();
                    model.layers.push(ModelLayer {
                        name,
                        owner: user,
                        place: (area.x, area.y, z),
                        dots,
                        ..ModelLayer::default()
                    });
                }
                (0..8, Some(index)) => {
                    change_both(&mut scene, &mut model.layers[index], &mut random, now)
                }
                (8..11, Some(index)) => {
                    let layer = &mut model.layers[index];
                    let dots = noise(&mut random, layer.dots.width(), layer.dots.height());
                    let is_allowed = user == 0 || user == layer.owner;
                    assert_eq!(
                        scene
                            .draw_on_layer(user, &name, &filled_with(&dots), &mut fonts, now)
                            .is_ok(),
                        is_allowed
                    );
                    if is_allowed {
                        layer.dots = dots;
                        layer.idle = 0;
                    }
                }
                (11, Some(index)) => scene
                    .remove_layer(0, &model.layers.remove(index).name, now)
                    .unwrap(),
                (12, _) => {
                    model.root = noise(&mut random, 128, 64);
                    scene
                        .draw(&filled_with(&model.root), &mut fonts, now)
                        .unwrap();
                }
                (13, _) if model.notifications.len() < 3 => {
                    let dots = noise(&mut random, 20, 10);
                    let span = random.u32(1..4);
                    scene
                        .notify(notification(None, dots.clone(), span), now)
                        .unwrap();
                    model.notifications.push_back((dots, span));
                }
                (14, None) => {
                    scene.forget(":1.7", now);
                    model.layers.retain(|layer| !layer.bound);
                }
                (15, _) => {
                    scene.step_screen(true, now);
                    model.next_screen();
                }
                _ => {
                    // The scene is woken only when it asks to be, as in the daemon.
                    let end = now + seconds(random.u64(1..7));
                    (now.as_secs()..end.as_secs()).for_each(|_| model.tick());
                    while let Some(due) = scene.next_change(now).filter(|&due| due <= end) {
                        now = due;
                        scene.advance(now);
                    }
                    now = end;
                }
            }
            model.tidy();
            assert_eq!(
                scene.current_screen(),
                model.screen,
                "seed {seed}, step {step}"
            );
            assert_eq!(
                scene.compose(),
                Bitmap::from_fn(128, 64, |x, y| model.dot(x, y)),
                "seed {seed}, step {step}"
            );
        }
    }
}
