//! When marquees move, and how long they hold a screen.

use std::time::Duration;

use crate::raster::Rect;
use crate::request::Entry;
use crate::scene::{LayerChange, Scene, SettingValue};

use super::{LONG, START, commands, marquee, scene, screen_changes, seconds};
use crate::support::blank;
use crate::support::entries::{at, boxed, fonts, paint, text};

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
                .change_layer(1, "song", LayerChange::Visible(false), START)
                .unwrap()
        },
        |scene| {
            scene
                .change_layer(1, "song", LayerChange::X(128), START)
                .unwrap()
        },
        |scene| {
            scene
                .create_layer(2, "cover", Rect::new(0, 0, 60, 8), 1, START)
                .unwrap()
        },
        |scene| scene.adjust(SettingValue::Power(false), START),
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
fn a_screens_marquee_starts_when_it_comes_up_and_holds_it_until_it_has_passed_within_a_limit() {
    for (repeats, stay) in [(0, 10), (2, 21), (20, 60)] {
        let mut scene = scene();
        let title = format!("{}!", LONG.repeat(repeats));
        for name in ["a", "b"] {
            scene
                .create_layer(0, name, blank().bounds(), 0, START)
                .unwrap();
            scene
                .change_layer(0, name, LayerChange::Screen(name.into()), START)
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
