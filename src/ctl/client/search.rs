//! Finding the daemon: on the system bus, the session bus or a private one.

use std::time::Duration;

use zbus::Connection;

use super::failure::Failure;
use super::link::{Link, within};
use crate::dbus::interfaces::peer::Ping;
use crate::dbus::location::{self, BusChoice, Location};
use crate::dbus::paths::ROOT;
use crate::dbus::{Method, NAME, owners};

/// Takes the first daemon that answers. These are the only calls that may start the service.
pub async fn find(choice: Option<BusChoice>, patience: Option<Duration>) -> Result<Link, Failure> {
    let mut best_failure = Failure::NotRunning;
    for location in candidates(choice) {
        match ping(location, patience).await {
            Ok(link) => return Ok(link),
            // Worth telling, unless a simulator of the user's own turns up.
            Err(failure @ (Failure::NotPermitted | Failure::Silent)) => best_failure = failure,
            Err(_) => {}
        }
    }
    Err(best_failure)
}

/// The first D-Bus on which a daemon runs already.
pub async fn find_running(choice: Option<BusChoice>) -> Option<(Location, Connection)> {
    for location in candidates(choice) {
        if let Ok(connection) = connect(&location).await
            && owner(&connection).await.is_ok()
        {
            return Some((location, connection));
        }
    }
    None
}

/// A connection whose calls wait for as long as it takes. A [`Link`] may set a limit of its own.
pub async fn connect(location: &Location) -> Result<Connection, Failure> {
    // Anyone could have made a folder of that name since it was last looked at.
    if matches!(location, Location::Private(folder) if !location::is_private(folder)) {
        return Err(Failure::NotRunning);
    }
    let builder = location.patient_builder().await?;
    Ok(builder.build().await?)
}

/// The unique name of the daemon that runs now.
pub async fn owner(connection: &Connection) -> Result<String, Failure> {
    let reply = owners::ask(connection, "GetNameOwner", NAME).await?;
    Ok(reply.body().deserialize()?)
}

async fn ping(location: Location, patience: Option<Duration>) -> Result<Link, Failure> {
    let connection = within(patience, connect(&location)).await?;
    let call = connection.call_method(Some(NAME), ROOT, Some(Ping::INTERFACE), Ping::NAME, &());
    let reply = within(patience, async { Ok(call.await?) }).await;
    // D-Bus waits just as long for a service that has failed to start.
    if matches!(reply, Err(Failure::Silent)) {
        within(Some(Duration::from_secs(2)), owner(&connection)).await?;
    }
    let reply = reply?;
    let header = reply.header();
    let daemon = header.sender().map_or(NAME, |name| name.as_str()).into();
    Ok(Link {
        location,
        connection,
        daemon,
        patience,
    })
}

fn candidates(choice: Option<BusChoice>) -> Vec<Location> {
    let mut locations = Vec::new();
    if choice != Some(BusChoice::Session) {
        locations.push(Location::System);
    }
    if choice != Some(BusChoice::System) {
        let folders = location::private_folders().into_iter();
        locations.push(Location::Session);
        locations.extend(folders.map(Location::Private));
    }
    locations
}
