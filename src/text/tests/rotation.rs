//! The field `rotate`.

use crate::raster::Rect;
use crate::request::Entry;

use crate::support::entries::{assert_picture, fonts, paint, paint_with, refusal, text};
use crate::support::{assert_says, blank, turned};

#[test]
#[rustfmt::skip]
fn text_turns_clockwise_and_keeps_its_top_left() {
    let letter = |x: i32, degrees: i32| text(x, 0, "L").with("font", "4x6").with("rotate", degrees);
    assert_picture(&[letter(0, 0), letter(4, 90), letter(11, 180), letter(16, 270)], &[
        "#....#####............",
        "#....#......###.....#.",
        "#....#........#.....#.",
        "#.............#.#####.",
        "###...........#.......",
        "..............#.......",
    ]);
}

#[test]
fn a_turned_box_is_the_upright_one_turned() {
    let styles: [fn(Entry) -> Entry; 4] = [
        |entry| entry,
        |entry| {
            entry
                .with("align", "right")
                .with("valign", "bottom")
                .with("ink", "off")
        },
        |entry| entry.with("scale", 2).with("align", "center"),
        |entry| entry.with("ink", "invert"),
    ];
    for words in ["Words wrap, and are then cut short at last", "שלום 12"] {
        for style in styles {
            let upright = style(text(0, 0, words).with("width", 50).with("height", 35));
            let upright = paint_with(&mut fonts(), 50, 35, &[upright]).unwrap();
            for degrees in [90, 180, 270] {
                let expected = turned(&upright, degrees);
                let entry = text(7, -3, words).with("rotate", degrees as i32);
                let entry = entry
                    .with("width", expected.width())
                    .with("height", expected.height());
                let expected = expected.crop(blank().bounds().moved(-7, 3));
                assert_eq!(paint(&[style(entry)]), expected, "{degrees}");
            }
        }
    }
}

#[test]
fn without_a_size_the_box_fits_the_text_or_reaches_the_edge() {
    let lines = || text(0, 0, "one\nor two").with("ink", "off");
    let upright = paint(&[lines()]).crop(Rect::new(0, 0, 36, 16));
    assert_eq!(
        paint(&[lines().with("rotate", 270)]),
        turned(&upright, 270).crop(blank().bounds())
    );
    let aligned = text(0, 0, "ab").with("rotate", 90).with("align", "right");
    assert_eq!(
        paint(&[aligned]),
        paint(&[text(0, 52, "ab").with("rotate", 90)])
    );
}

#[test]
fn other_angles_and_turned_marquees_are_refused() {
    assert_says(
        refusal(text(0, 0, "a").with("rotate", 45)),
        &["InvalidArgument", "0, 90, 180 or 270"],
    );
    let marquee = || text(0, 0, "a").with("marquee", true);
    assert_says(
        refusal(marquee().with("rotate", 90)),
        &["InvalidArgument", "marquee cannot be rotated"],
    );
    assert_eq!(paint(&[marquee().with("rotate", 0)]), paint(&[marquee()]));
}
