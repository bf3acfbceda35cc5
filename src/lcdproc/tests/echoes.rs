//! What a client's words become on the panel, and when a reply repeats them.

use crate::lcdproc::{Geometry, Key, PanelUse, Server};
use encoding_rs::KOI8_R;

use super::Desk;

#[test]
fn an_id_cannot_forge_a_line() {
    let mut desk = Desk::new();
    let mut heard = desk.ask(r#"screen_add "s\nkey Enter""#);
    heard.extend(desk.pass(1));
    assert_eq!(heard, ["success", r"listen s\nkey Enter"]);
}

#[test]
fn no_reply_repeats_a_control_character() {
    let word = "\"a\\n\\r\u{1b}\u{7f}\u{9b}\u{202e}z\"";
    let spelled_out = r"a\n\r\x1b\x7f\xc2\x9b\xe2\x80\xaez";
    for command in [
        "WORD",
        "test_func WORD",
        "client_set WORD x",
        "client_add_key -exclusively WORD WORD",
        "menu_add_item \"\" i action\nmenu_set_item \"\" i -next WORD",
    ] {
        let heard = Desk::new().ask(&command.replace("WORD", word)).join(" ");
        assert!(heard.contains(spelled_out), "{command}: {heard:?}");
    }
    let mut desk = Desk::new();
    desk.tell(&format!("menu_add_item \"\" {word} action"));
    let heard = desk.press(&[Key::Escape, Key::Enter, Key::Enter]).join(" ");
    assert!(heard.contains(spelled_out), "{heard:?}");
}

#[test]
fn an_id_in_utf_8_or_latin_1_comes_back_as_it_came() {
    for id in ["Öl-時計".as_bytes(), b"\xd6l"] {
        let mut desk = Desk::new();
        let command = [b"test_func ", id, b"\n"].concat();
        desk.server.receive(desk.first, &command);
        let heard = desk.server.take_replies(desk.first).unwrap();
        assert!(heard.ends_with(&command["test_func".len()..]));
    }
}

#[test]
fn menus_look_the_same_in_a_code_page_as_in_utf_8() {
    let commands = "client_set name Меню\nmenu_add_item {} a ring Цвет -strings Синий\n\
                    menu_add_item {} b alpha -text Имя -value Юля\nmenu_goto {}\n";
    let menu_of = |bytes: &[u8]| {
        let server = Server::new(Geometry::fitting(128, 64, false), false);
        let mut desk = Desk::of(server.with_encoding(Some(KOI8_R)));
        desk.server.receive(desk.first, bytes);
        desk.panel_use()
    };
    let menu = menu_of(&KOI8_R.encode(commands).0);
    assert!(matches!(menu, PanelUse::Showing(_)));
    assert_eq!(menu, menu_of(commands.as_bytes()));
}
