//! Where a dashboard's rows, lists and pages end up on the glass.

use ks0108d::raster::{Bitmap, Rect};
use ks0108d::request::Entry;
use rustix::process::Signal;

use super::{Board, await_log, screen};
use crate::paint;
use crate::support::looking::{find_text, has_texts, inked};
use crate::support::peer::{ROOT, method_of};
use crate::support::process::wait_for;
use crate::support::rig::{QUIET, Rig};
use crate::support::{assert_says, map};

pub fn text(x: i64, y: i64, words: &str) -> Entry {
    Entry::new("text")
        .with("x", x)
        .with("y", y)
        .with("text", words)
}

/// Waits until the glass is what `entries` paint.
#[track_caller]
pub fn await_picture(rig: &Rig, entries: &[Entry]) {
    let expected = paint(entries);
    rig.await_glass(&format!("{expected:?}"), |glass| *glass == expected);
}

fn place(glass: &Bitmap, words: &str) -> Rect {
    find_text(glass, words, "6x8").unwrap_or_else(|| panic!("{words:?} is not on {glass:?}"))
}

#[test]
fn rows_stack_from_the_top_and_a_hidden_one_takes_no_room() {
    let rig = Rig::new();
    let rows = "['Left', 'Right'], { text = 'Maybe', when = 'data.is_on' }, 'Last'";
    let board = Board::start(&rig, &screen("main", rows));
    board.give(r#"{"is_on": true}"#);
    let [left, right] = [text(0, 0, "Left"), text(98, 0, "Right")];
    await_picture(
        &rig,
        &[
            left.clone(),
            right.clone(),
            text(0, 8, "Maybe"),
            text(0, 16, "Last"),
        ],
    );
    board.give(r#"{"is_on": false}"#);
    await_picture(&rig, &[left, right, text(0, 8, "Last")]);
}

#[test]
fn bars_line_up_and_stay_put_while_their_numbers_change_width() {
    let rig = Rig::new();
    let rows = "['CPU', { op = 'bar', value = 100 }, '{{ data.n }}%'],
                ['Memory', { op = 'bar', value = 100 }, '5%']";
    let board = Board::start(&rig, &screen("main", rows));
    board.give(r#"{"n": 7}"#);
    let between_the_texts = |glass: &Bitmap, y| inked(glass, Rect::new(37, y, 66, 8));
    let before = rig.await_texts(&["7%"]);
    let bar = between_the_texts(&before, 0);
    assert!(bar.width > 50, "{before:?}");
    assert_eq!(between_the_texts(&before, 8), bar.moved(0, 8));
    board.give(r#"{"n": 100}"#);
    assert_eq!(between_the_texts(&rig.await_texts(&["100%"]), 0), bar);
}

#[test]
fn the_longest_text_is_cut_or_scrolls_and_never_covers_its_neighbour() {
    let rig = Rig::new();
    let long = "A title that is much too long for its row";
    let rows = format!("['{long}', '12:34'], [{{ text = '{long}', marquee = true }}, '56:07']");
    let _board = Board::start(&rig, &screen("main", &rows));
    let first = rig.await_texts(&["A title that", "…", "12:34", "56:07"]);
    let moved = rig.await_glass("the marquee", |glass| *glass != first);
    for still in [Rect::new(0, 0, 128, 8), Rect::new(96, 8, 32, 8)] {
        assert_eq!(moved.crop(still), first.crop(still));
    }
}

#[test]
fn the_same_rows_fill_an_upright_panel() {
    let rig = Rig::with(&map("rotation = 90", "", QUIET), &[]);
    let rows = "['Up', '9'], { op = 'graph', values = [1, 1], max = 1, min = 0, style = 'columns' }, 'End'";
    let _board = Board::start(&rig, &screen("main", rows));
    let picture = rig.await_snapshot("the last row", |picture| {
        find_text(picture, "End", "6x8").is_some()
    });
    assert_eq!(
        (place(&picture, "9").x, place(&picture, "End").y),
        (58, 120)
    );
    assert!(
        inked(&picture, Rect::new(0, 8, 64, 112)).height > 108,
        "{picture:?}"
    );
}

#[test]
fn a_list_has_columns_and_says_when_it_is_empty_or_unknown() {
    let rig = Rig::new();
    let rows = "{ each = 'data.trains', when = 'item.at > 0', empty = 'No trains', row = [
                '{{ item.line }}', '{{ item.to }}', '{{ item.at }}'] }";
    let trains = r#"{"trains": [{"line": "S1", "to": "Airport", "at": 3},
        {"line": "U2", "to": "Gone", "at": 0}, {"line": "RE70", "to": "Zoo", "at": 12}]}"#;
    let board = Board::start(&rig, &screen("main", rows));
    board.give(&trains.replace('\n', ""));
    let first = [text(0, 0, "S1"), text(28, 0, "Airport"), text(122, 0, "3")];
    let second = [text(0, 8, "RE70"), text(28, 8, "Zoo"), text(116, 8, "12")];
    await_picture(&rig, &[first, second].concat());
    board.give(r#"{"trains": []}"#);
    await_picture(&rig, &[text(0, 0, "No trains")]);
    board.give(r#"{"trains": null}"#);
    await_picture(&rig, &[text(0, 0, "--")]);
}

#[test]
fn a_screen_stays_until_each_page_of_its_list_has_shown() {
    let rig = Rig::new();
    let screens = "[[screen]]\nname = 'list'\nseconds = 1
        rows = ['Heading', { each = 'range(10)', row = ['Item {{ item }}'] }]
        [[screen]]\nname = 'next'\nseconds = 600\nrows = ['Next']";
    let _board = Board::start(&rig, screens);
    let comes_in_this_turn = |page: &[&str]| {
        let glass = rig.await_glass(&format!("{page:?}"), |glass| {
            has_texts(glass, page) || has_texts(glass, &["Next"])
        });
        has_texts(&glass, page)
    };
    let start_another_turn = || {
        rig.await_texts(&["Next"]);
        rig.set(ROOT, "CurrentScreen", "list").unwrap();
    };
    // A page shows for only a few seconds, which a busy machine may miss.
    wait_for("both pages in one turn", || {
        let has_both = comes_in_this_turn(&["Heading", "Item 0", "Item 6"])
            && comes_in_this_turn(&["Heading", "Item 7", "Item 9"]);
        start_another_turn();
        has_both
    });
    wait_for("the first page again", || {
        let has_come = comes_in_this_turn(&["Item 0"]);
        if !has_come {
            start_another_turn();
        }
        has_come
    });
}

#[test]
fn a_widget_with_a_position_draws_as_draw_does_and_takes_no_room() {
    let rig = Rig::new();
    let rows = "{ op = 'circle', x = 100, y = 40, radius = 20, thickness = 3 }, 'First',
                { x = 3, y = 50, text = 'Here', font = '6x13', ink = 'off' }";
    let _board = Board::start(&rig, &screen("main", rows));
    let circle = Entry::new("circle")
        .with("x", 100)
        .with("y", 40)
        .with("radius", 20);
    let here = text(3, 50, "Here").with("font", "6x13").with("ink", "off");
    await_picture(
        &rig,
        &[circle.with("thickness", 3), text(0, 0, "First"), here],
    );
}

#[test]
fn a_widget_that_draw_would_refuse_is_logged_once_and_the_rest_goes_on() {
    let rig = Rig::new();
    let rows = "{ text = 'Hello', font = '{{ data.font }}' }, '{{ data.n }}'";
    let board = Board::start(&rig, &screen("main", rows));
    board.give(r#"{"font": "6x9", "n": 1}"#);
    await_picture(&rig, &[text(0, 0, "--"), text(0, 8, "1")]);
    board.give(r#"{"font": "6x9", "n": 2}"#);
    await_picture(&rig, &[text(0, 0, "--"), text(0, 8, "2")]);
    board.give(r#"{"font": "6x8", "n": 3}"#);
    await_picture(&rig, &[text(0, 0, "Hello"), text(0, 8, "3")]);
    let errors = rig.sandbox.read("errors");
    assert_says(&errors, &["font", "6x9"]);
    assert_eq!(errors.matches("\"6x9\"").count(), 1, "{errors}");
}

#[test]
fn more_marquees_than_the_daemon_allows_stand_still() {
    let rig = Rig::new();
    let row = |screen| {
        format!("{{ text = 'Screen {screen} has a text that is too long', marquee = true }},")
    };
    let screens =
        (1..=5).map(|n| format!("[[screen]]\nname = 's{n}'\nrows = [{}]\n", row(n).repeat(8)));
    let _board = Board::start(&rig, &screens.collect::<String>());
    wait_for("the last screen", || {
        rig.set(ROOT, "CurrentScreen", "s5").is_ok()
    });
    rig.await_texts(&["Screen 5 has", "…"]);
    await_log(&rig, "marquees");
}

#[test]
fn changing_readings_need_no_measuring_and_a_new_daemon_gets_the_same_picture() {
    let mut rig = Rig::new();
    let rows = "['Now', { op = 'bar', value = '{{ data.n }}' }, '{{ data.n }}°C']";
    let board = Board::start(&rig, &screen("main", rows));
    board.give(r#"{"n": 1}"#);
    rig.await_texts(&["1°C"]);
    let watcher = rig.another_peer();
    let calls = watcher.watch_calls();
    for number in ["23", "-4.5", "67"] {
        board.give(&format!("{{\"n\": {number}}}"));
        rig.await_texts(&[&format!("{number}°C")]);
    }
    rig.counter("frames");
    let methods = calls.map(|call| method_of(&call));
    let methods = methods.take_while(|method| method != "Statistics");
    let looking = ["Sync", "Glass"];
    let others: Vec<String> = methods
        .filter(|method| !looking.contains(&method.as_str()))
        .collect();
    assert_eq!(others, ["Draw"; 3]);

    let before = rig.glass();
    rig.restart_daemon(Signal::KILL);
    rig.await_glass("the same picture", |glass| *glass == before);
}

#[test]
fn a_screen_is_laid_out_again_when_its_layer_is_resized() {
    let rig = Rig::new();
    let _board = Board::start(&rig, &screen("main", "['Left', 'Right']"));
    rig.await_texts(&["Right"]);
    let layers: serde_json::Value =
        serde_json::from_str(&rig.sh("ks0108ctl layer list --json").ok()).unwrap();
    let mut layers = layers.as_array().unwrap().iter();
    let name = &layers.find(|layer| layer["screen"] == "main").unwrap()["name"];
    rig.sh(&format!("ks0108ctl layer set {name} --width 100"))
        .ok();
    await_picture(&rig, &[text(0, 0, "Left"), text(70, 0, "Right")]);
}
