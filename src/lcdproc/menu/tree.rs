//! One client's items.

use super::control::Control;

/// The id that events give a client's top menu. Commands call it `""`.
const TOP: &str = "_client_menu_";

/// Where a key leads from an item.
#[derive(Clone, PartialEq, Eq)]
pub enum Destination {
    /// Nowhere.
    Stay,
    /// To the menu above.
    Close,
    /// Out of the menus.
    Quit,
    /// To the item of this id.
    To(String),
}

/// A line of a menu, or a menu.
pub struct Item {
    /// Unique among its client's items.
    pub id: String,
    /// The menu that it is in; `None` for the top one.
    pub parent: Option<String>,
    /// As it is shown.
    pub text: String,
    /// A hidden item is not listed, but links can lead to it.
    pub is_hidden: bool,
    /// Where Escape leads, if not to the menu above.
    pub previous: Option<Destination>,
    /// Where Enter leads, if not to the usual place.
    pub next: Option<Destination>,
    /// Its type and value.
    pub control: Control,
}

impl Item {
    /// One that shows, and has no links.
    pub fn new(id: &str, parent: Option<&str>, text: String, control: Control) -> Self {
        Self {
            id: id.into(),
            parent: parent.map(String::from),
            text,
            is_hidden: false,
            previous: None,
            next: None,
            control,
        }
    }

    /// Whether it can hold other items.
    pub fn is_menu(&self) -> bool {
        matches!(self.control, Control::Menu)
    }

    fn stored_text(&self) -> usize {
        let of_link = |link: &Option<Destination>| match link {
            Some(Destination::To(id)) => id.len(),
            _ => 0,
        };
        let links = of_link(&self.previous) + of_link(&self.next);
        let ids = self.id.len() + self.parent.as_ref().map_or(0, String::len);
        ids + links + self.text.len() + self.control.stored_text()
    }
}

/// Items in order of creation, so the top menu is the first and a parent precedes its children.
#[derive(Default)]
pub struct ClientMenu(Vec<Item>);

impl ClientMenu {
    /// Whether there is a top menu.
    pub fn exists(&self) -> bool {
        !self.0.is_empty()
    }

    /// Makes the top menu, if there is none.
    pub fn create(&mut self, title: &str) {
        if !self.exists() {
            self.add(Item::new(TOP, None, title.into(), Control::Menu));
        }
    }

    /// Its id must be new, and its parent must exist.
    pub fn add(&mut self, item: Item) {
        self.0.push(item);
    }

    /// Removes an item with all that is in it. The top menu goes with its last item.
    pub fn remove(&mut self, id: &str) {
        let mut removed = vec![id.to_owned()];
        self.0.retain(|item| {
            let is_orphan = item.parent.as_ref().is_some_and(|id| removed.contains(id));
            if is_orphan {
                removed.push(item.id.clone());
            }
            !is_orphan && item.id != id
        });
        if self.item_count() == 0 {
            self.0.clear();
        }
    }

    /// The menu that holds all the others.
    pub fn top(&self) -> Option<&Item> {
        self.0.first()
    }

    /// The item of this id.
    pub fn get(&self, id: &str) -> Option<&Item> {
        self.0.iter().find(|item| item.id == id)
    }

    /// As [`Self::get`], to change it.
    pub fn get_mut(&mut self, id: &str) -> Option<&mut Item> {
        self.0.iter_mut().find(|item| item.id == id)
    }

    /// As [`Self::get`], where `""` is the top menu.
    pub fn resolve(&self, id: &str) -> Option<&Item> {
        if id.is_empty() {
            self.top()
        } else {
            self.get(id)
        }
    }

    /// The lines of a menu.
    pub fn listed_in(&self, id: &str) -> Vec<&Item> {
        let is_listed = |item: &&Item| item.parent.as_deref() == Some(id) && !item.is_hidden;
        self.0.iter().filter(is_listed).collect()
    }

    /// Without the top menu.
    pub fn item_count(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    /// The bytes of its ids and texts.
    pub fn stored_text(&self) -> usize {
        self.0.iter().map(Item::stored_text).sum()
    }
}
