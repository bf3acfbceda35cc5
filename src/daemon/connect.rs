//! Getting onto a bus, under our name.

use std::num::NonZeroUsize;

use futures_lite::StreamExt;
use zbus::fdo::RequestNameFlags;
use zbus::{Connection, Message, MessageStream};

use super::private_dbus::PrivateDbus;
use crate::dbus::NAME;
use crate::dbus::location::{Choice, Location};
use crate::program::{Exit, ProgramError};
use crate::wording::escaped;

/// Calls that are read ahead. The rest wait in the bus daemon, which has limits of its own.
const READ_AHEAD: NonZeroUsize = NonZeroUsize::new(8).expect("8 is not zero");

pub struct Connected {
    pub bus: Location,
    pub connection: Connection,
    pub calls: MessageStream,
    pub lookups: Connection,
    /// Kept so that it keeps running.
    _private: Option<PrivateDbus>,
}

pub async fn connect(choice: Choice, may_start_a_dbus: bool) -> Result<Connected, ProgramError> {
    let bus = if choice == Choice::System {
        Location::System
    } else {
        Location::Session
    };
    match open(bus, None).await {
        Err(_) if may_start_a_dbus && choice == Choice::Session => {
            let private = PrivateDbus::start()?;
            open(Location::Private(private.folder.clone()), Some(private)).await
        }
        outcome => outcome,
    }
}

async fn open(bus: Location, private: Option<PrivateDbus>) -> Result<Connected, ProgramError> {
    let unreachable = |error: zbus::Error| {
        Exit::Unavailable.because(format!(
            "Cannot connect to {bus}: {}.\nStart D-Bus, or choose another bus with --bus.",
            escaped(&error.to_string())
        ))
    };
    let calls = bus
        .builder()
        .max_queued(READ_AHEAD)
        .build_message_stream()
        .await
        .map_err(unreachable)?;
    let lookups = bus.builder().build().await.map_err(unreachable)?;
    Ok(Connected {
        connection: Connection::from(&calls),
        bus,
        calls,
        lookups,
        _private: private,
    })
}

impl Connected {
    /// Returns the calls that came meanwhile: after bus activation, the answer is queued behind
    /// them.
    pub async fn own_name(&mut self) -> Result<Vec<Message>, ProgramError> {
        let mut early = Vec::new();
        let mut request = std::pin::pin!(
            self.connection
                .request_name_with_flags(NAME, RequestNameFlags::DO_NOT_QUEUE)
        );
        let outcome = loop {
            tokio::select! {
                biased;
                outcome = &mut request => break outcome,
                Some(Ok(message)) = self.calls.next() => early.push(message),
            }
        };
        let bus = &self.bus;
        match outcome {
            Ok(_) => Ok(early),
            Err(zbus::Error::NameTaken) => Err(Exit::Unavailable.because(format!(
                "Another ks0108d is running on {bus}.\nStop it first, or draw on it with \
                 ks0108ctl."
            ))),
            Err(error) => Err(Exit::NotPermitted.because(format!(
                "Not permitted to own {NAME} on {bus}: {}.\nRun it as the service (sudo systemctl \
                 start ks0108d), or by hand with --bus session.",
                escaped(&error.to_string())
            ))),
        }
    }
}
