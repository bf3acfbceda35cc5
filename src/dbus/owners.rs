//! Who has a name on D-Bus, and when that changes.

use std::collections::BTreeSet;

use zbus::{Connection, Message};

const BROKER: &str = "org.freedesktop.DBus";
const BROKER_PATH: &str = "/org/freedesktop/DBus";

/// Asks the broker about `name`.
pub async fn ask(connection: &Connection, method: &str, name: &str) -> zbus::Result<Message> {
    connection
        .call_method(Some(BROKER), BROKER_PATH, Some(BROKER), method, &name)
        .await
}

/// Who was on a D-Bus at one moment.
pub struct PresentNames {
    /// It differs for each D-Bus, and each time that one starts.
    pub dbus_id: String,
    /// Unique names among them.
    pub names: BTreeSet<String>,
}

/// Asks the broker who is there.
pub async fn present_names(connection: &Connection) -> zbus::Result<PresentNames> {
    let ask = |method| connection.call_method(Some(BROKER), BROKER_PATH, Some(BROKER), method, &());
    let dbus_id = ask("GetId").await?.body().deserialize()?;
    let names: Vec<String> = ask("ListNames").await?.body().deserialize()?;
    let names = names.into_iter().collect();
    Ok(PresentNames { dbus_id, names })
}

/// The match rule for the signal that tells when the connection with this unique name leaves.
pub fn departure_rule(name: &str) -> String {
    format!("type='signal',sender='{BROKER}',member='NameOwnerChanged',arg0='{name}'")
}

/// The name that `message` says has lost its owner, if it is the broker that says so.
pub fn departed_name(message: &Message) -> Option<String> {
    let header = message.header();
    if header.sender()?.as_str() != BROKER || header.member()?.as_str() != "NameOwnerChanged" {
        return None;
    }
    let (name, _, new_owner): (String, String, String) = message.body().deserialize().ok()?;
    new_owner.is_empty().then_some(name)
}
