//! Following the daemon's signals, so that nothing has to be asked again and again.

use futures_lite::StreamExt;
use zbus::message::Type;
use zbus::{Connection, Message, MessageStream, OwnedObjectPath};

use super::event::{CanvasId, Event, Interests};
use super::layer::Presence;
use super::state::{KeptCanvas, SharedState, State};
use crate::ctl::client::Failure;
use crate::dbus::interfaces::display::{
    ButtonPressed, FrameChanged, LayerRemoved, NotificationEnded,
};
use crate::dbus::interfaces::object_manager::{Interfaces, InterfacesAdded};
use crate::dbus::interfaces::properties::PropertiesChanged;
use crate::dbus::interfaces::{display, layer};
use crate::dbus::paths::{self, ROOT};
use crate::dbus::{NAME, Signal, Values, owners};
use crate::request::Ending;

const BROKER: &str = "org.freedesktop.DBus";
const OWNER_CHANGED: &str = "NameOwnerChanged";

/// The rules name the daemon's well-known name, so they hold for every daemon on this connection.
pub async fn subscribe(connection: &Connection, interests: Interests) -> Result<(), Failure> {
    let members = [
        PropertiesChanged::NAME,
        InterfacesAdded::NAME,
        LayerRemoved::NAME,
        ButtonPressed::NAME,
        NotificationEnded::NAME,
    ];
    let members = members
        .into_iter()
        .chain(interests.frames.then_some(FrameChanged::NAME));
    let rules = members
        .map(|member| format!("type='signal',sender='{NAME}',member='{member}'"))
        .chain([format!(
            "type='signal',sender='{BROKER}',member='{OWNER_CHANGED}',arg0='{NAME}'"
        )]);
    for rule in rules {
        owners::ask(connection, "AddMatch", &rule).await?;
    }
    Ok(())
}

/// Returns when the connection has broken. One stream carries all signals, which keeps their order.
pub async fn follow(shared: &SharedState, mut messages: MessageStream) {
    while let Some(Ok(message)) = messages.next().await {
        if message.header().message_type() == Type::Signal {
            shared.change(|state| hear(state, message));
        }
    }
    shared.change(State::lose_daemon);
}

/// Acts on the signals that were held back, and holds back no more.
pub fn hear_held(state: &mut State) {
    for signal in state.held_signals.take().unwrap_or_default() {
        hear(state, signal);
    }
}

/// Anyone can send a signal straight to this program, so the sender is checked.
fn hear(state: &mut State, signal: Message) {
    let header = signal.header();
    let sender = header.sender().map_or("", |name| name.as_str());
    let member = header.member().map_or("", |name| name.as_str());
    if sender == BROKER {
        if member == OWNER_CHANGED {
            state.lose_daemon();
        }
    } else if let Some(held) = &mut state.held_signals {
        held.push(signal.clone());
    } else if state
        .link
        .as_ref()
        .is_some_and(|link| link.daemon == sender)
    {
        let path = header.path().map_or("", |path| path.as_str());
        // One that cannot be read is from a newer daemon, and is passed over.
        let _ = obey(state, path, member, &signal);
    }
}

fn obey(state: &mut State, path: &str, member: &str, signal: &Message) -> Option<()> {
    let body = signal.body();
    let canvas = match path {
        ROOT => CanvasId::Root,
        _ => CanvasId::Layer(paths::layer_name(path)?),
    };
    match member {
        PropertiesChanged::NAME => {
            let (_, changed, _): (String, Values, Vec<String>) = body.deserialize().ok()?;
            change_properties(state, canvas, changed)?;
        }
        InterfacesAdded::NAME => {
            let (_, mut interfaces): (OwnedObjectPath, Interfaces) = body.deserialize().ok()?;
            describe_layer(state, interfaces.remove(layer::NAME)?)?;
        }
        LayerRemoved::NAME => {
            let (name, reason): (String, String) = body.deserialize().ok()?;
            lose_layer(state, CanvasId::Layer(name), reason.parse().ok())?;
        }
        ButtonPressed::NAME => {
            let button = body.deserialize::<String>().ok()?.parse().ok()?;
            let is_ours = match canvas {
                CanvasId::Root => state.interests.all_presses,
                CanvasId::Layer(_) => state.kept(&canvas).is_some(),
            };
            is_ours.then(|| state.tell(Event::Press(canvas, button)));
        }
        NotificationEnded::NAME => {
            let (id, reason): (i64, String) = body.deserialize().ok()?;
            end_notification(state, id, reason.parse().ok()?);
        }
        FrameChanged::NAME => state.tell(Event::Frame),
        _ => {}
    }
    Some(())
}

fn change_properties(state: &mut State, canvas: CanvasId, changed: Values) -> Option<()> {
    if canvas == CanvasId::Root {
        let mut values = state.display.as_ref()?.to_values();
        values.extend(changed);
        state.describe_display(display::Properties::from_values(values)?);
        return Some(());
    }
    let layer = state.kept(&canvas)?.layer.as_ref()?;
    let mut values = layer.described.as_ref()?.to_values();
    values.extend(changed);
    describe_layer(state, values)
}

fn describe_layer(state: &mut State, values: Values) -> Option<()> {
    let properties = layer::Properties::from_values(values)?;
    let canvas = CanvasId::Layer(properties.name.clone());
    if state.kept(&canvas)?.layer.as_mut()?.describe(properties) {
        state.tell(Event::Resized(canvas));
    }
    Some(())
}

fn lose_layer(state: &mut State, canvas: CanvasId, ending: Option<Ending>) -> Option<()> {
    let KeptCanvas { picture, layer, .. } = state.kept(&canvas)?;
    // One that is missing is the successor of the layer that has gone, under the same name.
    let layer = layer
        .as_mut()
        .filter(|layer| layer.presence == Presence::There)?;
    match ending {
        // It was still bound to a connection of this program that has broken.
        Some(Ending::OwnerLeft) if layer.is_own => {
            layer.presence = Presence::Missing;
            picture.rewind(0);
        }
        _ if ending == Some(Ending::Timeout) || layer.outlasts_removal() => {
            layer.presence = Presence::TimedOut;
            picture.forget();
            state.tell(Event::TimedOut(canvas));
        }
        _ => {
            layer.presence = Presence::Removed;
            picture.forget();
        }
    }
    Some(())
}

fn end_notification(state: &mut State, id: i64, ending: Ending) {
    for kept in &mut state.notifications {
        kept.is_sent &= !kept.is_refused;
    }
    let own = state
        .notifications
        .iter()
        .position(|kept| kept.id == Some(id));
    match own {
        Some(index) if ending == Ending::OwnerLeft => state.notifications[index].start_afresh(),
        Some(index) => {
            let name = state.notifications.remove(index).name;
            state.tell(Event::Dismissed(name));
        }
        None if state.interests.all_notifications => {
            state.tell(Event::NotificationEnded(id, ending));
        }
        None => {}
    }
}
