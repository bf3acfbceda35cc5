//! Who is calling.
//!
//! The broker is asked over a second connection: on the first, its answer could be stuck behind
//! queued calls.

use std::collections::HashMap;

use zbus::Connection;

use crate::dbus::owners::ask;
use crate::request::{CallerError, Reason};
use crate::scene::User;

/// The broker never reuses a name, so a remembered user cannot go stale; it can only pile up.
const MOST_REMEMBERED: usize = 512;

/// What is known of callers, by the unique names of their connections.
pub struct Callers {
    lookups: Connection,
    users: HashMap<String, User>,
}

impl Callers {
    /// `lookups` must not be the connection on which calls arrive.
    pub fn new(lookups: Connection) -> Self {
        Self {
            lookups,
            users: HashMap::new(),
        }
    }

    /// The broker is asked only the first time. It cannot answer for a caller that has left.
    pub async fn user(&mut self, name: &str) -> Result<User, CallerError> {
        if let Some(&user) = self.users.get(name) {
            return Ok(user);
        }
        let Ok(user) = self.ask_for_user(name).await else {
            return Err(Reason::AccessDenied.because(
                "The bus cannot say which user you are. Stay connected until the reply comes \
                 (dbus-send --print-reply).",
            ));
        };
        if self.users.len() == MOST_REMEMBERED {
            self.users.clear();
        }
        self.users.insert(name.into(), user);
        Ok(user)
    }

    async fn ask_for_user(&self, name: &str) -> zbus::Result<User> {
        let reply = ask(&self.lookups, "GetConnectionUnixUser", name).await?;
        reply.body().deserialize()
    }
}
