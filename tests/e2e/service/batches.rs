//! The calls that look at many entries or texts, and draw nothing.

use ks0108d::request::Entry;

use crate::support::peer::{CANVAS, ROOT, bound, writing};
use crate::support::rig::Rig;
use crate::support::{assert_says, blank};

fn refusals(rig: &Rig, path: &str, entries: &[Entry]) -> Vec<(i32, String, String)> {
    rig.call(path, CANVAS, "CheckDraw", &entries).unwrap()
}

fn marquees(count: i32) -> Vec<Entry> {
    let at = |row: i32| {
        let place = Entry::new("text")
            .with("x", row % 2 * 64)
            .with("y", row / 2 * 8);
        let text = place.with("text", "far too long").with("width", 20);
        text.with("marquee", true)
    };
    (0..count).map(at).collect()
}

#[test]
fn check_draw_lists_what_draw_would_refuse_in_its_own_words() {
    let rig = Rig::new();
    let entries = [
        writing("x").with("font", "nope"),
        writing("fine"),
        Entry::new("pixle"),
    ];
    let found = refusals(&rig, ROOT, &entries);
    let indices: Vec<i32> = found.iter().map(|refusal| refusal.0).collect();
    assert_eq!(indices, [0, 2]);
    for (index, name, message) in found {
        let error = rig.draw(&entries[index as usize..=index as usize]);
        let expected = format!("Error.{name}: Entry 0 (counting from 0): {message}");
        assert_says(error.unwrap_err(), &[&expected]);
    }
    assert_eq!(refusals(&rig, ROOT, &entries[1..2]), []);
    rig.assert_glass(&blank());
}

#[test]
fn check_draw_keeps_to_the_limits() {
    let rig = Rig::new();
    let indices = |path: &str, entries: &[Entry]| -> Vec<i32> {
        let found = refusals(&rig, path, entries);
        found.iter().map(|refusal| refusal.0).collect()
    };
    assert_eq!(indices(ROOT, &vec![Entry::new("clear"); 4097]), [-1]);
    assert_eq!(indices(ROOT, &vec![writing(&"x".repeat(4000)); 5]), [-1]);
    assert_eq!(indices(ROOT, &vec![Entry::new("nope"); 4096]).len(), 256);
    let one_too_many = [
        marquees(9),
        vec![Entry::new("scroll").with("dx", 0).with("dy", 0)],
    ];
    assert_eq!(indices(ROOT, &one_too_many.concat()), [8]);

    for name in ["a", "b", "c", "d"] {
        rig.put_layer(name, bound(), &marquees(8)).unwrap();
    }
    let fifth = rig.put_layer("e", bound(), &[]).unwrap();
    assert_eq!(indices(&fifth, &marquees(1)), [-1]);
}

#[test]
fn many_texts_are_measured_in_one_call() {
    let rig = Rig::new();
    let measure = |texts: &[(&str, &str)]| rig.display::<Vec<(i32, i32)>>("MeasureTexts", &texts);
    assert_eq!(
        measure(&[("abc", ""), ("a\nb", "10x20")]).unwrap(),
        [(18, 8), (10, 40)]
    );
    assert_says(
        measure(&[("a", ""), ("b", "nope")]).unwrap_err(),
        &["NotFound", "Entry 1"],
    );
    let long = "x".repeat(4096);
    for too_much in [vec![("", ""); 1025], vec![(&*long, ""); 5]] {
        assert_says(measure(&too_much).unwrap_err(), &["LimitExceeded"]);
    }
}

#[test]
fn a_sender_can_learn_that_its_notification_would_be_cut() {
    let rig = Rig::new();
    // A page holds six lines.
    let measure = |lines: usize| -> (i32, bool) {
        let text = "line\n".repeat(lines);
        rig.display("MeasureNotification", &text).unwrap()
    };
    assert_eq!(
        [1, 72, 73].map(measure),
        [(1, false), (12, false), (12, true)]
    );
}
