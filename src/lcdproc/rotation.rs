//! Which screen shows: priorities, turns and timeouts, and the `listen` and `ignore` they cause.

use super::client::{ClientId, Clients};
use super::motion::Ticks;
use super::screen::{ClientScreen, Priority};

/// A client, and the id of one of its screens.
type ScreenAddress = (ClientId, String);

/// The screen that shows, and for how long it has.
#[derive(Default)]
pub struct ScreenRotation {
    showing: Option<ScreenAddress>,
    shown_for: Ticks,
    is_held: bool,
    /// Whether the menu hides all screens.
    is_covered: bool,
}

impl ScreenRotation {
    /// The screen that shows, and whose it is.
    pub fn showing<'a>(&self, clients: &'a Clients) -> Option<(ClientId, &'a ClientScreen)> {
        let (owner, id) = self.showing.as_ref()?;
        let screens = &clients.get(owner)?.screens;
        let screen = screens.iter().find(|screen| screen.id == *id)?;
        Some((*owner, screen))
    }

    /// Lets at least one tick pass.
    pub fn advance(&mut self, clients: &mut Clients, elapsed: Ticks) {
        self.shown_for += elapsed;
        self.count_down(clients, elapsed);
        let turn = self.turn(clients);
        let is_turn_over = turn.is_some_and(|turn| self.shown_for >= turn);
        self.step(clients, is_turn_over.into());
        // The turn of a screen that has no rival renews without a word.
        self.shown_for %= turn.unwrap_or(Ticks::MAX);
    }

    /// How long until [`Self::advance`] has something to do.
    pub fn next_change(&self, clients: &Clients) -> Option<Ticks> {
        if self.choose(clients, 0) != self.showing {
            return Some(1);
        }
        let (_, screen) = self.showing(clients)?;
        let turn = self.turn(clients).filter(|_| candidates(clients).len() > 1);
        let rest_of_turn = turn.map(|turn| (turn - self.shown_for).max(1));
        rest_of_turn.into_iter().chain(screen.timeout).min()
    }

    /// Replaces a screen that has been deleted, without waiting for a tick.
    pub fn fill_gap(&mut self, clients: &mut Clients) {
        if self.showing.is_some() && self.showing(clients).is_none() {
            self.step(clients, 0);
        }
    }

    /// Hides all screens behind the menu, or lets them show again.
    pub fn cover(&mut self, clients: &mut Clients, is_covered: bool) {
        if self.is_covered != is_covered {
            self.is_covered = is_covered;
            self.step(clients, 0);
        }
    }

    /// Stops screens taking turns, or lets them go on.
    pub fn toggle_hold(&mut self) {
        self.is_held = !self.is_held;
        self.shown_for = 0;
    }

    /// Moves on by so many of the screens that have the highest priority.
    pub fn step(&mut self, clients: &mut Clients, steps: isize) {
        let next = self.choose(clients, steps);
        if next == self.showing {
            return;
        }
        for (word, address) in [("ignore", &self.showing), ("listen", &next)] {
            if let Some((owner, id)) = address
                && let Some(client) = clients.get_mut(owner)
            {
                client.replies.say(&format!("{word} {id}"));
            }
        }
        self.showing = next;
        self.shown_for = 0;
    }

    fn choose(&self, clients: &Clients, steps: isize) -> Option<ScreenAddress> {
        let candidates = candidates(clients);
        if self.is_covered || candidates.is_empty() {
            return None;
        }
        let showing = self
            .showing
            .as_ref()
            .map(|(owner, id)| (*owner, id.as_str()));
        let place = candidates.iter().position(|other| Some(*other) == showing);
        let next = place.map_or(0, |place| place as isize + steps);
        let (owner, id) = candidates[next.rem_euclid(candidates.len() as isize) as usize];
        Some((owner, id.into()))
    }

    /// The length of the current turn, unless it has no end.
    fn turn(&self, clients: &Clients) -> Option<Ticks> {
        let (_, screen) = self.showing(clients)?;
        (screen.priority.takes_turns() && !self.is_held).then_some(screen.duration)
    }

    fn count_down(&self, clients: &mut Clients, elapsed: Ticks) {
        if let Some((owner, id)) = &self.showing
            && let Some(client) = clients.get_mut(owner)
            && let Some(screen) = client.screen_mut(id)
            && let Some(timeout) = &mut screen.timeout
        {
            *timeout -= elapsed;
            if *timeout <= 0 {
                client.screens.retain(|screen| screen.id != *id);
            }
        }
    }
}

/// The screens of the highest priority that shows, in order.
fn candidates(clients: &Clients) -> Vec<(ClientId, &str)> {
    let screens = clients
        .iter()
        .flat_map(|(owner, client)| client.screens.iter().map(move |screen| (*owner, screen)));
    let priorities = screens.clone().map(|(_, screen)| screen.priority);
    let highest = priorities.fold(Priority::Background, Priority::max);
    screens
        .filter(|(_, screen)| screen.priority == highest)
        .map(|(owner, screen)| (owner, screen.id.as_str()))
        .collect()
}
