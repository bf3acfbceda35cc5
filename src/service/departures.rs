//! Hearing when connections leave D-Bus.
//!
//! Each name has a match rule of its own, so that other programs' comings and goings wake nothing.
//! The broker allows only so many rules. One task therefore adds and removes them all, one at a
//! time, and is never interrupted halfway.

use std::collections::BTreeSet;
use std::time::{Duration, Instant};

use futures_lite::StreamExt;
use tokio::sync::{mpsc, watch};
use tokio::task::JoinSet;
use zbus::{Connection, MessageStream};

use crate::dbus::owners::{ask, departed_name, departure_rule};
use crate::program::alarm;

/// How often to ask after a name for which the broker has refused a rule.
const POLL: Duration = Duration::from_secs(1);

/// The event loop's end of the watching.
pub struct Departures {
    watched: watch::Sender<BTreeSet<String>>,
    left: mpsc::UnboundedReceiver<String>,
    /// They end when this is dropped.
    _tasks: JoinSet<()>,
}

impl Departures {
    /// `lookups` must not be the connection on which calls arrive.
    pub fn start(lookups: Connection) -> Self {
        let (watched, names_to_watch) = watch::channel(BTreeSet::new());
        let (tell_of_signal, signalled) = mpsc::unbounded_channel();
        let (report, left) = mpsc::unbounded_channel();
        let mut tasks = JoinSet::new();
        // Signals that nobody reads would hold up the broker's replies behind them.
        let mut messages = MessageStream::from(&lookups);
        tasks.spawn(async move {
            while let Some(Ok(message)) = messages.next().await {
                if let Some(name) = departed_name(&message) {
                    let _ = tell_of_signal.send(name);
                }
            }
        });
        let watcher = DepartureWatcher {
            lookups,
            with_rule: BTreeSet::new(),
            report,
        };
        tasks.spawn(watcher.run(names_to_watch, signalled));
        Self {
            watched,
            left,
            _tasks: tasks,
        }
    }

    /// Watches `names` from now on, and no others. One that has left already is reported too.
    pub fn watch_only(&self, names: &BTreeSet<&str>) {
        if !self.watched.borrow().iter().eq(names) {
            let names = names.iter().map(|&name| name.into()).collect();
            self.watched.send_replace(names);
        }
    }

    /// Waits for a watched name to go. Dropping the future loses none.
    pub async fn next(&mut self) -> String {
        match self.left.recv().await {
            Some(name) => name,
            None => std::future::pending().await,
        }
    }
}

struct DepartureWatcher {
    lookups: Connection,
    /// The names that the broker holds a rule for.
    with_rule: BTreeSet<String>,
    report: mpsc::UnboundedSender<String>,
}

impl DepartureWatcher {
    async fn run(
        mut self,
        mut names_to_watch: watch::Receiver<BTreeSet<String>>,
        mut signalled: mpsc::UnboundedReceiver<String>,
    ) {
        let mut poll_at = None;
        loop {
            tokio::select! {
                Some(name) = signalled.recv() => {
                    self.has_left(name).await;
                    continue;
                }
                Ok(()) = names_to_watch.changed() => {}
                () = alarm(poll_at) => {}
            }
            let watched = names_to_watch.borrow_and_update().clone();
            let is_complete = self.follow(&watched).await;
            poll_at = (!is_complete).then(|| Instant::now() + POLL);
        }
    }

    /// Returns whether each of `watched` has a rule now, or is known to have left.
    async fn follow(&mut self, watched: &BTreeSet<String>) -> bool {
        for name in &self.with_rule - watched {
            self.remove_rule(&name).await;
        }
        let mut is_complete = true;
        for name in watched - &self.with_rule {
            // The rule comes before the question, so that a departure in between is not missed.
            let added = ask(&self.lookups, "AddMatch", &departure_rule(&name)).await;
            if added.is_ok() {
                self.with_rule.insert(name.clone());
            }
            match self.is_present(&name).await {
                Ok(true) => is_complete &= added.is_ok(),
                Ok(false) => self.has_left(name).await,
                Err(_) => {
                    self.remove_rule(&name).await;
                    is_complete = false;
                }
            }
        }
        is_complete
    }

    async fn is_present(&self, name: &str) -> zbus::Result<bool> {
        let reply = ask(&self.lookups, "NameHasOwner", name).await?;
        reply.body().deserialize()
    }

    /// The rule goes at once, so that a call that was still on its way and binds something to
    /// `name` again has it asked after again.
    async fn has_left(&mut self, name: String) {
        let _ = self.report.send(name.clone());
        self.remove_rule(&name).await;
    }

    async fn remove_rule(&mut self, name: &str) {
        if self.with_rule.remove(name) {
            // It fails only with the connection, which takes its rules along.
            let _ = ask(&self.lookups, "RemoveMatch", &departure_rule(name)).await;
        }
    }
}
