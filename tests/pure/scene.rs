use std::collections::{BTreeSet, VecDeque};
use std::time::Duration;

use fastrand::Rng;
use ks0108d::buttons::Button;
use ks0108d::draw::{Command, notice_pages};
use ks0108d::raster::{Bitmap, Rect};
use ks0108d::request::{Entry, Reason};
use ks0108d::scene::{Change, Notice, SavedScene, Scene, Settings, Stage, View};

use crate::support::random::noise;
use crate::support::{assert_says, blank};
use crate::{at, boxed, fonts, paint, text};

const START: Duration = Duration::ZERO;
const LONG: &str = "A title that is far too long";

fn seconds(count: u64) -> Duration {
    Duration::from_secs(count)
}

fn stage() -> Stage {
    Stage {
        width: 128,
        height: 64,
        screen_interval: Some(seconds(10)),
        brightness: 100,
        idle_timeout: None,
    }
}

fn scene() -> Scene {
    Scene::new(stage(), None, START)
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

fn notice(sender: Option<u32>, picture: Bitmap, seconds: u32) -> Notice {
    Notice {
        sender,
        pages: vec![picture],
        seconds,
        ..Notice::default()
    }
}

/// The scene as the manual describes it, one second and one dot at a time.
#[derive(Default)]
struct Model {
    root: Bitmap,
    layers: Vec<ModelLayer>,
    screen: String,
    screen_age: u32,
    notices: VecDeque<(Bitmap, u32)>,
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
        if let Some((_, left)) = self.notices.front_mut() {
            *left -= 1;
        }
        self.notices.retain(|(_, left)| *left > 0);
    }

    fn dot(&self, x: i64, y: i64) -> bool {
        let inside = |dots: &Bitmap, x: i64, y: i64| {
            (0..dots.width()).contains(&x) && (0..dots.height()).contains(&y)
        };
        if let Some((dots, _)) = self
            .notices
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
        0 => Change::X(number),
        1 => Change::Y(number),
        2 => Change::Z(number as i32 % 3),
        3 => Change::Visible(flag),
        4 => Change::Transparent(flag),
        5 => Change::Timeout(random.u32(..15)),
        6 => Change::Bind(":1.7".into()),
        _ => Change::Screen(random.choice(["", "a", "b", "c"]).unwrap().into()),
    };
    scene
        .change_layer(layer.owner, &layer.name, change.clone(), now)
        .unwrap();
    match change {
        Change::X(x) => layer.place.0 = x,
        Change::Y(y) => layer.place.1 = y,
        Change::Z(z) => layer.place.2 = z,
        Change::Visible(visible) => layer.hidden = !visible,
        Change::Transparent(transparent) => layer.transparent = transparent,
        Change::Timeout(timeout) => (layer.timeout, layer.idle) = (timeout, 0),
        Change::Bind(_) => layer.bound = true,
        Change::Screen(screen) => layer.screen = screen,
        Change::TakeButtons(_) => {}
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
                (13, _) if model.notices.len() < 3 => {
                    let dots = noise(&mut random, 20, 10);
                    let span = random.u32(1..4);
                    scene.notify(notice(None, dots.clone(), span), now).unwrap();
                    model.notices.push_back((dots, span));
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

#[test]
fn a_still_scene_asks_for_no_wake_up() {
    let mut scene = scene();
    for name in ["a", "b"] {
        scene
            .create_layer(1, name, Rect::new(0, 0, 9, 9), 0, START)
            .unwrap();
        assert_eq!(scene.next_change(START), None);
        scene
            .change_layer(1, name, Change::Screen(name.into()), START)
            .unwrap();
    }
    assert_eq!(scene.next_change(START), Some(seconds(10)));
    scene.switch(
        Settings {
            screens_paused: true,
            ..scene.settings()
        },
        START,
    );
    scene.notify(notice(None, blank(), 0), START).unwrap();
    scene
        .draw(&marquee("fits", 0), &mut fonts(), START)
        .unwrap();
    assert_eq!(scene.next_change(START), None);
    scene.switch(
        Settings {
            screens_paused: false,
            ..scene.settings()
        },
        seconds(99),
    );
    assert_eq!(scene.next_change(seconds(99)), Some(seconds(109)));
}

#[test]
fn a_marquee_rests_then_steps_three_times_a_second_and_comes_round() {
    let mut scene = scene();
    scene.draw(&marquee(LONG, 0), &mut fonts(), START).unwrap();
    let mut now = START;
    let mut seen = Vec::new();
    for _ in 0..=34 {
        seen.push(scene.compose());
        now = scene.next_change(now).unwrap();
        scene.advance(now);
        scene.draw(&marquee(LONG, 0), &mut fonts(), now).unwrap();
    }
    assert_eq!(now.as_millis(), 35_000 / 3);
    for (step, from) in [(0, 0), (3, 0), (4, 1), (10, 7), (34, 0)] {
        assert_eq!(
            seen[step],
            paint(&[text(0, 0, &LONG[from..from + 10])]),
            "step {step}"
        );
    }
}

#[test]
fn a_marquee_stops_only_when_it_is_drawn_over() {
    let goes_on = |entry: Entry| {
        let mut scene = scene();
        scene.draw(&marquee(LONG, 8), &mut fonts(), START).unwrap();
        scene.draw(&commands(entry), &mut fonts(), START).unwrap();
        scene.next_change(START).is_some()
    };
    assert!(goes_on(boxed("rect", -1, 7, 62, 10)) && goes_on(text(0, 16, "below")));
    assert!(
        !goes_on(at("pixel", 59, 15).with("ink", "off"))
            && !goes_on(Entry::new("clear"))
            && !goes_on(text(0, 8, "short").with("marquee", true))
    );
}

#[test]
fn a_hidden_marquee_costs_nothing() {
    let hiders: [fn(&mut Scene); 5] = [
        |scene| {
            scene
                .change_layer(1, "song", Change::Visible(false), START)
                .unwrap()
        },
        |scene| {
            scene
                .change_layer(1, "song", Change::X(128), START)
                .unwrap()
        },
        |scene| {
            scene
                .create_layer(2, "cover", Rect::new(0, 0, 60, 8), 1, START)
                .unwrap()
        },
        |scene| {
            scene.switch(
                Settings {
                    power: false,
                    ..scene.settings()
                },
                START,
            )
        },
        |scene| scene.remove_layer(1, "song", START).unwrap(),
    ];
    for hide in hiders {
        let mut scene = scene();
        scene
            .create_layer(1, "song", Rect::new(0, 0, 128, 8), 0, START)
            .unwrap();
        scene
            .draw_on_layer(1, "song", &marquee(LONG, 0), &mut fonts(), START)
            .unwrap();
        assert!(scene.next_change(START).is_some());
        hide(&mut scene);
        assert_eq!(scene.next_change(START), None);
    }
}

#[test]
fn the_backlight_times_out_and_a_notification_wakes_it() {
    let mut scene = Scene::new(
        Stage {
            idle_timeout: Some(seconds(30)),
            brightness: 70,
            ..stage()
        },
        None,
        START,
    );
    assert_eq!(
        (scene.backlight(seconds(29)), scene.next_change(START)),
        (70, Some(seconds(30)))
    );
    assert_eq!(
        (scene.backlight(seconds(30)), scene.next_change(seconds(30))),
        (0, None)
    );
    scene
        .notify(notice(None, blank(), 60), seconds(100))
        .unwrap();
    assert_eq!(scene.backlight(seconds(159)), 70);
    scene.advance(seconds(160));
    assert_eq!(
        [189, 190].map(|time| scene.backlight(seconds(time))),
        [70, 0]
    );
}

#[test]
fn one_user_at_a_limit_leaves_room_for_the_others() {
    let mut scene = scene();
    let area = Rect::new(0, 0, 64, 64);
    for user in 1..=4 {
        (0..64).for_each(|number| {
            scene
                .create_layer(user, &format!("{user}.{number}"), area, 0, START)
                .unwrap()
        });
        assert_says(
            scene
                .create_layer(user, "more", area, 0, START)
                .unwrap_err()
                .message,
            &["your layers", "64"],
        );
        (0..16).for_each(|_| scene.notify(notice(Some(user), blank(), 1), START).unwrap());
        assert_says(
            scene
                .notify(notice(Some(user), blank(), 1), START)
                .unwrap_err()
                .message,
            &["your notifications", "16"],
        );
    }
    assert_says(
        scene
            .create_layer(5, "more", area, 0, START)
            .unwrap_err()
            .message,
        &["all layers", "256"],
    );
    assert_says(
        scene
            .notify(notice(Some(5), blank(), 1), START)
            .unwrap_err()
            .message,
        &["all notifications", "64"],
    );
    let mut add_marquee = |layer: i32, row: i32| {
        scene.draw_on_layer(
            1,
            &format!("1.{layer}"),
            &marquee(LONG, 8 * row),
            &mut fonts(),
            START,
        )
    };
    (0..32).for_each(|number| add_marquee(number / 8, number % 8).unwrap());
    assert_eq!(
        add_marquee(4, 0).unwrap_err().1.reason,
        Reason::LimitExceeded
    );
}

#[test]
fn a_damaged_state_is_refused_and_never_panics() {
    let whole = include_bytes!("../data/state-v1.json");
    let mut random = Rng::with_seed(0);
    let mut restored = 0;
    let numbers: Vec<usize> = (1..whole.len())
        .filter(|&index| whole[index - 1] == b':' && whole[index].is_ascii_digit())
        .collect();
    for _ in 0..1500 {
        let mut bytes = whole.to_vec();
        let place = *random.choice(&numbers).unwrap();
        bytes.splice(
            place..=place,
            random
                .choice(["0", "1", "-1", "65535", "429496729", "999"])
                .unwrap()
                .bytes(),
        );
        if let Ok(mut scene) =
            SavedScene::from_json(&bytes).and_then(|saved| saved.restore(stage(), None, START))
        {
            scene
                .draw(
                    &commands(Entry::new("print").with("text", "a\tb\nc")),
                    &mut fonts(),
                    seconds(5),
                )
                .unwrap();
            scene.advance(seconds(9));
            restored += usize::from(scene.compose().width() == 128);
        }
    }
    assert!((100..1400).contains(&restored), "{restored}");
}

#[test]
fn a_view_does_nothing_unless_something_changed_and_misses_no_change() {
    let mut random = Rng::with_seed(0);
    let stage = Stage {
        idle_timeout: Some(seconds(3)),
        ..stage()
    };
    let mut scenes = [(); 2].map(|()| Scene::new(stage.clone(), None, START));
    let mut view = View::default();
    let mut seen = None;
    let mut now = START;
    let mut idle_rounds = 0;
    let look = |scene: &Scene, now| {
        let queue = (
            scene.notifications().len(),
            scene.current_screen().to_owned(),
        );
        (
            scene.compose(),
            scene.backlight(now),
            scene.layers().count(),
            queue,
        )
    };
    for _ in 0..5000 {
        now += Duration::from_millis(random.u64(..150));
        let (action, choice) = (random.u8(..120), random.u8(..3));
        let name = choice.to_string();
        for scene in &mut scenes {
            let _ = match action {
                0 => {
                    scene.create_layer(0, &name, Rect::new(0, 9 * i64::from(choice), 99, 9), 0, now)
                }
                1 => scene.change_layer(0, &name, Change::Screen(name.clone()), now),
                2 => scene.change_layer(0, &name, Change::Timeout(20), now),
                3 => scene
                    .draw_on_layer(0, &name, &marquee(LONG, 0), &mut fonts(), now)
                    .map_err(|(_, error)| error),
                4 => scene.notify(
                    notice(None, noise(&mut Rng::with_seed(0), 9, 9), choice.into()),
                    now,
                ),
                5 => {
                    scene.dismiss(false, now);
                    Ok(())
                }
                6 => {
                    scene.step_screen(true, now);
                    Ok(())
                }
                _ => Ok(()),
            };
        }
        let [viewed, eager] = &mut scenes;
        if view.follow(viewed, now) {
            seen = Some(look(viewed, now));
        } else {
            idle_rounds += 1;
        }
        assert!(!view.follow(viewed, now));
        eager.advance(now);
        assert_eq!(seen, Some(look(eager, now)));
    }
    assert!(idle_rounds > 3000, "{idle_rounds}");
}

#[test]
fn no_notification_that_stays_holds_up_a_later_one_and_the_queue_is_saved_in_order() {
    let mut scene = scene();
    let mut send = |user: u32, name: &str, text: &str, seconds: u32| {
        let notice = Notice {
            name: name.into(),
            text: text.into(),
            ..notice(Some(user), blank(), seconds)
        };
        scene.notify(notice, START).unwrap();
        let texts: Vec<&str> = scene
            .notifications()
            .iter()
            .map(|notice| notice.text.as_str())
            .collect();
        texts.concat()
    };
    assert_eq!(send(1, "leak", "A", 0), "A");
    assert_eq!(send(1, "", "b", 5), "bA");
    assert_eq!(send(1, "", "C", 0), "bCA");
    assert_eq!(send(1, "", "d", 5), "bdCA");
    assert_eq!(send(1, "leak", "E", 0), "bdCE");
    assert_eq!(send(2, "leak", "F", 0), "bdFCE");
    assert_eq!(send(1, "leak", "g", 5), "bdgFC");

    let saved = SavedScene::from_json(&SavedScene::of(&scene).to_json().unwrap()).unwrap();
    let mut restored = saved.restore(stage(), None, START).unwrap();
    restored.reframe_notices(|_| Some(vec![blank()]));
    assert_eq!(restored.notifications(), scene.notifications());
    assert!(!scene.dismiss_named(3, "leak", START) && !scene.dismiss_named(1, "", START));
    scene.advance(seconds(15));
    assert_eq!(
        (
            scene.notifications()[0].text.as_str(),
            scene.next_change(seconds(15))
        ),
        ("F", None)
    );
}

/// The rule of the manual, worked out from what the scene says of itself.
fn expected_taker(scene: &Scene) -> Option<String> {
    let mut layers: Vec<_> = scene.layers().collect();
    layers.sort_by_key(|layer| layer.z);
    let is_on_screen = |screen: &str| screen.is_empty() || screen == scene.current_screen();
    let taker = layers.into_iter().rfind(|layer| {
        layer.buttons_taken_by.is_some()
            && layer.visible
            && is_on_screen(&layer.screen)
            && layer.area.x < 128
    });
    taker
        .filter(|_| scene.notifications().is_empty())
        .map(|layer| layer.name.clone())
}

#[test]
fn each_press_goes_to_exactly_one_of_the_backlight_a_layer_a_notification_and_the_screens() {
    let mut random = Rng::with_seed(0);
    let mut scene = Scene::new(
        Stage {
            idle_timeout: Some(seconds(20)),
            ..stage()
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
            0 => Change::TakeButtons(Some(connection)),
            1 => Change::TakeButtons(None),
            2 => Change::Visible(random.u8(..3) > 0),
            3 | 4 => Change::Screen(random.choice(["", "a", "b", "c"]).unwrap().into()),
            5 => {
                let area = Rect::new(random.choice([0, 127, 128]).unwrap(), 0, 9, 9);
                scene
                    .create_layer(0, &name, area, random.i32(0..2), now)
                    .unwrap();
                continue;
            }
            6 if random.u8(..4) == 0 => {
                scene.forget(&connection, now);
                assert!(!scene.depends_on(&connection));
                continue;
            }
            6 => {
                let _ = scene.notify(notice(None, blank(), 0), now);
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

    let taker = expected_taker(scene);
    let (outcome, expected) = match button {
        _ if scene.backlight(now) == 0 => ("woke", (None, current, queued)),
        _ if taker.is_some() => ("taken", (taker, current, queued)),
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

#[test]
fn a_screens_marquee_starts_when_it_comes_up_and_holds_it_until_it_has_passed_within_a_limit() {
    for (repeats, stay) in [(0, 10), (2, 21), (20, 60)] {
        let mut scene = scene();
        let title = format!("{}!", LONG.repeat(repeats));
        for name in ["a", "b"] {
            scene
                .create_layer(0, name, blank().bounds(), 0, START)
                .unwrap();
            scene
                .change_layer(0, name, Change::Screen(name.into()), START)
                .unwrap();
        }
        scene
            .draw_on_layer(0, "b", &marquee(&title, 0), &mut fonts(), START)
            .unwrap();
        let mut seen = Vec::new();
        let changes = screen_changes(&mut scene, seconds(10 + stay), |scene| {
            seen.extend((scene.current_screen() == "b").then(|| scene.compose()));
        });
        assert_eq!(
            changes
                .iter()
                .map(Duration::as_secs_f32)
                .map(f32::round)
                .collect::<Vec<_>>(),
            [10.0, 10.0 + stay as f32]
        );
        assert_eq!(seen[0], paint(&[text(0, 0, &title[..title.len().min(10)])]));
        let has_shown_its_end = seen.contains(&paint(&[text(
            0,
            0,
            &title[title.len().saturating_sub(10)..],
        )]));
        assert_eq!(has_shown_its_end, stay < 60);
    }
}

#[test]
fn a_long_notification_turns_pages_and_stays_until_all_have_shown() {
    let words: Vec<String> = (0..50).map(|number| format!("word{number:02}")).collect();
    let pages = notice_pages(&mut fonts(), &words.join(" "), 128, 64).unwrap();
    assert_eq!(pages.len(), 5);
    for (page, words) in pages.iter().zip(words.chunks(12)) {
        let alone = notice_pages(&mut fonts(), &words.join(" "), 128, 64).unwrap();
        let inside = page.bounds().inset(7);
        assert_eq!((alone.len(), alone[0].crop(inside)), (1, page.crop(inside)));
    }
    for (text, count) in [
        ("x".repeat(4096), 12),
        ("\n".repeat(4096), 1),
        ("中".repeat(50), 2),
        (String::new(), 1),
    ] {
        assert_eq!(
            notice_pages(&mut fonts(), &text, 128, 64).unwrap().len(),
            count,
            "{text}"
        );
    }

    let mut scene = scene();
    scene
        .notify(
            Notice {
                pages: pages.clone(),
                seconds: 2,
                ..Notice::default()
            },
            START,
        )
        .unwrap();
    let mut shown = vec![scene.compose()];
    screen_changes(&mut scene, seconds(999), |scene| {
        shown.push(scene.compose())
    });
    let centred = |page: &Bitmap| page.crop(blank().bounds().moved(0, (page.height() - 64) / 2));
    assert_eq!(
        shown,
        pages
            .iter()
            .map(centred)
            .chain([blank()])
            .collect::<Vec<_>>()
    );
}

#[test]
fn a_repeated_notification_turns_its_pages_and_lets_the_next_one_up() {
    let mut random = Rng::with_seed(0);
    let pages = vec![noise(&mut random, 40, 20), noise(&mut random, 40, 20)];
    let alarm = Notice {
        name: "alarm".into(),
        pages,
        seconds: 8,
        ..Notice::default()
    };
    let mut scene = scene();
    let repeat_at = |scene: &mut Scene, second: u64| {
        scene.advance(START + seconds(second));
        scene
            .notify(alarm.clone(), START + seconds(second))
            .unwrap();
        scene.advance(START + seconds(second));
        (scene.notifications()[0].name.clone(), scene.compose())
    };
    let (_, first_page) = repeat_at(&mut scene, 0);
    scene.notify(notice(None, blank(), 5), START).unwrap();
    assert_eq!(repeat_at(&mut scene, 3).1, first_page);
    assert_ne!(repeat_at(&mut scene, 6).1, first_page);
    assert_eq!(repeat_at(&mut scene, 9).0, "alarm");
    assert_eq!(repeat_at(&mut scene, 12).0, "");
    assert_eq!(repeat_at(&mut scene, 18).0, "alarm");
}

#[test]
fn an_empty_screen_that_was_asked_for_stays_while_other_layers_come_and_go() {
    let mut scene = scene();
    let change =
        |scene: &mut Scene, name, change| scene.change_layer(1, name, change, START).unwrap();
    for name in ["empty", "filled", "other"] {
        scene
            .create_layer(1, name, Rect::new(0, 0, 8, 8), 0, START)
            .unwrap();
        change(&mut scene, name, Change::Screen(name.into()));
    }
    change(&mut scene, "empty", Change::Visible(false));
    scene.show_screen("empty", START).unwrap();
    scene.remove_layer(1, "other", START).unwrap();
    assert_eq!(scene.current_screen(), "empty");

    change(&mut scene, "empty", Change::Visible(true));
    change(&mut scene, "empty", Change::Visible(false));
    assert_eq!(scene.current_screen(), "filled");
}
