//! Which screen shows and when, who gets a key, and the backlight.

use crate::lcdproc::{Geometry, Key, PanelUse, Server};

use super::{Desk, TICK, greeted};
use crate::support::lcdproc::screen_saying;

const NOTHING: [&str; 0] = [];

fn with_screens(ids: &[&str]) -> Desk {
    let mut desk = Desk::new();
    ids.iter().for_each(|id| desk.tell(&screen_saying(id, id)));
    assert_eq!(desk.pass(1), [format!("listen {}", ids[0])]);
    desk
}

#[test]
fn the_greeting_has_the_cells_that_fit() {
    for (width, height, is_tall, cells) in [
        (128, 64, false, "wid 21 hgt 8 cellwid 6 cellhgt 8"),
        (128, 64, true, "wid 21 hgt 4 cellwid 6 cellhgt 16"),
        (192, 64, false, "wid 32 hgt 8 cellwid 6 cellhgt 8"),
        (64, 128, false, "wid 10 hgt 16 cellwid 6 cellhgt 8"),
    ] {
        let mut desk = Desk::of(Server::new(Geometry::fitting(width, height, is_tall), true));
        assert_eq!(
            desk.ask("hello"),
            [format!("connect LCDproc 0.5.9 protocol 0.3 lcd {cells}")]
        );
    }
}

#[test]
fn equals_take_turns_by_their_durations() {
    let mut desk = with_screens(&["a", "b"]);
    desk.tell("screen_set b -duration 4");
    assert_eq!(desk.next_change(), Some(33 * TICK));
    assert_eq!(desk.pass(31), NOTHING);
    assert_eq!(desk.pass(1), ["ignore a", "listen b"]);
    assert_eq!(desk.rows()[0], "b");
    assert_eq!(desk.pass(3), NOTHING);
    assert_eq!(desk.pass(1), ["ignore b", "listen a"]);
}

#[test]
fn an_alert_takes_over_and_times_out_only_while_it_shows() {
    let mut desk = with_screens(&["a", "b"]);
    desk.tell("screen_set b -priority hidden -timeout 50");
    assert_eq!(desk.pass(100), NOTHING);
    desk.tell("screen_set b -priority alert");
    assert_eq!(desk.next_change(), Some(desk.now + TICK));
    assert_eq!(desk.pass(1), ["ignore a", "listen b"]);
    desk.tell("screen_set a -priority alert");
    assert_eq!(desk.next_change(), Some(desk.now + 50 * TICK));
    assert_eq!(desk.pass(49), NOTHING);
    assert_eq!(desk.pass(1), ["ignore b", "listen a"]);
    assert_eq!(desk.ask("screen_del b"), ["huh? Unknown screen id"]);
}

#[test]
fn a_still_screen_needs_no_timer_and_a_hidden_one_no_panel() {
    let mut desk = with_screens(&["a"]);
    assert_eq!(desk.next_change(), None);
    desk.tell("screen_set a -priority hidden");
    assert_eq!(desk.pass(1), ["ignore a"]);
    assert_eq!(
        (desk.panel_use(), desk.next_change()),
        (PanelUse::Absent, None)
    );
}

#[test]
fn a_deleted_screen_is_replaced_at_once() {
    let mut desk = with_screens(&["a", "b"]);
    assert_eq!(
        desk.ask("screen_del a"),
        ["success", "ignore a", "listen b"]
    );
    desk.server.disconnect(desk.first);
    assert_eq!(desk.panel_use(), PanelUse::Absent);
}

#[test]
fn unclaimed_keys_turn_and_hold_the_screens() {
    let mut desk = with_screens(&["a", "b", "c"]);
    assert_eq!(desk.press(&[Key::Left]), ["ignore a", "listen c"]);
    assert_eq!(
        desk.press(&[Key::Right, Key::Enter]),
        ["ignore c", "listen a"]
    );
    assert_eq!(desk.pass(100), NOTHING);
    desk.press(&[Key::Enter]);
    assert_eq!(desk.pass(32), ["ignore a", "listen b"]);
}

#[test]
fn a_shared_key_needs_the_screen_and_an_exclusive_one_does_not() {
    let mut desk = with_screens(&["a"]);
    let other = greeted(&mut desk.server, "Other");
    desk.tell("client_add_key Up");
    desk.ask_as(other, "client_add_key Up\nclient_add_key -exclusively Down");
    assert_eq!(
        desk.ask("client_add_key Down"),
        ["huh? Could not reserve key \"Down\"", "success"]
    );
    assert_eq!(desk.press(&[Key::Up, Key::Down]), ["key Up"]);
    assert_eq!(desk.heard_by(other), ["key Down"]);
    desk.tell("client_del_key Up");
    assert_eq!(desk.press(&[Key::Up]), NOTHING);
    desk.tell("screen_del a");
    assert_eq!(desk.panel_use(), PanelUse::Listening);
}

#[test]
fn the_client_overrules_its_screen_on_the_backlight() {
    let darkness = |commands: &str| {
        let mut desk = with_screens(&["a"]);
        desk.tell(commands);
        desk.pass(15);
        let sign = |desk: &Desk| {
            if desk.server.view().0.is_dark {
                '.'
            } else {
                '#'
            }
        };
        String::from_iter(desk.film(16, sign))
    };
    assert_eq!(darkness("screen_set a backlight off"), "................");
    assert_eq!(
        darkness("screen_set a backlight off\nbacklight on"),
        "################"
    );
    assert_eq!(
        darkness("backlight on\nbacklight toggle"),
        "................"
    );
    assert_eq!(
        darkness("backlight on\nbacklight flash"),
        "#######.#######."
    );
    assert_eq!(darkness("screen_set a backlight blink"), "..............##");
}
