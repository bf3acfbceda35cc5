//! A dashboard's `op = "image"`, judged by what `ks0108ctl image` makes of the same file.

use ks0108d::raster::Rect;
use serde_json::json;

use super::layout::{await_picture, text};
use super::{Board, save, screen};
use crate::ctl::image::{pillow, shown, solid};
use crate::support::looking::{find, find_text, inked};
use crate::support::process::wait_for;
use crate::support::rig::Rig;
use crate::support::sandbox::{PROJECT, Sandbox};

const DISC: &str = r#"<svg xmlns="http://www.w3.org/2000/svg" width="16" height="16"><circle cx="8" cy="8" r="8"/></svg>"#;

#[test]
fn a_picture_looks_as_the_image_command_draws_it() {
    let rig = Rig::new();
    let photo = format!("{PROJECT}/docs/images/balls.jpg");
    let disc = rig.sandbox.write("disc.svg", DISC);
    let cases = [
        (format!("file = '{photo}'"), photo.clone()),
        (
            format!(
                "file = '{photo}', x = 9, y = 5, width = 40, fit = 'cover', dither = 'ordered'"
            ),
            format!("{photo} -x 9 -y 5 --width 40 --fit cover --dither ordered"),
        ),
        (
            format!("file = '{photo}', threshold = 90, invert = true"),
            format!("{photo} --threshold 90 --invert"),
        ),
        ("file = 'disc.svg'".into(), disc),
    ];
    let cases = cases.map(|(fields, arguments)| (fields, shown(&rig, &arguments)));
    rig.sh("ks0108ctl clear").ok();
    let _board = Board::start(&rig, &screen("main", "'Nothing yet'"));
    rig.await_texts(&["Nothing yet"]);
    for (fields, expected) in cases {
        save(
            &rig,
            &screen("main", &format!("{{ op = 'image', {fields} }}")),
        );
        rig.await_glass(&fields, |glass| *glass == expected);
    }
}

#[test]
fn a_picture_is_drawn_anew_for_the_box_that_its_row_gets() {
    let rig = Rig::new();
    let disc = rig.sandbox.write("disc.svg", DISC);
    let [small, large] = [16, 48].map(|side| {
        let glass = shown(&rig, &format!("{disc} --width {side} --height {side}"));
        glass.crop(Rect::new(0, 0, side, side))
    });
    let rows = "[{ op = 'image', file = 'disc.svg' }, 'Beside'], { op = 'image', file = 'disc.svg', align = 'right' }";
    let _board = Board::start(&rig, &screen("main", rows));
    rig.await_glass("both discs", |glass| {
        find(glass, &small) == Some(Rect::new(0, 0, 16, 16))
            && find(glass, &large) == Some(Rect::new(80, 16, 48, 48))
    });
}

#[test]
fn a_value_chooses_only_a_file_inside_the_folder() {
    let rig = Rig::new();
    rig.sandbox.write("icons/disc.svg", DISC);
    let elsewhere = Sandbox::new();
    let outside = elsewhere.write("outside.svg", DISC);
    let above = format!(
        "../{}/outside.svg",
        elsewhere.path("").file_name().unwrap().display()
    );
    rig.sandbox.write("broken.png", "no picture");
    rig.sh(&format!("ln -s {outside} link.svg; mkfifo pipe"))
        .ok();
    let cases = [
        (above.as_str(), "inside the dashboard's folder"),
        (&outside, "inside the dashboard's folder"),
        ("link.svg", "inside the dashboard's folder"),
        ("pipe", "not a plain file"),
        ("none.png", "No such file"),
        ("broken.png", "not a PNG"),
    ];
    // The log has one warning for each line of the file.
    let row =
        |index| format!("{{ op = 'image', file = '{{{{ data[{index}] }}}}', height = 8 }},\n");
    let rows: String = (0..cases.len()).map(row).collect();
    let board = Board::start(&rig, &screen("main", &rows));
    let column = Rect::new(0, 0, 128, 48);
    board.give(&json!(cases.map(|_| "icons/disc.svg")).to_string());
    let discs = rig.await_glass("the discs", |glass| {
        inked(glass, column) == Rect::new(60, 0, 8, 48)
    });
    assert_eq!(rig.sandbox.read("errors"), "");

    board.give(&json!(cases.map(|(file, _)| file)).to_string());
    for (file, why) in cases {
        let is_its = |line: &str| line.contains(file) && line.contains(why);
        wait_for(file, || rig.sandbox.read("errors").lines().any(is_its));
    }
    let disc = discs.crop(Rect::new(60, 0, 8, 8));
    rig.await_glass("no reading", |glass| {
        find(glass, &disc).is_none() && find_text(glass, "--", "6x8").is_some()
    });
}

#[test]
fn a_file_that_changes_is_read_again_and_an_animation_plays() {
    let rig = Rig::new();
    rig.sandbox.write("now", DISC);
    let rows = "{ op = 'image', file = 'now', loop = true, x = 0, y = 0, width = 8, height = 8 },
                { text = '{{ data.n }}', x = 20, y = 0 }";
    let board = Board::start(&rig, &screen("main", rows));
    board.give(r#"{"n": 1}"#);
    rig.await_glass("the disc", |glass| glass.get(4, 4) && !glass.get(0, 0));
    pillow(
        &rig,
        "black, white = [Image.new('L', (8, 8), level) for level in (0, 255)]
black.save('now', 'gif', save_all=True, append_images=[white], duration=200)",
    );
    board.give(r#"{"n": 2}"#);
    let square = Rect::new(0, 0, 8, 8);
    for _ in 0..2 {
        rig.await_glass("black", |glass| {
            glass.crop(square) == solid(square).crop(square)
        });
        await_picture(&rig, &[text(20, 0, "2")]);
    }
}
