//! Wake-ups, limits, saved state and views.

use std::time::Duration;

use crate::raster::Rect;
use crate::request::{Entry, Reason};
use crate::scene::{ChangeTracker, LayerChange, SavedScene, Scene, SceneConfig};
use fastrand::Rng;

use super::{LONG, START, commands, config, marquee, notification, scene, seconds};
use crate::support::entries::fonts;
use crate::support::random::noise;
use crate::support::{assert_says, blank};

#[test]
fn a_still_scene_asks_for_no_wake_up() {
    let mut scene = scene();
    for name in ["a", "b"] {
        scene
            .create_layer(1, name, Rect::new(0, 0, 9, 9), 0, START)
            .unwrap();
        assert_eq!(scene.next_change(START), None);
        scene
            .change_layer(1, name, LayerChange::Screen(name.into()), START)
            .unwrap();
    }
    assert_eq!(scene.next_change(START), Some(seconds(10)));
    scene.pause_screens(true, START);
    scene.notify(notification(None, blank(), 0), START).unwrap();
    scene
        .draw(&marquee("fits", 0), &mut fonts(), START)
        .unwrap();
    assert_eq!(scene.next_change(START), None);
    scene.pause_screens(false, seconds(99));
    assert_eq!(scene.next_change(seconds(99)), Some(seconds(109)));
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
        for _ in 0..16 {
            scene
                .notify(notification(Some(user), blank(), 1), START)
                .unwrap();
        }
        assert_says(
            scene
                .notify(notification(Some(user), blank(), 1), START)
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
            .notify(notification(Some(5), blank(), 1), START)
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
    let whole = include_bytes!("../../../tests/data/state-v1.json");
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
            SavedScene::from_json(&bytes).and_then(|saved| saved.restore(config(), None, START))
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
    let config = SceneConfig {
        idle_timeout: Some(seconds(3)),
        ..config()
    };
    let mut scenes = [(); 2].map(|()| Scene::new(config.clone(), None, START));
    let mut view = ChangeTracker::default();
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
                1 => scene.change_layer(0, &name, LayerChange::Screen(name.clone()), now),
                2 => scene.change_layer(0, &name, LayerChange::Timeout(20), now),
                3 => scene
                    .draw_on_layer(0, &name, &marquee(LONG, 0), &mut fonts(), now)
                    .map_err(|(_, error)| error),
                4 => scene
                    .notify(
                        notification(None, noise(&mut Rng::with_seed(0), 9, 9), choice.into()),
                        now,
                    )
                    .map(drop),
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
fn an_empty_screen_that_was_asked_for_stays_while_other_layers_come_and_go() {
    let mut scene = scene();
    let change =
        |scene: &mut Scene, name, change| scene.change_layer(1, name, change, START).unwrap();
    for name in ["empty", "filled", "other"] {
        scene
            .create_layer(1, name, Rect::new(0, 0, 8, 8), 0, START)
            .unwrap();
        change(&mut scene, name, LayerChange::Screen(name.into()));
    }
    change(&mut scene, "empty", LayerChange::Visible(false));
    scene.show_screen("empty", START).unwrap();
    scene.remove_layer(1, "other", START).unwrap();
    assert_eq!(scene.current_screen(), "empty");

    change(&mut scene, "empty", LayerChange::Visible(true));
    change(&mut scene, "empty", LayerChange::Visible(false));
    assert_eq!(scene.current_screen(), "filled");
}
