//! One connection to one run of the daemon.

use std::io;
use std::time::Duration;

use futures_lite::StreamExt;
use tokio::sync::mpsc;
use zbus::message::Type;
use zbus::proxy::{self, CacheProperties, MethodFlags};
use zbus::{Connection, MatchRule, MessageStream, Proxy};

use crate::buttons::Button;
use crate::dbus::interfaces::display::ButtonPressed;
use crate::dbus::interfaces::peer::Ping;
use crate::dbus::location::{self, Location};
use crate::dbus::paths::ROOT;
use crate::dbus::{Method, NAME, Signal, owners};

/// A D-Bus that has gone cannot say when it is back.
const DBUS_RETRY: Duration = Duration::from_millis(500);

/// Further presses are dropped until the program has caught up.
const MOST_WAITING_PRESSES: usize = 4096;

/// Calls go to the daemon's unique name, so that a restart is noticed and no call reaches a
/// successor unprepared.
#[derive(Clone)]
pub struct Link {
    connection: Connection,
    daemon: String,
}

impl Link {
    /// Makes the only call that may start the service.
    pub async fn open(location: &Location) -> zbus::Result<Self> {
        let connection = location.builder().await?.build().await?;
        let reply = connection
            .call_method(Some(NAME), ROOT, Some(Ping::INTERFACE), Ping::NAME, &())
            .await?;
        let daemon = reply
            .header()
            .sender()
            .map_or(NAME, |name| name.as_str())
            .to_owned();
        Ok(Self { connection, daemon })
    }

    /// Waits for a daemon to have the name, and starts none. D-Bus itself may be away for a while.
    pub async fn await_daemon(location: &Location) -> Self {
        loop {
            if let Some(link) = Self::try_to_await(location).await {
                return link;
            }
            tokio::time::sleep(DBUS_RETRY).await;
        }
    }

    async fn try_to_await(location: &Location) -> Option<Self> {
        // Anyone could have made a folder of that name since.
        if matches!(location, Location::Private(folder) if !location::is_private(folder)) {
            return None;
        }
        let connection = location.builder().await.ok()?.build().await.ok()?;
        let daemon = owners::arrival(&connection, NAME).await.ok()?;
        Some(Self { connection, daemon })
    }

    /// Returns when the daemon has left, or the connection has broken.
    pub async fn departure(&self) {
        let _ = owners::departure(&self.connection, &self.daemon).await;
    }

    /// The presses that `path` signals from now on. The channel closes when the daemon leaves.
    pub async fn presses(&self, path: &str) -> zbus::Result<mpsc::Receiver<Button>> {
        let signals = MatchRule::builder()
            .msg_type(Type::Signal)
            .sender(self.daemon.as_str());
        let rule = signals.path(path).member(ButtonPressed::NAME).build()?;
        let mut signals = MessageStream::for_match_rule(rule, &self.connection, None).await?;
        let (sender, presses) = mpsc::channel(MOST_WAITING_PRESSES);
        let link = self.clone();
        // A task of its own, since a stream that nobody reads would hold up the replies to calls.
        tokio::spawn(async move {
            let forward = async {
                while let Some(Ok(signal)) = signals.next().await {
                    let name: String = signal.body().deserialize().unwrap_or_default();
                    if let Ok(button) = name.parse() {
                        let _ = sender.try_send(button);
                    }
                }
            };
            tokio::select! {
                biased;
                () = forward => {}
                () = link.departure() => {}
            }
        });
        Ok(presses)
    }

    /// Calls a method, with `NO_AUTO_START`.
    pub async fn call<M: Method>(&self, path: &str, call: M) -> zbus::Result<M::Reply> {
        let proxy = proxy::Builder::<Proxy<'_>>::new(&self.connection)
            .destination(self.daemon.as_str())
            .path(path)
            .interface(M::INTERFACE)
            .cache_properties(CacheProperties::No)
            .build()
            .await?;
        let arguments = call.into_arguments();
        let reply = proxy.call_with_flags(M::NAME, MethodFlags::NO_AUTO_START, &arguments);
        // The connection's own timeout does not cover a call with flags.
        match tokio::time::timeout(location::REPLY_TIMEOUT, reply).await {
            Ok(reply) => reply?.ok_or(zbus::Error::InvalidReply),
            Err(_) => Err(io::Error::from(io::ErrorKind::TimedOut).into()),
        }
    }
}
