//! All that the server holds for one connection.

use std::collections::BTreeMap;

use super::backlight::BacklightMode;
use super::key::KeyReservation;
use super::lines::CommandSplitter;
use super::menu::ClientMenu;
use super::replies::Replies;
use super::screen::ClientScreen;
use super::words::ClientEncoding;

/// Names a connection. None is used twice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ClientId(pub(super) u64);

/// In order of arrival.
pub type Clients = BTreeMap<ClientId, ClientState>;

/// One connection's state.
#[derive(Default)]
pub struct ClientState {
    /// What it has sent of its next command.
    pub lines: CommandSplitter,
    /// What it has yet to be sent.
    pub replies: Replies,
    /// How its text is read.
    pub charset: ClientEncoding,
    /// Whether it has said `hello`.
    pub has_greeted: bool,
    /// As it is shown.
    pub name: Option<String>,
    /// Overrules that of its screens.
    pub backlight: BacklightMode,
    /// In order of creation.
    pub screens: Vec<ClientScreen>,
    /// The keys that it has reserved.
    pub reservations: Vec<KeyReservation>,
    /// Empty until it adds an item.
    pub menu: ClientMenu,
}

impl ClientState {
    /// The screen of this id.
    pub fn screen_mut(&mut self, id: &str) -> Option<&mut ClientScreen> {
        self.screens.iter_mut().find(|screen| screen.id == id)
    }

    /// How many widgets all of its screens have.
    pub fn widget_count(&self) -> usize {
        self.screens
            .iter()
            .map(|screen| screen.widgets.count())
            .sum()
    }

    /// The bytes of its ids and texts.
    pub fn stored_text(&self) -> usize {
        let of_screen = |screen: &ClientScreen| screen.id.len() + screen.widgets.stored_text();
        let screens: usize = self.screens.iter().map(of_screen).sum();
        let reservations: usize = self
            .reservations
            .iter()
            .map(|reservation| reservation.key.len())
            .sum();
        screens + reservations + self.menu.stored_text()
    }
}
