//! Seeded commands, right and wrong. They keep clear of what crashes LCDd.

use fastrand::Rng;

/// A word in capitals stands for one of the words that [`choices`] has for it.
const PATTERNS: &[&str] = &[
    "noop",
    "output NUMBER",
    "sleep NUMBER",
    "backlight MODE",
    "client_set -name TEXT",
    "client_set TEXT TEXT",
    "test_func TEXT TEXT",
    "TEXT TEXT",
    "screen_add SCREEN",
    "screen_add SCREEN",
    "screen_del SCREEN",
    "screen_set SCREEN -priority PRIORITY duration NUMBER",
    "screen_set SCREEN -cursor_x NUMBER -cursor_y NUMBER -cursor MODE",
    "screen_set SCREEN backlight MODE heartbeat MODE -wid NUMBER -hgt NUMBER",
    "widget_add SCREEN WIDGET TYPE",
    "widget_add SCREEN WIDGET TYPE",
    "widget_add SCREEN WIDGET TYPE",
    "widget_del SCREEN WIDGET",
    "widget_set SCREEN WIDGET TEXT",
    "widget_set SCREEN WIDGET NUMBER NUMBER",
    "widget_set SCREEN WIDGET NUMBER NUMBER TEXT",
    "widget_set SCREEN WIDGET NUMBER NUMBER NUMBER",
    "widget_set SCREEN WIDGET NUMBER NUMBER NUMBER NUMBER DIRECTION SPEED TEXT",
    "widget_set SCREEN WIDGET NUMBER NUMBER NUMBER NUMBER NUMBER NUMBER DIRECTION SPEED",
    "client_add_key SHARING KEY KEY",
    "menu_add_item MENU ITEM CONTROL TEXT",
    "menu_add_item MENU ITEM CONTROL TEXT OPTION VALUE",
    "menu_add_item MENU sub menu TEXT",
    "menu_set_item MENU ITEM OPTION VALUE OPTION VALUE",
    "menu_del_item MENU ITEM",
];

fn choices(word: &str) -> Option<&'static str> {
    Some(match word {
        "NUMBER" => "0|1|2|3|4|7|8|9|21|22|40|-1|x|3x|010|0x1f|{}",
        "SPEED" => "0|1|3|x",
        "MODE" => "on|off|toggle|blink|flash|open|under|block|x",
        "TEXT" => {
            r#"a|PLAY|heart_open|{two words}|"a {b}"|c\ d|é|{}|{far too long for the 21 cells}"#
        }
        "SCREEN" => "s|s|t",
        "PRIORITY" => "hidden|background|info|foreground|alert|input|0|64|65|192|x",
        "WIDGET" => "a|b|c|d",
        "TYPE" => "string|title|hbar|vbar|icon|num|scroller|frame|pbar",
        "DIRECTION" => "h|v|m|x|horizontal",
        "SHARING" => "-shared|-exclusively|-x|F0",
        "KEY" => "F1|F2|F3|F4|F5|F6",
        // LCDd crashes after deleting an item from a menu that it is not in, so all go in one.
        "MENU" => "{}|{}|{}|nowhere",
        "ITEM" => "i|j|k|l",
        "CONTROL" => "action|checkbox|ring|slider|numeric|alpha|x",
        "OPTION" => {
            "-text|-is_hidden|-value|-minvalue|-maxvalue|-stepsize|-strings|-allow_gray|-next|\
             -prev|-menu_result|-allow_caps|-mintext|-x"
        }
        "VALUE" => "true|false|on|gray|1|0|5|i|j|_quit_|_close_|close|x",
        _ => return None,
    })
}

/// One command. Now and then it lacks its last word.
pub fn command(random: &mut Rng) -> String {
    let pattern = random.choice(PATTERNS).unwrap();
    let mut words: Vec<&str> = pattern.split(' ').collect();
    if words.len() > 1 && random.u8(..12) == 0 {
        words.pop();
    }
    for word in &mut words {
        if let Some(choices) = choices(word) {
            *word = random
                .choice(choices.split('|').collect::<Vec<_>>())
                .unwrap();
        }
    }
    words.join(" ")
}
