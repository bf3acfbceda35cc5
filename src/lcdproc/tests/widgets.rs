//! How widgets look and move. The comparison with LCDd covers where still text goes.

use std::collections::BTreeSet;

use crate::lcdproc::{Geometry, Server};
use crate::raster::Rect;
use crate::request::Entry;

use super::{Desk, TICK};
use crate::support::entries::paint;
use crate::support::{art, dots_on, on_panel};

fn first_rows(desk: &mut Desk, ticks: usize) -> String {
    desk.film(ticks, |desk| desk.rows()[0].clone()).join(",")
}

#[test]
fn bars_are_exact_to_the_dot() {
    let desk = Desk::showing(&[("hbar", "1 1 8"), ("vbar", "3 2 11"), ("vbar", "1 2 -4")]);
    let mut rows = vec![".................."];
    rows.extend(["########.........."; 4]);
    rows.extend(["########....#####."; 2]);
    rows.extend(["............#####."; 9]);
    assert_eq!(desk.picture(), on_panel(&rows));
}

#[test]
fn each_icon_has_a_picture_of_its_own() {
    let names = "BLOCK_FILLED HEART_OPEN HEART_FILLED ARROW_UP ARROW_DOWN ARROW_LEFT ARROW_RIGHT \
        CHECKBOX_OFF CHECKBOX_ON CHECKBOX_GRAY SELECTOR_AT_LEFT SELECTOR_AT_RIGHT ELLIPSIS STOP \
        PAUSE PLAY PLAYR FF FR NEXT PREV REC";
    let picture = |name: &str| Desk::showing(&[("icon", &format!("1 1 {name}"))]).picture();
    let pictures: BTreeSet<_> = names
        .split(' ')
        .map(|name| picture(name).to_rows())
        .collect();
    assert_eq!(pictures.len(), 22);
    assert_eq!(
        picture("next"),
        on_panel(&[
            ".#....##", ".##...##", ".###..##", ".####.##", ".###..##", ".##...##", ".#....##",
        ])
    );
}

#[test]
fn large_digits_differ_and_keep_to_their_cells() {
    let picture = |digit| Desk::showing(&[("num", &format!("2 {digit}"))]).picture();
    let pictures: BTreeSet<_> = (0..=11).map(|digit| picture(digit).to_rows()).collect();
    assert_eq!(pictures.len(), 12);
    for (digit, width) in [(8, 18), (10, 6), (11, 0)] {
        let inside = picture(digit).crop(Rect::new(6, 0, width, 32));
        assert_eq!(dots_on(&inside), dots_on(&picture(digit)));
    }
}

#[test]
fn text_is_utf8_where_valid_and_otherwise_latin1() {
    let mut desk = Desk::showing(&[("string", "1 1 {é°Ж u\u{308}\\tx}")]);
    assert_eq!(desk.rows()[0], "é°Ж ü x");
    desk.server
        .receive(desk.first, b"widget_set s 0 1 1 caf\xe9\xb0\n");
    assert_eq!(desk.rows()[0], "café°");
}

#[test]
fn no_script_moves_a_character_out_of_its_cell() {
    let desk = Desk::showing(&[("string", "1 1 {a\u{202e}12 אב 34 漢x}")]);
    let row: Vec<char> = desk.rows()[0].chars().collect();
    assert_eq!(
        [0, 2, 3, 8, 9, 12].map(|x| row[x]),
        ['a', '1', '2', '3', '4', 'x']
    );
}

#[test]
fn tall_cells_have_a_taller_font() {
    let mut desk = Desk::of(Server::new(Geometry::fitting(128, 64, true), false));
    desk.tell("screen_add s\nwidget_add s w string\nwidget_set s w 2 4 Hi");
    desk.pass(1);
    let text = Entry::new("text")
        .with("x", 6)
        .with("y", 49)
        .with("text", "Hi");
    assert_eq!(desk.picture(), paint(&[text.with("font", "6x13")]));
}

#[test]
fn scrollers_move_as_their_direction_and_speed_say() {
    for (values, film) in [
        ("1 1 3 1 h 1 abcde", "bcd,cde,cde,bcd,abc,abc,bcd,cde"),
        ("1 1 3 1 h 2 abcde", "abc,bcd,bcd,cde,cde,cde,cde,bcd"),
        ("1 1 3 1 m 1 abcd", "abc,bcd,cd,d a, ab,abc,bcd,cd"),
        ("1 1 3 1 m -2 abcd", "bcd,d a,abc,cd, ab,bcd,d a,abc"),
        ("1 1 2 1 v 1 abcde", "cd,e,e,cd,ab,ab,cd,e"),
    ] {
        let mut desk = Desk::showing(&[("scroller", values)]);
        assert_eq!(desk.next_change(), Some(2 * TICK));
        assert_eq!(first_rows(&mut desk, 8), film, "{values}");
    }
    for still in ["1 1 3 1 h 1 abc", "1 1 3 1 m 0 abcde", "1 1 3 2 v 1 abcde"] {
        assert_eq!(Desk::showing(&[("scroller", still)]).next_change(), None);
    }
}

#[test]
fn a_long_title_goes_to_its_end_and_back() {
    let mut desk = Desk::showing(&[("title", "abcdefghijklmnopq")]);
    assert_eq!(desk.rows()[0], "## bcdefghijklmnop ##");
    let starts = desk.film(20, |desk| desk.rows()[0].chars().nth(3).unwrap());
    assert_eq!(String::from_iter(starts), "bccccccccccccccccbaa");
}

#[test]
fn a_frame_and_a_tall_screen_scroll_by_rows() {
    let mut desk = Desk::showing(&[("frame", "2 1 9 1 8 3 v 1")]);
    for y in 1..=3 {
        desk.tell(&format!(
            "widget_add s r{y} string -in 0\nwidget_set s r{y} 1 {y} {y}"
        ));
    }
    assert_eq!(first_rows(&mut desk, 4), " 2, 3, 1, 2");

    let mut desk = Desk::showing(&[("string", "1 1 top"), ("string", "1 2 next")]);
    desk.tell("screen_set s -hgt 9 -duration 18");
    assert_eq!(first_rows(&mut desk, 4), "top,next,next,top");
}

#[test]
fn the_heart_beats_unless_the_screen_says_no() {
    let mut desk = Desk::of(Server::new(Geometry::fitting(128, 64, false), true));
    desk.tell("screen_add s");
    desk.pass(8);
    let open = art(&[".#.#.", "#.#.#", "#...#", "#...#", ".#.#.", "..#.."]);
    let is_open = desk.film(4, |desk| {
        desk.picture().crop(Rect::new(120, 1, 5, 6)) == open
    });
    assert_eq!(is_open, [true, false, true, false]);
    desk.tell("screen_set s -heartbeat off");
    assert_eq!((dots_on(&desk.picture()), desk.next_change()), (0, None));
}

#[test]
fn the_cursor_blinks_in_its_cell() {
    for (look, dots) in [("block", 48), ("under", 6)] {
        let mut desk = Desk::showing(&[]);
        desk.tell(&format!("screen_set s cursor {look} cursor_x 3 cursor_y 2"));
        let film = desk.film(4, |desk| {
            dots_on(&desk.picture().crop(Rect::new(12, 8, 6, 8)))
        });
        assert_eq!(film, [0, dots, dots, 0]);
    }
}
