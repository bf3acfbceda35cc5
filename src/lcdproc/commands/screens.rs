//! `screen_add`, `screen_del` and `screen_set`.

use crate::lcdproc::client::ClientState;
use crate::lcdproc::limits;
use crate::lcdproc::picture::Geometry;
use crate::lcdproc::replies::{Outcome, Replies, check_room};
use crate::lcdproc::screen::{ClientScreen, CursorStyle, Priority};
use crate::lcdproc::words::{leading_number, undashed};

const UNKNOWN: &str = "Unknown screen id";
const USAGE_OF_SET: &str = "Usage: screen_set <id> [-name <name>] [-wid <width>] \
    [-hgt <height>] [-priority <prio>] [-duration <int>] [-timeout <int>] [-heartbeat <type>] \
    [-backlight <type>] [-cursor <type>] [-cursor_x <xpos>] [-cursor_y <ypos>]";
const OPTIONS: [&str; 11] = [
    "name",
    "wid",
    "hgt",
    "priority",
    "duration",
    "timeout",
    "heartbeat",
    "backlight",
    "cursor",
    "cursor_x",
    "cursor_y",
];

/// `screen_add`.
pub fn add(client: &mut ClientState, arguments: &[&str], geometry: Geometry) -> Outcome {
    let [id] = arguments else {
        return Err("Usage: screen_add <screenid>".into());
    };
    if client.screen_mut(id).is_some() {
        return Err("Screen already exists".into());
    }
    check_room("screens", client.screens.len(), limits::SCREENS)?;
    client.screens.push(ClientScreen::new(id, geometry));
    Ok(())
}

/// `screen_del`.
pub fn delete(client: &mut ClientState, arguments: &[&str]) -> Outcome {
    let [id] = arguments else {
        return Err("Usage: screen_del <screenid>".into());
    };
    let index = client.screens.iter().position(|screen| screen.id == *id);
    client.screens.remove(index.ok_or(UNKNOWN)?);
    Ok(())
}

/// `screen_set`, which replies once for each option.
pub fn set(client: &mut ClientState, arguments: &[&str]) {
    let ClientState {
        screens, replies, ..
    } = client;
    let (id, options) = match arguments {
        [] => return replies.complain(USAGE_OF_SET),
        [_] => return replies.complain("What do you want to set?"),
        [id, options @ ..] => (id, options),
    };
    let Some(screen) = screens.iter_mut().find(|screen| screen.id == *id) else {
        return replies.complain(UNKNOWN);
    };
    let mut words = options.iter().copied();
    while let Some(option) = words.next().map(undashed) {
        let outcome = if !OPTIONS.contains(&option) {
            Err("invalid parameter".into())
        } else if let Some(value) = words.next() {
            set_option(screen, option, value, replies)
        } else {
            Err(format!("-{option} requires a parameter"))
        };
        replies.answer(outcome);
    }
}

fn set_option(
    screen: &mut ClientScreen,
    option: &str,
    value: &str,
    replies: &mut Replies,
) -> Outcome {
    let number = leading_number(value);
    match (option, value) {
        ("wid", _) if number > 0 => screen.width = number,
        ("hgt", _) if number > 0 => screen.height = number,
        ("duration", _) if number > 0 => screen.duration = number,
        ("timeout", _) if number > 0 => screen.timeout = Some(number),
        ("priority", _) => {
            screen.priority = Priority::parse(value).ok_or("invalid argument at -priority")?;
        }
        ("heartbeat", "on" | "open") => screen.has_heartbeat = true,
        ("heartbeat", "off") => screen.has_heartbeat = false,
        ("backlight", _) => match screen.backlight.after(value) {
            Some(mode) => screen.backlight = mode,
            None => replies.complain("unknown backlight mode"),
        },
        ("cursor", "off") => screen.cursor = CursorStyle::Off,
        ("cursor", "on" | "block") => screen.cursor = CursorStyle::Block,
        ("cursor", "under") => screen.cursor = CursorStyle::Under,
        ("cursor_x", _) => screen.cursor_x = inside(number, screen.width)?,
        ("cursor_y", _) => screen.cursor_y = inside(number, screen.height)?,
        // Nothing shows a screen's name, and LCDd passes over the other values in silence.
        _ => {}
    }
    Ok(())
}

fn inside(position: i64, size: i64) -> Result<i64, &'static str> {
    if (1..=size).contains(&position) {
        Ok(position)
    } else {
        Err("Cursor position outside screen")
    }
}
