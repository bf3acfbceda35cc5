//! What the bridge's main loop shares with its clients' connections.

use std::cell::{RefCell, RefMut};
use std::time::Instant;

use tokio::sync::{Notify, watch};

use crate::lcdproc::{PanelView, Server};

/// The server, and the ways to say that it has changed.
pub struct SharedServer {
    server: RefCell<Server>,
    start: Instant,
    /// A connection signals this when it has changed the server.
    pub changed: Notify,
    /// The main loop signals this when any client may have new lines to be sent.
    pub replied: watch::Sender<()>,
}

impl SharedServer {
    /// The server's time counts from now.
    pub fn new(server: Server) -> Self {
        Self {
            server: RefCell::new(server),
            start: Instant::now(),
            changed: Notify::new(),
            replied: watch::Sender::new(()),
        }
    }

    /// The server, with its time set. It must not be held across an `await`.
    pub fn server(&self) -> RefMut<'_, Server> {
        let mut server = self.server.borrow_mut();
        server.advance(self.start.elapsed());
        server
    }

    /// What the panel should look like, and when that may next change by itself.
    pub fn view(&self) -> (PanelView, Option<Instant>) {
        let (view, next_change) = self.server().view();
        (view, next_change.map(|time| self.start + time))
    }
}
