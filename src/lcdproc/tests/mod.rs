//! The tests of `src/lcdproc/`, in virtual time.

mod echoes;
mod limits;
mod menus;
mod mutation;
mod screens;
mod widgets;

use std::time::Duration;

use crate::lcdproc::{ClientId, Geometry, Key, PanelUse, Server};
use crate::raster::Bitmap;

use crate::support::entries::paint;
use crate::support::lcdproc::cells;

const TICK: Duration = Duration::from_millis(125);

/// A server for 128x64 dots, and a first client that has a name.
struct Desk {
    server: Server,
    first: ClientId,
    now: Duration,
}

impl Desk {
    fn new() -> Self {
        Self::of(Server::new(Geometry::fitting(128, 64, false), false))
    }

    fn of(mut server: Server) -> Self {
        let first = greeted(&mut server, "First");
        Self {
            server,
            first,
            now: Duration::ZERO,
        }
    }

    /// One screen `s` with these widgets, each a type and its values, after one tick.
    fn showing(widgets: &[(&str, &str)]) -> Self {
        let mut desk = Self::new();
        desk.tell("screen_add s");
        for (id, (kind, values)) in widgets.iter().enumerate() {
            desk.tell(&format!(
                "widget_add s {id} {kind}\nwidget_set s {id} {values}"
            ));
        }
        desk.pass(1);
        desk
    }

    fn heard_by(&mut self, client: ClientId) -> Vec<String> {
        let replies = self.server.take_replies(client).unwrap();
        String::from_utf8_lossy(&replies)
            .lines()
            .map(String::from)
            .collect()
    }

    fn ask_as(&mut self, client: ClientId, commands: &str) -> Vec<String> {
        self.server
            .receive(client, format!("{commands}\n").as_bytes());
        self.heard_by(client)
    }

    fn ask(&mut self, commands: &str) -> Vec<String> {
        self.ask_as(self.first, commands)
    }

    #[track_caller]
    fn tell(&mut self, commands: &str) {
        let replies = self.ask(commands);
        assert!(
            !replies.iter().any(|reply| reply.starts_with("huh?")),
            "{replies:?}"
        );
    }

    /// Returns what the first client hears meanwhile.
    fn pass(&mut self, ticks: u32) -> Vec<String> {
        for _ in 0..ticks {
            self.now += TICK;
            self.server.advance(self.now);
        }
        self.heard_by(self.first)
    }

    /// Returns what the first client hears of them.
    fn press(&mut self, keys: &[Key]) -> Vec<String> {
        keys.iter().for_each(|key| self.server.press(*key));
        self.heard_by(self.first)
    }

    fn panel_use(&self) -> PanelUse {
        self.server.view().0.panel_use
    }

    fn next_change(&self) -> Option<Duration> {
        self.server.view().1
    }

    #[track_caller]
    fn picture(&self) -> Bitmap {
        let PanelUse::Showing(grid) = self.panel_use() else {
            panic!("nothing shows");
        };
        paint(&grid.entries())
    }

    #[track_caller]
    fn rows(&self) -> Vec<String> {
        cells::read(&self.picture())
    }

    /// What `look` sees at each of the next ticks, starting with this one.
    fn film<T>(&mut self, ticks: usize, look: impl Fn(&Self) -> T) -> Vec<T> {
        let frame = |_| {
            let seen = look(self);
            self.pass(1);
            seen
        };
        (0..ticks).map(frame).collect()
    }
}

fn greeted(server: &mut Server, name: &str) -> ClientId {
    let client = server.connect().unwrap();
    server.receive(
        client,
        format!("hello\nclient_set name {name}\n").as_bytes(),
    );
    server.take_replies(client);
    client
}
