//! The whole server: bytes, keys and time go in, and replies and a view come out.

use std::time::Duration;

use encoding_rs::Encoding;

use super::client::{ClientId, ClientState, Clients};
use super::commands::{self, CommandContext};
use super::key::{Key, KeyReservation};
use super::lines::TooLong;
use super::motion::{AnimationClock, Ticks};
use super::navigation::Navigator;
use super::picture::{CellGrid, Geometry};
use super::rotation::ScreenRotation;
use super::words::ClientEncoding;
use super::{layout, limits};

const MILLISECONDS_A_TICK: u64 = 125;

/// How much of the panel the server needs.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum PanelUse {
    /// None of it.
    #[default]
    Absent,
    /// Only its buttons, since a client has a menu or a key but no screen that shows.
    Listening,
    /// All of it.
    Showing(CellGrid),
}

/// What the panel should look like.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct PanelView {
    /// The picture, if there is one.
    pub panel_use: PanelUse,
    /// Whether a client wants the backlight off.
    pub is_dark: bool,
}

/// LCDd's state. Every time is counted from one start, and must not run backwards.
pub struct Server {
    geometry: Geometry,
    has_heartbeat: bool,
    charset: ClientEncoding,
    clients: Clients,
    connections_so_far: u64,
    rotation: ScreenRotation,
    navigator: Navigator,
    now: Ticks,
}

impl Server {
    /// Without `has_heartbeat`, no screen gets the heart.
    pub fn new(geometry: Geometry, has_heartbeat: bool) -> Self {
        Self {
            geometry,
            has_heartbeat,
            charset: ClientEncoding::default(),
            clients: Clients::new(),
            connections_so_far: 0,
            rotation: ScreenRotation::default(),
            navigator: Navigator::default(),
            now: 0,
        }
    }

    /// Reads text that is not UTF-8 in `encoding`. `None` is Latin-1.
    pub fn with_encoding(self, encoding: Option<&'static Encoding>) -> Self {
        let charset = ClientEncoding(encoding);
        Self { charset, ..self }
    }

    /// Follows a display of another size. The protocol cannot tell the clients that it has already.
    pub fn set_geometry(&mut self, geometry: Geometry) {
        self.geometry = geometry;
    }

    /// Takes a new client, unless there are [`limits::CLIENTS`] already.
    pub fn connect(&mut self) -> Option<ClientId> {
        if self.clients.len() >= limits::CLIENTS {
            return None;
        }
        self.connections_so_far += 1;
        let id = ClientId(self.connections_so_far);
        let client = ClientState {
            charset: self.charset,
            ..ClientState::default()
        };
        self.clients.insert(id, client);
        Some(id)
    }

    /// Forgets a client, with its screens, keys and menu.
    pub fn disconnect(&mut self, id: ClientId) {
        self.clients.remove(&id);
        self.settle();
    }

    /// Obeys the commands that `bytes` complete. They may be cut anywhere.
    pub fn receive(&mut self, sender: ClientId, bytes: &[u8]) {
        for &byte in bytes {
            let client = self.clients.get_mut(&sender);
            let Some(client) = client.filter(|client| !client.replies.is_closed) else {
                return;
            };
            match client.lines.push(byte) {
                None => {}
                Some(Ok(line)) => self.obey(sender, &line),
                Some(Err(TooLong)) => {
                    let problem = format!("Line too long: the limit is {} bytes", limits::LINE);
                    client.replies.complain(&problem);
                }
            }
        }
    }

    /// Hands over what is to be sent to a client. `None` means that its connection is to close.
    pub fn take_replies(&mut self, id: ClientId) -> Option<Vec<u8>> {
        let replies = &mut self.clients.get_mut(&id)?.replies;
        let waiting = replies.take();
        let is_over = waiting.is_empty() && replies.is_closed;
        (!is_over).then_some(waiting)
    }

    /// Gives a key to the client that has reserved it, or else to the menu or the rotation.
    pub fn press(&mut self, key: Key) {
        let clients = &mut self.clients;
        let in_front = self.rotation.showing(clients).map(|(owner, _)| owner);
        let claimant = clients.iter_mut().find(|(id, client)| {
            let applies =
                |reservation: &KeyReservation| reservation.is_exclusive || in_front == Some(**id);
            let mut reservations = client.reservations.iter();
            reservations.any(|reservation| reservation.key == key.name() && applies(reservation))
        });
        if let Some((_, client)) = claimant {
            return client.replies.say(&format!("key {}", key.name()));
        }
        match key {
            _ if self.navigator.is_open() => self.navigator.press(clients, key),
            Key::Escape => self.navigator.open(clients),
            Key::Enter => self.rotation.toggle_hold(),
            Key::Left => self.rotation.step(clients, -1),
            Key::Right => self.rotation.step(clients, 1),
            Key::Up | Key::Down => {}
        }
        self.settle();
    }

    /// Whether `key` has a use while no screen and no menu shows.
    pub fn listens_for(&self, key: Key) -> bool {
        self.clients.values().any(|client| {
            let is_reserved = |reservation: &KeyReservation| {
                reservation.is_exclusive && reservation.key == key.name()
            };
            (key == Key::Escape && client.menu.exists())
                || client.reservations.iter().any(is_reserved)
        })
    }

    /// Sets the time. Call it before anything else that happens at that time.
    pub fn advance(&mut self, time: Duration) {
        let now = (time.as_millis() / u128::from(MILLISECONDS_A_TICK)) as Ticks;
        if now > self.now {
            self.rotation.advance(&mut self.clients, now - self.now);
            self.now = now;
        }
    }

    /// The view now, and the time at which something may next change by itself.
    pub fn view(&self) -> (PanelView, Option<Duration>) {
        let mut clock = AnimationClock::at(self.now);
        let view = self.view_by(&mut clock);
        let wait = if clock.was_read() {
            Some(1)
        } else {
            self.rotation.next_change(&self.clients)
        };
        let time_of = |wait| Duration::from_millis((self.now + wait) as u64 * MILLISECONDS_A_TICK);
        (view, wait.map(time_of))
    }

    fn view_by(&self, clock: &mut AnimationClock) -> PanelView {
        let mut view = PanelView::default();
        if let Some(page) = self
            .navigator
            .page(&self.clients, self.geometry, self.charset, clock)
        {
            view.panel_use = PanelUse::Showing(page);
        } else if let Some((owner, screen)) = self.rotation.showing(&self.clients) {
            let grid = layout::lay_out(screen, self.geometry, self.has_heartbeat, clock);
            let light = self.clients[&owner].backlight.or(screen.backlight);
            let now = if light.is_moving() { clock.read() } else { 0 };
            view.panel_use = PanelUse::Showing(grid);
            view.is_dark = !light.is_lit(now);
        } else if self.clients.values().any(wants_keys_unseen) {
            view.panel_use = PanelUse::Listening;
        }
        view
    }

    fn obey(&mut self, sender: ClientId, line: &[u8]) {
        let context = CommandContext {
            sender,
            clients: &mut self.clients,
            navigator: &mut self.navigator,
            geometry: self.geometry,
        };
        commands::obey(context, line);
        self.settle();
    }

    /// Leaves a menu or a screen that no longer exists.
    fn settle(&mut self) {
        let clients = &mut self.clients;
        self.navigator.leave_what_is_gone(clients);
        self.rotation.cover(clients, self.navigator.is_open());
        self.rotation.fill_gap(clients);
    }
}

fn wants_keys_unseen(client: &ClientState) -> bool {
    client.menu.exists()
        || client
            .reservations
            .iter()
            .any(|reservation| reservation.is_exclusive)
}
