//! Where the user is in the menus, what the keys do there, and the events that clients hear.

use super::editor::Editor;
use super::page;
use crate::lcdproc::client::{ClientId, Clients};
use crate::lcdproc::key::Key;
use crate::lcdproc::menu::{Control, Destination, Item};
use crate::lcdproc::motion::AnimationClock;
use crate::lcdproc::picture::{CellGrid, Geometry};
use crate::lcdproc::words::{ClientEncoding, echo};

/// A client, and the id of one of its items.
type ItemAddress = (ClientId, String);

#[derive(Clone, Default, PartialEq, Eq)]
enum MenuPosition {
    #[default]
    Closed,
    /// The list of the clients that have menus.
    Overview,
    Page(ItemAddress),
}

/// The one user's place in all clients' menus.
#[derive(Default)]
pub struct Navigator {
    location: MenuPosition,
    /// The chosen line of a list, which may have become shorter since.
    line: usize,
    editor: Editor,
    /// What opens in place of the overview.
    main: Option<ItemAddress>,
}

impl Navigator {
    /// Whether a menu shows.
    pub fn is_open(&self) -> bool {
        self.location != MenuPosition::Closed
    }

    /// Chooses what [`Self::open`] opens; `None` is the usual.
    pub fn set_main(&mut self, main: Option<ItemAddress>) {
        self.main = main;
    }

    /// Opens the main menu, the only client's menu or the overview, if there is any.
    pub fn open(&mut self, clients: &mut Clients) {
        let tops = lines_of(clients, &MenuPosition::Overview);
        match (self.main.clone(), tops.as_slice()) {
            (Some((owner, id)), _) => self.go_to(clients, owner, &id),
            (None, []) => {}
            (None, [(owner, id)]) => self.go_to(clients, *owner, id),
            (None, _) => self.switch(clients, MenuPosition::Overview),
        }
    }

    /// Shows an item: its page if it has one, or else its line in its menu.
    pub fn go_to(&mut self, clients: &mut Clients, owner: ClientId, id: &str) {
        let address = (owner, id.to_owned());
        match item(clients, &address).map(|item| item.control.has_page()) {
            Some(true) => self.switch(clients, MenuPosition::Page(address)),
            Some(false) => self.show_in_list(clients, &address),
            None => {}
        }
    }

    /// Closes a page whose item has been deleted.
    pub fn leave_what_is_gone(&mut self, clients: &Clients) {
        self.main.take_if(|main| item(clients, main).is_none());
        let is_gone = match &self.location {
            MenuPosition::Closed => false,
            MenuPosition::Overview => lines_of(clients, &self.location).is_empty(),
            MenuPosition::Page(address) => item(clients, address).is_none(),
        };
        if is_gone {
            self.location = MenuPosition::Closed;
        }
    }

    /// What shows, if a menu is open.
    pub fn page(
        &self,
        clients: &Clients,
        geometry: Geometry,
        charset: ClientEncoding,
        clock: &mut AnimationClock,
    ) -> Option<CellGrid> {
        let (title, control) = match &self.location {
            MenuPosition::Closed => return None,
            MenuPosition::Overview => ("Menus", &Control::Menu),
            MenuPosition::Page(address) => {
                let item = item(clients, address)?;
                (item.text.as_str(), &item.control)
            }
        };
        let mut grid = page::titled(geometry, title, clock);
        match control {
            Control::Menu => {
                let lines = lines_of(clients, &self.location);
                let items = lines.iter().filter_map(|line| item(clients, line));
                page::list(&mut grid, &items.collect::<Vec<_>>(), self.line, charset);
            }
            Control::Slider(slider) => page::slider(&mut grid, slider),
            _ => page::editor(&mut grid, &self.editor, control, charset),
        }
        Some(grid)
    }

    /// Takes a key while a menu is open.
    pub fn press(&mut self, clients: &mut Clients, key: Key) {
        let MenuPosition::Page(address) = self.location.clone() else {
            return self.press_in_list(clients, key);
        };
        let Some(item) = item_mut(clients, &address) else {
            return;
        };
        let onwards = item.next.clone().unwrap_or(Destination::Close);
        match (&mut item.control, key) {
            (Control::Menu, _) => self.press_in_list(clients, key),
            (_, Key::Escape) => self.go_back(clients),
            (Control::Slider(_), Key::Enter) => self.follow(clients, address.0, onwards),
            (Control::Slider(slider), _) => {
                let is_more = matches!(key, Key::Up | Key::Right);
                let (kind, step) = if is_more {
                    ("plus", slider.step)
                } else {
                    ("minus", -slider.step)
                };
                let number = &mut slider.number;
                number.value = (number.value + step).min(number.most).max(number.least);
                let value = number.value.to_string();
                report(clients, kind, &address, Some(&value));
            }
            (control, _) => {
                if let Some(value) = self.editor.press(key, control) {
                    report(clients, "update", &address, Some(&value));
                    self.follow(clients, address.0, onwards);
                }
            }
        }
    }

    fn press_in_list(&mut self, clients: &mut Clients, key: Key) {
        let lines = lines_of(clients, &self.location);
        let last = lines.len().saturating_sub(1);
        let line = self.line.min(last);
        match (key, lines.get(line)) {
            (Key::Escape, _) | (Key::Left, None) => self.go_back(clients),
            (Key::Up, _) => self.line = line.checked_sub(1).unwrap_or(last),
            (Key::Down, _) => self.line = if line == last { 0 } else { line + 1 },
            (_, Some(chosen)) => self.operate(clients, chosen, key),
            (_, None) => {}
        }
    }

    /// Enter, Left or Right on a line of a list.
    fn operate(&mut self, clients: &mut Clients, address: &ItemAddress, key: Key) {
        let Some(item) = item_mut(clients, address) else {
            return;
        };
        let onwards = item.next.clone().unwrap_or(Destination::Stay);
        let steps = if key == Key::Left { -1 } else { 1 };
        if let Some(value) = item.control.turn(steps) {
            report(clients, "update", address, Some(&value));
        } else if key == Key::Left {
            self.go_back(clients);
        } else if item.control.has_page() {
            self.switch(clients, MenuPosition::Page(address.clone()));
        } else if key == Key::Enter {
            report(clients, "select", address, None);
            self.follow(clients, address.0, onwards);
        }
    }

    fn go_back(&mut self, clients: &mut Clients) {
        let MenuPosition::Page(address) = &self.location else {
            return self.switch(clients, MenuPosition::Closed);
        };
        let link = item(clients, address).and_then(|item| item.previous.clone());
        self.follow(clients, address.0, link.unwrap_or(Destination::Close));
    }

    fn follow(&mut self, clients: &mut Clients, owner: ClientId, link: Destination) {
        match (link, self.location.clone()) {
            (Destination::Stay, _) => {}
            (Destination::To(id), _) if item(clients, &(owner, id.clone())).is_some() => {
                self.go_to(clients, owner, &id);
            }
            (Destination::Close | Destination::To(_), MenuPosition::Page(page))
                if self.main.as_ref() != Some(&page) =>
            {
                self.show_in_list(clients, &page);
            }
            _ => self.switch(clients, MenuPosition::Closed),
        }
    }

    /// Opens the list that holds an item, with that item chosen.
    fn show_in_list(&mut self, clients: &mut Clients, address: &ItemAddress) {
        let parent = item(clients, address).and_then(|item| item.parent.clone());
        let list = match parent {
            Some(parent) => MenuPosition::Page((address.0, parent)),
            None if lines_of(clients, &MenuPosition::Overview).len() > 1 => MenuPosition::Overview,
            None => MenuPosition::Closed,
        };
        self.switch(clients, list);
        let lines = lines_of(clients, &self.location);
        self.line = lines.iter().position(|line| line == address).unwrap_or(0);
    }

    fn switch(&mut self, clients: &mut Clients, location: MenuPosition) {
        if let MenuPosition::Page(address) = &self.location {
            report(clients, "leave", address, None);
        }
        if let MenuPosition::Page(address) = &location {
            report(clients, "enter", address, None);
            let editor = item(clients, address).map(|item| Editor::of(&item.control));
            self.editor = editor.unwrap_or_default();
        }
        self.location = location;
        self.line = 0;
    }
}

fn item<'a>(clients: &'a Clients, (owner, id): &ItemAddress) -> Option<&'a Item> {
    clients.get(owner)?.menu.get(id)
}

fn item_mut<'a>(clients: &'a mut Clients, (owner, id): &ItemAddress) -> Option<&'a mut Item> {
    clients.get_mut(owner)?.menu.get_mut(id)
}

fn lines_of(clients: &Clients, list: &MenuPosition) -> Vec<ItemAddress> {
    let mut lines = Vec::new();
    for (owner, client) in clients {
        let items = match list {
            MenuPosition::Overview => Vec::from_iter(client.menu.top()),
            MenuPosition::Page((wanted, id)) if wanted == owner => client.menu.listed_in(id),
            _ => continue,
        };
        lines.extend(items.iter().map(|item| (*owner, item.id.clone())));
    }
    lines
}

fn report(clients: &mut Clients, kind: &str, (owner, id): &ItemAddress, value: Option<&str>) {
    let value = value.map(|value| format!(" {}", echo(value)));
    let event = format!("menuevent {kind} {}{}", echo(id), value.unwrap_or_default());
    if let Some(client) = clients.get_mut(owner) {
        client.replies.say(&event);
    }
}
