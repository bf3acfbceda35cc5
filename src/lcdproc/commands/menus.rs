//! The commands that build a client's menu, and lead the user through it.

use crate::lcdproc::client::{ClientId, ClientState, Clients};
use crate::lcdproc::limits;
use crate::lcdproc::menu::{ClientMenu, Control, Item, options};
use crate::lcdproc::navigation::Navigator;
use crate::lcdproc::replies::{Outcome, check_room};

const USAGE_OF_ADD: &str = "Usage: menu_add_item <menuid> <newitemid> <type> [<text>] [<option>]+";
const NO_SUCH_MENU: &str = "Cannot find menu id";
const NO_SUCH_ITEM: &str = "Cannot find item";

/// `menu_add_item`.
pub fn add(client: &mut ClientState, arguments: &[&str]) -> Outcome {
    let name = client.name.as_deref();
    let name = name.ok_or("You need to give your client a name first")?;
    let [parent, id, kind, rest @ ..] = arguments else {
        return Err(USAGE_OF_ADD.into());
    };
    let menu = &mut client.menu;
    menu.create(name);
    let parent = menu.resolve(parent).filter(|parent| parent.is_menu());
    let parent = parent.ok_or(NO_SUCH_MENU)?;
    if menu.get(id).is_some() {
        return Err("Item id already in use".into());
    }
    let control = Control::of_type(kind).ok_or("Invalid menuitem type")?;
    check_room("menu items", menu.item_count(), limits::MENU_ITEMS)?;
    let (text, settings) = match rest {
        [text, settings @ ..] if !text.starts_with('-') => (*text, settings),
        settings => ("", settings),
    };
    let item = Item::new(id, Some(&parent.id), client.charset.text(text), control);
    menu.add(item);
    options::apply(menu, id, settings, client.charset, &mut client.replies);
    Ok(())
}

/// `menu_set_item`, which ends in one `success` whatever was wrong with the options.
pub fn set(client: &mut ClientState, arguments: &[&str]) -> Outcome {
    let (parent, id, settings) = match arguments {
        [parent, id, settings @ ..] if !settings.is_empty() => (parent, id, settings),
        _ => return Err("Usage: menu_set_item <menuid> <itemid> {<option>}+".into()),
    };
    check_item(&client.menu, parent, id)?;
    options::apply(
        &mut client.menu,
        id,
        settings,
        client.charset,
        &mut client.replies,
    );
    Ok(())
}

/// `menu_del_item`.
pub fn delete(client: &mut ClientState, arguments: &[&str]) -> Outcome {
    let [parent, id] = arguments else {
        return Err("Usage: menu_del_item <menuid> <itemid>".into());
    };
    if !client.menu.exists() {
        return Err("Client has no menu".into());
    }
    check_item(&client.menu, parent, id)?;
    client.menu.remove(id);
    Ok(())
}

/// `menu_goto`.
pub fn go_to(
    clients: &mut Clients,
    sender: ClientId,
    navigator: &mut Navigator,
    arguments: &[&str],
) -> Outcome {
    let ([id] | [id, _]) = arguments else {
        return Err("Usage: menu_goto <menuid> [<predecessor_id>]".into());
    };
    let client = clients.get_mut(&sender).ok_or(NO_SUCH_MENU)?;
    let id = client.menu.resolve(id).ok_or(NO_SUCH_MENU)?.id.clone();
    if let [_, predecessor] = arguments {
        options::apply(
            &mut client.menu,
            &id,
            &["-prev", predecessor],
            client.charset,
            &mut client.replies,
        );
    }
    navigator.go_to(clients, sender, &id);
    Ok(())
}

/// `menu_set_main`.
pub fn set_main(
    client: &ClientState,
    sender: ClientId,
    navigator: &mut Navigator,
    arguments: &[&str],
) -> Outcome {
    let [id] = arguments else {
        return Err("Usage: menu_set_main <menuid>".into());
    };
    match (*id, client.menu.resolve(id)) {
        ("_main_", _) | ("", None) => navigator.set_main(None),
        (_, Some(item)) => navigator.set_main(Some((sender, item.id.clone()))),
        (_, None) => return Err(NO_SUCH_MENU.into()),
    }
    Ok(())
}

/// Ids are unique, so the parent only has to exist.
fn check_item(menu: &ClientMenu, parent: &str, id: &str) -> Outcome {
    menu.resolve(parent).ok_or(NO_SUCH_MENU)?;
    menu.get(id).ok_or(NO_SUCH_ITEM)?;
    Ok(())
}
