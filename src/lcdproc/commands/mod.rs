//! The commands, with LCDd's replies in number and in wording, since clients count them.

mod keys;
mod menus;
mod screens;
mod session;
mod widgets;

use super::client::{ClientId, Clients};
use super::navigation::Navigator;
use super::picture::Geometry;
use super::{limits, words};

/// The commands that keep an id or a text.
const STORING: [&str; 6] = [
    "screen_add",
    "widget_add",
    "widget_set",
    "client_add_key",
    "menu_add_item",
    "menu_set_item",
];
/// The other commands that need `hello` first.
const AFTER_HELLO: [&str; 13] = [
    "client_set",
    "noop",
    "info",
    "backlight",
    "output",
    "sleep",
    "screen_del",
    "screen_set",
    "widget_del",
    "client_del_key",
    "menu_del_item",
    "menu_goto",
    "menu_set_main",
];

/// All that a command may touch.
pub struct CommandContext<'a> {
    /// Who sent it.
    pub sender: ClientId,
    /// With the sender.
    pub clients: &'a mut Clients,
    /// Where the user is in the menus.
    pub navigator: &'a mut Navigator,
    /// Of the display.
    pub geometry: Geometry,
}

/// Carries out one line, and replies to it.
pub fn obey(context: CommandContext<'_>, line: &[u8]) {
    let Some(client) = context.clients.get_mut(&context.sender) else {
        return;
    };
    let Some(words) = words::split(line) else {
        return client.replies.complain("Could not parse command");
    };
    let words: Vec<&str> = words.iter().map(String::as_str).collect();
    // That is what LCDd calls a line of blanks.
    let (&name, arguments) = words.split_first().unwrap_or((&"(null)", &[]));

    let is_storing = STORING.contains(&name);
    if !client.has_greeted && (is_storing || AFTER_HELLO.contains(&name)) {
        let problem = format!("Function returned error \"{name}\"");
        return client.replies.complain(&problem);
    }
    if is_storing && client.stored_text() + line.len() > limits::STORED_TEXT {
        let problem = format!("Too much text: the limit is {} bytes", limits::STORED_TEXT);
        return client.replies.complain(&problem);
    }
    dispatch(context, name, arguments);
}

fn dispatch(context: CommandContext<'_>, name: &str, arguments: &[&str]) {
    let CommandContext {
        sender,
        clients,
        navigator,
        geometry,
    } = context;
    let Some(client) = clients.get_mut(&sender) else {
        return;
    };
    // Those that return here have replies other than one `success` or one error at the end.
    let outcome = match name {
        "hello" => return session::hello(client, arguments, geometry),
        "bye" => return session::bye(client),
        "noop" => return client.replies.say("noop complete"),
        "info" => return session::info(client, arguments),
        "test_func" => return session::test_func(client, arguments),
        "screen_set" => return screens::set(client, arguments),
        "sleep" => session::sleep(client, arguments),
        "client_set" => session::client_set(client, arguments),
        "backlight" => session::backlight(client, arguments),
        "output" => session::output(arguments),
        "screen_add" => screens::add(client, arguments, geometry),
        "screen_del" => screens::delete(client, arguments),
        "widget_add" => widgets::add(client, arguments),
        "widget_del" => widgets::delete(client, arguments),
        "widget_set" => widgets::set(client, arguments),
        "client_add_key" => keys::add(clients, sender, arguments),
        "client_del_key" => keys::delete(client, arguments),
        "menu_add_item" => menus::add(client, arguments),
        "menu_set_item" => menus::set(client, arguments),
        "menu_del_item" => menus::delete(client, arguments),
        "menu_goto" => menus::go_to(clients, sender, navigator, arguments),
        "menu_set_main" => menus::set_main(client, sender, navigator, arguments),
        _ => Err(format!("Invalid command \"{}\"", words::echo(name))),
    };
    if let Some(client) = clients.get_mut(&sender) {
        client.replies.answer(outcome);
    }
}
