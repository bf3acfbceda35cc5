//! Staying with the daemon: waiting for it and for D-Bus, for as long as it takes.

use std::time::{Duration, Instant};

use zbus::{Connection, MessageStream};

use super::sending::send_changes;
use super::signals;
use super::state::{SharedState, State};
use crate::ctl::client::{Failure, Link, search};
use crate::dbus::location::{BusChoice, Location};

/// A D-Bus that has gone cannot say when it is back.
const RETRY: Duration = Duration::from_millis(500);

/// Changes with a shorter pause between them are a burst.
const BURST_PAUSE: Duration = Duration::from_millis(500);

/// The id of a D-Bus and a unique name on it, which together tell one daemon from the next.
type Identity = (String, String);

/// Keeps the daemon as the command wants it. Returns only with a failure that waiting cannot cure.
pub async fn keep_true(
    shared: &SharedState,
    first: Option<Link>,
    bus: Option<BusChoice>,
) -> Failure {
    let (location, mut connection) = match first {
        Some(link) => (link.location, link.connection),
        None => retry(async || search::find_running(bus).await).await,
    };
    let mut known_daemon = None;
    loop {
        let messages = MessageStream::from(&connection);
        let listen = async {
            signals::follow(shared, messages).await;
            // The other half may still have a reply to take in.
            std::future::pending().await
        };
        // Signals first, so that those which were sent before a reply count before it.
        let outcome = tokio::select! {
            biased;
            never = listen => never,
            outcome = serve(shared, &location, &connection, &mut known_daemon) => outcome,
        };
        match outcome {
            Err(failure) if !failure.is_passing() => return failure,
            _ => shared.change(State::lose_daemon),
        }
        connection = retry(async || search::connect(&location).await.ok()).await;
    }
}

async fn retry<T>(mut attempt: impl AsyncFnMut() -> Option<T>) -> T {
    loop {
        tokio::time::sleep(RETRY).await;
        if let Some(found) = attempt().await {
            return found;
        }
    }
}

/// Serves one daemon after another, until the connection breaks.
async fn serve(
    shared: &SharedState,
    location: &Location,
    connection: &Connection,
    known_daemon: &mut Option<Identity>,
) -> Result<(), Failure> {
    let interests = shared.read().interests;
    signals::subscribe(connection, interests).await?;
    while !connection.is_closed() {
        let departures = shared.read().departures;
        let has_changed = || shared.until(|state| (state.departures != departures).then_some(()));
        let daemon = match search::owner(connection).await {
            Err(Failure::NotRunning) => {
                has_changed().await;
                continue;
            }
            outcome => outcome?,
        };
        let link = Link {
            location: location.clone(),
            connection: connection.clone(),
            daemon,
            patience: None,
        };
        let outcome = serve_daemon(shared, &link, departures, known_daemon).await;
        shared.change(|state| {
            state.link = None;
            state.held_signals = None;
            state.is_busy = false;
        });
        match outcome {
            Err(failure) if !failure.is_passing() => return Err(failure),
            // If the daemon is still there, it was D-Bus that turned a call away.
            _ => drop(tokio::time::timeout(RETRY, has_changed()).await),
        }
    }
    Ok(())
}

/// Returns when the daemon has left.
async fn serve_daemon(
    shared: &SharedState,
    link: &Link,
    departures: u64,
    known_daemon: &mut Option<Identity>,
) -> Result<(), Failure> {
    shared.change(|state| state.held_signals = Some(Vec::new()));
    let display = link.display().await?;
    let layers = link.layers().await?;
    if shared.read().departures != departures {
        return Ok(());
    }
    let identity = (
        link.connection.server_guid().to_string(),
        link.daemon.clone(),
    );
    let is_restarted = known_daemon.replace(identity.clone()) != Some(identity);
    shared.change(|state| {
        state.meet_daemon(display, &layers, is_restarted);
        state.link = Some(link.clone());
        signals::hear_held(state);
    });

    let is_due = |state: &mut State| match state.link {
        Some(_) => state.has_unsent().then_some(true),
        None => Some(false),
    };
    let mut sent_at: Option<Instant> = None;
    while shared.until(is_due).await {
        shared.change(|state| state.is_busy = true);
        let is_in_a_burst = sent_at.is_some_and(|time| time.elapsed() < BURST_PAUSE);
        send_changes(shared, link, is_in_a_burst).await?;
        sent_at = Some(Instant::now());
        shared.change(|state| state.is_busy = false);
    }
    Ok(())
}
