//! What each method does: a file for each interface, or for a group of its methods.

mod canvas;
mod display;
mod layer;
mod measuring;
mod notifications;
mod properties;
mod put_layer;
mod simulator;
mod standard;

use std::time::Duration;

use serde_bytes::ByteBuf;
use zbus::Message;

use super::Service;
use super::call::Call;
use super::object::{InterfaceKind, Object};
use crate::dbus::{CallError, interfaces};
use crate::raster::Bitmap;
use crate::request::{CallerError, at_most, limits};
use crate::scene::User;

/// One call on its way through the service. It handles every method.
struct Invocation<'a> {
    service: &'a mut Service,
    call: &'a Call<'a>,
    object: Object,
    now: Duration,
    /// Set by a handler that has kept the call, to answer it later.
    is_deferred: bool,
}

/// Carries out `call`. `None` is a reply that will be given later.
pub async fn dispatch(
    service: &mut Service,
    call: &Call<'_>,
) -> Result<Option<Message>, CallError> {
    let method = call.member();
    let message = call.message;
    at_most(
        "The size of the message in bytes",
        message.data().len() as i64,
        limits::MESSAGE,
        "Send less at a time.",
    )?;
    // `Peer` answers on any path.
    let (object, kind) = if call.interface() == Some(interfaces::peer::NAME) {
        (Object::Folder, call.resolve(&[InterfaceKind::Peer])?)
    } else {
        let object = Object::at(call.path(), &service.display)?;
        let kind = call.resolve(object.interfaces())?;
        (object, kind)
    };

    let now = service.now();
    let handler = &mut Invocation {
        service,
        call,
        object,
        now,
        is_deferred: false,
    };
    let reply = match kind {
        InterfaceKind::Canvas => interfaces::canvas::dispatch(handler, method, message).await,
        InterfaceKind::Display => interfaces::display::dispatch(handler, method, message).await,
        InterfaceKind::Layer => interfaces::layer::dispatch(handler, method, message).await,
        InterfaceKind::Simulator => interfaces::simulator::dispatch(handler, method, message).await,
        InterfaceKind::ObjectManager => {
            interfaces::object_manager::dispatch(handler, method, message).await
        }
        InterfaceKind::Properties => {
            interfaces::properties::dispatch(handler, method, message).await
        }
        InterfaceKind::Introspectable => {
            interfaces::introspectable::dispatch(handler, method, message).await
        }
        InterfaceKind::Peer => interfaces::peer::dispatch(handler, method, message).await,
    }?;
    Ok((!handler.is_deferred).then_some(reply))
}

impl Invocation<'_> {
    /// Who is calling. The first call of a connection has to ask the broker.
    async fn user(&mut self) -> Result<User, CallerError> {
        self.service.callers.user(self.call.sender()).await
    }
}

/// Names the entry of a batch that is to blame, if one is.
fn name_the_entry((index, error): (Option<usize>, CallerError)) -> CallerError {
    match index {
        Some(index) => error.in_entry(index),
        None => error,
    }
}

/// A picture as D-Bus carries it.
fn packed(picture: &Bitmap) -> (i32, i32, ByteBuf) {
    (
        picture.width() as i32,
        picture.height() as i32,
        picture.to_rows().into(),
    )
}
