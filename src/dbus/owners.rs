//! Who has a name on D-Bus, and when that changes.

use futures_lite::StreamExt;
use zbus::message::Type;
use zbus::{Connection, MatchRule, Message, MessageStream};

const BROKER: &str = "org.freedesktop.DBus";

/// Asks the broker about `name`.
pub async fn ask(connection: &Connection, method: &str, name: &str) -> zbus::Result<Message> {
    connection
        .call_method(
            Some(BROKER),
            "/org/freedesktop/DBus",
            Some(BROKER),
            method,
            &name,
        )
        .await
}

/// Returns the unique name of whoever has `name`, as soon as someone has.
pub async fn arrival(connection: &Connection, name: &str) -> zbus::Result<String> {
    let mut changes = owner_changes(connection, name).await?;
    loop {
        match ask(connection, "GetNameOwner", name).await {
            Ok(reply) => return reply.body().deserialize(),
            Err(error) => {
                let Some(change) = changes.next().await else {
                    return Err(error);
                };
                change?;
            }
        }
    }
}

/// Returns once nobody has `name`.
pub async fn departure(connection: &Connection, name: &str) -> zbus::Result<()> {
    let mut changes = owner_changes(connection, name).await?;
    loop {
        let reply = ask(connection, "NameHasOwner", name).await?;
        let has_owner: bool = reply.body().deserialize()?;
        if !has_owner || changes.next().await.is_none() {
            return Ok(());
        }
    }
}

/// Subscribe before asking, so that a change in between is not missed.
async fn owner_changes(connection: &Connection, name: &str) -> zbus::Result<MessageStream> {
    let signals = MatchRule::builder()
        .msg_type(Type::Signal)
        .sender(BROKER)
        .interface(BROKER);
    let rule = signals.member("NameOwnerChanged").add_arg(name).build()?;
    MessageStream::for_match_rule(rule, connection, None).await
}
