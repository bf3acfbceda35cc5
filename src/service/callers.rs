//! Who is calling, and when they leave.
//!
//! The bus is asked over a second connection: on the first, its answer could be stuck behind queued
//! calls.

use std::collections::HashMap;

use tokio::task::{AbortHandle, JoinSet};
use zbus::Connection;

use crate::dbus::owners::{ask, departure};
use crate::request::{CallerError, Reason};
use crate::scene::User;

/// The bus never reuses a name, so a remembered user cannot go stale; it can only pile up.
const MOST_REMEMBERED: usize = 512;

pub struct Callers {
    lookups: Connection,
    users: HashMap<String, User>,
    watchers: JoinSet<String>,
    watched: HashMap<String, AbortHandle>,
}

impl Callers {
    pub fn new(lookups: Connection) -> Self {
        Self {
            lookups,
            users: HashMap::new(),
            watchers: JoinSet::new(),
            watched: HashMap::new(),
        }
    }

    pub async fn user(&mut self, name: &str) -> Result<User, CallerError> {
        if let Some(&user) = self.users.get(name) {
            return Ok(user);
        }
        let user = ask(&self.lookups, "GetConnectionUnixUser", name)
            .await
            .and_then(|reply| reply.body().deserialize())
            .map_err(|_| {
                Reason::AccessDenied.because(
                    "The bus cannot say which user you are. Stay connected until the reply comes \
                     (dbus-send --print-reply).",
                )
            })?;
        if self.users.len() == MOST_REMEMBERED {
            self.users.clear();
        }
        self.users.insert(name.into(), user);
        Ok(user)
    }

    /// Only this one name is watched, so that other programs' comings and goings wake nothing.
    pub fn watch(&mut self, name: &str) {
        let lookups = self.lookups.clone();
        let name = name.to_owned();
        self.watched.entry(name.clone()).or_insert_with(|| {
            self.watchers.spawn(async move {
                if let Err(error) = departure(&lookups, &name).await {
                    tracing::warn!("Cannot watch {name}, so its bound layers go now: {error}.");
                }
                name
            })
        });
    }

    pub fn keep_watching(&mut self, is_needed: impl Fn(&str) -> bool) {
        self.watched
            .extract_if(|name, _| !is_needed(name))
            .for_each(|(_, watcher)| watcher.abort());
    }

    pub async fn next_to_leave(&mut self) -> String {
        while let Some(ended) = self.watchers.join_next().await {
            if let Ok(name) = ended {
                return name;
            }
        }
        std::future::pending().await
    }
}
