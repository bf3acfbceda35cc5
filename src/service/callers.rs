//! Who is calling, and when they leave.
//!
//! The broker is asked over a second connection: on the first, its answer could be stuck behind
//! queued
//! calls.

use std::collections::HashMap;

use tokio::task::{AbortHandle, JoinSet};
use zbus::Connection;

use crate::dbus::owners::{ask, departure};
use crate::request::{CallerError, Reason};
use crate::scene::User;

/// The broker never reuses a name, so a remembered user cannot go stale; it can only pile up.
const MOST_REMEMBERED: usize = 512;

/// What is known of callers, by the unique names of their connections.
pub struct Callers {
    lookups: Connection,
    users: HashMap<String, User>,
    watchers: JoinSet<String>,
    watched: HashMap<String, AbortHandle>,
}

impl Callers {
    /// `lookups` must not be the connection on which calls arrive.
    pub fn new(lookups: Connection) -> Self {
        Self {
            lookups,
            users: HashMap::new(),
            watchers: JoinSet::new(),
            watched: HashMap::new(),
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

    /// Only this one name is watched, so that other programs' comings and goings wake nothing.
    pub fn watch(&mut self, name: &str) {
        if self.watched.contains_key(name) {
            return;
        }
        let watcher = self
            .watchers
            .spawn(wait_for_departure(self.lookups.clone(), name.into()));
        self.watched.insert(name.into(), watcher);
    }

    /// Stops watching every name that is not needed.
    pub fn keep_watching(&mut self, is_needed: impl Fn(&str) -> bool) {
        for (_, watcher) in self.watched.extract_if(|name, _| !is_needed(name)) {
            watcher.abort();
        }
    }

    /// Waits for a watched name to go. Dropping the future loses none.
    pub async fn next_to_leave(&mut self) -> String {
        while let Some(ended) = self.watchers.join_next().await {
            if let Ok(name) = ended {
                return name;
            }
        }
        std::future::pending().await
    }
}

async fn wait_for_departure(lookups: Connection, name: String) -> String {
    if let Err(error) = departure(&lookups, &name).await {
        tracing::warn!("Cannot watch {name}, so its bound layers go now: {error}.");
    }
    name
}
