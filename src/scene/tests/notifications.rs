//! The queue of notifications.

use crate::draw::notification_pages;
use crate::raster::Bitmap;
use crate::scene::{Notification, SavedScene, Scene, SceneConfig};
use fastrand::Rng;

use super::{START, config, notification, scene, screen_changes, seconds};
use crate::support::blank;
use crate::support::entries::fonts;
use crate::support::random::noise;

#[test]
fn the_backlight_times_out_and_a_notification_wakes_it() {
    let mut scene = Scene::new(
        SceneConfig {
            idle_timeout: Some(seconds(30)),
            brightness: 70,
            ..config()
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
        .notify(notification(None, blank(), 60), seconds(100))
        .unwrap();
    assert_eq!(scene.backlight(seconds(159)), 70);
    scene.advance(seconds(160));
    assert_eq!(
        [189, 190].map(|time| scene.backlight(seconds(time))),
        [70, 0]
    );
}

#[test]
fn no_notification_that_stays_holds_up_a_later_one_and_the_queue_is_saved_in_order() {
    let mut scene = scene();
    let mut send = |user: u32, name: &str, text: &str, seconds: u32| {
        let notification = Notification {
            name: name.into(),
            text: text.into(),
            ..notification(Some(user), blank(), seconds)
        };
        scene.notify(notification, START).unwrap();
        let texts: Vec<&str> = scene
            .notifications()
            .iter()
            .map(|notification| notification.text.as_str())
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
    let mut restored = saved.restore(config(), None, START).unwrap();
    restored.reframe_notifications(|_| Some(vec![blank()]));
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

#[test]
fn a_long_notification_turns_pages_and_stays_until_all_have_shown() {
    let words: Vec<String> = (0..50).map(|number| format!("word{number:02}")).collect();
    let pages = notification_pages(&mut fonts(), &words.join(" "), 128, 64)
        .unwrap()
        .pages;
    assert_eq!(pages.len(), 5);
    for (page, words) in pages.iter().zip(words.chunks(12)) {
        let alone = notification_pages(&mut fonts(), &words.join(" "), 128, 64)
            .unwrap()
            .pages;
        let inside = page.bounds().inset(7);
        assert_eq!((alone.len(), alone[0].crop(inside)), (1, page.crop(inside)));
    }
    for (text, count) in [
        ("x".repeat(4096), 12),
        ("\n".repeat(4096), 1),
        // Three lines of seven to a page.
        ("中".repeat(50), 3),
        (String::new(), 1),
    ] {
        assert_eq!(
            notification_pages(&mut fonts(), &text, 128, 64)
                .unwrap()
                .pages
                .len(),
            count,
            "{text}"
        );
    }

    let mut scene = scene();
    scene
        .notify(
            Notification {
                pages: pages.clone(),
                seconds: 2,
                ..Notification::default()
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
    let alarm = Notification {
        name: "alarm".into(),
        pages,
        seconds: 8,
        ..Notification::default()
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
    scene.notify(notification(None, blank(), 5), START).unwrap();
    assert_eq!(repeat_at(&mut scene, 3).1, first_page);
    assert_ne!(repeat_at(&mut scene, 6).1, first_page);
    assert_eq!(repeat_at(&mut scene, 9).0, "alarm");
    assert_eq!(repeat_at(&mut scene, 12).0, "");
    assert_eq!(repeat_at(&mut scene, 18).0, "alarm");
}
