//! All that the server holds for one connection.

use std::collections::BTreeMap;

use super::backlight::Backlight;
use super::key::Claim;
use super::lines::Lines;
use super::menu::Menu;
use super::screen::Screen;
use super::{limits, words};

/// Names a connection. None is used twice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ClientId(pub(super) u64);

/// In order of arrival.
pub type Clients = BTreeMap<ClientId, Client>;

/// Of a command. The error is the reply without its `huh?`.
pub type Outcome = Result<(), String>;

/// One connection's state.
#[derive(Default)]
pub struct Client {
    /// What it has sent of its next command.
    pub lines: Lines,
    /// What it has yet to be sent.
    pub replies: Replies,
    /// Whether it has said `hello`.
    pub has_greeted: bool,
    /// As it is shown.
    pub name: Option<String>,
    /// Overrules that of its screens.
    pub backlight: Backlight,
    /// In order of creation.
    pub screens: Vec<Screen>,
    /// The keys that it has reserved.
    pub claims: Vec<Claim>,
    /// Empty until it adds an item.
    pub menu: Menu,
}

impl Client {
    /// The screen of this id.
    pub fn screen_mut(&mut self, id: &str) -> Option<&mut Screen> {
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
        let of_screen = |screen: &Screen| screen.id.len() + screen.widgets.stored_text();
        let screens: usize = self.screens.iter().map(of_screen).sum();
        let claims: usize = self.claims.iter().map(|claim| claim.key.len()).sum();
        screens + claims + self.menu.stored_text()
    }
}

/// The lines that wait to be sent.
#[derive(Default)]
pub struct Replies {
    waiting: Vec<u8>,
    /// The client has said `bye`, or has left too much unread. Nothing more is added.
    pub is_closed: bool,
}

impl Replies {
    /// Adds one line, whatever `line` holds.
    pub fn say(&mut self, line: &str) {
        let line = words::reply_bytes(line);
        self.is_closed |= self.waiting.len() + line.len() >= limits::UNREAD_REPLIES;
        if !self.is_closed {
            self.waiting.extend(line);
            self.waiting.push(b'\n');
        }
    }

    /// Adds an error.
    pub fn complain(&mut self, problem: &str) {
        self.say(&format!("huh? {problem}"));
    }

    /// Adds `success`, or the error.
    pub fn answer(&mut self, outcome: Outcome) {
        match outcome {
            Ok(()) => self.say("success"),
            Err(problem) => self.complain(&problem),
        }
    }

    /// Hands over all that waits.
    pub fn take(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.waiting)
    }
}

/// Refuses one more of `what` when there are `limit` already.
pub fn check_room(what: &str, count: usize, limit: usize) -> Outcome {
    if count >= limit {
        return Err(format!("Too many {what}: the limit is {limit}"));
    }
    Ok(())
}
