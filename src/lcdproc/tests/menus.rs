//! Working clients' menus with the keys.

use crate::lcdproc::Key::{Down, Enter, Escape, Left, Right, Up};
use crate::lcdproc::{Key, PanelUse};

use super::{Desk, greeted};
use crate::support::lcdproc::screen_saying;

/// A menu of these items, open.
fn menu_of(items: &[&str]) -> Desk {
    let mut desk = Desk::new();
    items
        .iter()
        .for_each(|item| desk.tell(&format!("menu_add_item {item}")));
    assert_eq!(desk.panel_use(), PanelUse::Listening);
    assert_eq!(desk.press(&[Escape]), ["menuevent enter _client_menu_"]);
    desk
}

/// The events other than entering and leaving.
fn changes(desk: &mut Desk, keys: &[Key]) -> Vec<String> {
    let events = desk.press(keys);
    let events = events
        .iter()
        .filter_map(|line| line.strip_prefix("menuevent "));
    let is_move = |event: &str| event.starts_with("enter") || event.starts_with("leave");
    events
        .filter(|event| !is_move(event))
        .map(String::from)
        .collect()
}

#[test]
fn a_list_shows_values_and_reports_changes() {
    let mut desk = menu_of(&[
        "{} c checkbox Fan -allow_gray true",
        "{} h action Secret -is_hidden true",
        r"{} r ring Mode -strings low\thigh",
        "{} a action Go -menu_result quit",
    ]);
    assert_eq!(
        changes(&mut desk, &[Enter, Enter, Left]),
        ["update c on", "update c gray", "update c on"]
    );
    assert_eq!(changes(&mut desk, &[Down, Right]), ["update r 1"]);
    assert_eq!(
        desk.rows()[..5],
        [
            "## First ############",
            "Fan                 ¿",
            "Mode             high",
            "Go",
            "",
        ]
    );
    assert_eq!(
        [15, 23, 31].map(|y| desk.picture().get(60, y)),
        [false, true, false]
    );
    assert_eq!(changes(&mut desk, &[Up, Up, Enter]), ["select a"]);
    assert_eq!(desk.panel_use(), PanelUse::Listening);
}

#[test]
fn a_long_list_follows_the_choice() {
    let items: Vec<String> = (0..9).map(|n| format!("{{}} {n} action item{n}")).collect();
    let mut desk = menu_of(&items.iter().map(String::as_str).collect::<Vec<_>>());
    desk.press(&[Up]);
    assert_eq!([&desk.rows()[1], &desk.rows()[7]], ["item2", "item8"]);
}

#[test]
fn a_slider_stops_at_its_bounds() {
    let mut desk = menu_of(&["{} s slider Volume -value 90 -stepsize 7"]);
    let events = changes(&mut desk, &[Enter, Up, Right, Down]);
    assert_eq!(events, ["plus s 97", "plus s 100", "minus s 93"]);
    assert_eq!(desk.rows()[3].trim(), "93");
    assert_eq!(
        desk.press(&[Enter]),
        ["menuevent leave s", "menuevent enter _client_menu_"]
    );
}

#[test]
fn numbers_texts_and_addresses_are_spelled_and_checked() {
    for (item, keys, event) in [
        (
            "numeric N -value 19",
            &[Up, Enter, Enter, Enter][..],
            "update i 29",
        ),
        (
            "alpha A -value B",
            &[Down, Right, Up, Up, Enter, Enter],
            "update i AB",
        ),
        ("alpha A -value BA", &[Right, Down, Enter], "update i B"),
        (
            "ip I -value ::1 -v6 true",
            &[Right, Right, Up, Enter, Enter],
            "update i ::2",
        ),
    ] {
        let mut desk = menu_of(&[&format!("{{}} i {item}")]);
        desk.press(&[Enter]);
        assert_eq!(changes(&mut desk, keys), [event]);
    }
    for (item, problem) in [
        ("numeric N -value 7 -maxvalue 5", "Out of range"),
        ("alpha A -value B -minlength 2", "Too short"),
        ("ip I -value 1", "Invalid address"),
    ] {
        let mut desk = menu_of(&[&format!("{{}} i {item}")]);
        assert_eq!(changes(&mut desk, &[Enter, Enter, Enter]), [""; 0]);
        assert_eq!(desk.rows()[5], problem);
    }
}

#[test]
fn a_password_shows_only_the_character_that_is_being_chosen() {
    let mut desk = menu_of(&["{} p alpha Pin -value ABC -password_char *"]);
    assert_eq!(desk.rows()[1], "Pin               ***");
    desk.press(&[Enter, Right]);
    assert_eq!(desk.rows()[3], "*B*");
}

#[test]
fn links_lead_from_page_to_page() {
    let mut desk = menu_of(&[
        "{} one slider One",
        "{} two slider Two -prev one -next _quit_",
    ]);
    desk.tell("menu_set_item {} one -next two\nmenu_goto one");
    assert_eq!(
        desk.press(&[Enter]),
        ["menuevent leave one", "menuevent enter two"]
    );
    assert_eq!(
        desk.press(&[Escape]),
        ["menuevent leave two", "menuevent enter one"]
    );
    desk.press(&[Enter, Enter]);
    assert_eq!(desk.panel_use(), PanelUse::Listening);
}

#[test]
fn the_menu_covers_the_screen_until_it_closes_or_is_deleted() {
    let mut desk = Desk::new();
    desk.tell(&screen_saying("s", "Screen"));
    desk.tell("menu_add_item {} m menu Sub\nmenu_add_item m a action Act\nmenu_set_main m");
    desk.pass(1);
    assert_eq!(desk.press(&[Escape]), ["menuevent enter m", "ignore s"]);
    assert_eq!(desk.press(&[Escape]), ["menuevent leave m", "listen s"]);
    desk.press(&[Escape]);
    assert_eq!(desk.ask("menu_del_item {} m"), ["success", "listen s"]);
    assert_eq!(desk.ask("menu_del_item {} a"), ["huh? Client has no menu"]);
}

#[test]
fn several_clients_menus_are_listed_by_name() {
    let mut desk = menu_of(&["{} a action Mine"]);
    let other = greeted(&mut desk.server, "Other");
    desk.ask_as(other, "menu_add_item {} a action Theirs");
    desk.press(&[Escape]);
    assert_eq!(
        desk.rows()[1..3],
        ["First               ¿", "Other               ¿"]
    );
    assert_eq!(desk.press(&[Down, Enter, Enter]), [""; 0]);
    assert_eq!(
        desk.heard_by(other),
        ["menuevent enter _client_menu_", "menuevent select a"]
    );
}
