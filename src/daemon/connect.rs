//! Getting onto D-Bus, under our name.

use std::num::NonZeroUsize;

use futures_lite::StreamExt;
use zbus::fdo::RequestNameFlags;
use zbus::{Connection, Message, MessageStream};

use super::private_dbus::PrivateDbus;
use crate::dbus::NAME;
use crate::dbus::location::{BusChoice, Location, REPLY_TIMEOUT};
use crate::dbus::owners::{PresentNames, present_names};
use crate::program::{Exit, ProgramError};
use crate::wording::escaped;

/// Calls that are read ahead. The rest wait in the broker, which has limits of its own.
const READ_AHEAD: NonZeroUsize = NonZeroUsize::new(8).expect("8 is not zero");

pub struct DbusConnection {
    pub location: Location,
    pub connection: Connection,
    pub calls: MessageStream,
    /// A second connection, for questions to the broker that must not wait behind calls. They never
    /// time out: a broker that is only slow must not pass for a caller that has left.
    pub lookups: Connection,
    /// Who was there when the daemon came.
    pub present_names: PresentNames,
    /// Kept so that it keeps running.
    _private: Option<PrivateDbus>,
}

/// If there is no session bus and it `may_start_a_dbus`, it starts a private one.
pub async fn connect(
    choice: BusChoice,
    may_start_a_dbus: bool,
) -> Result<DbusConnection, ProgramError> {
    let location = match choice {
        BusChoice::System => Location::System,
        BusChoice::Session => Location::Session,
    };
    match open(location, None).await {
        Err(_) if may_start_a_dbus && choice == BusChoice::Session => {
            let private = PrivateDbus::start()?;
            open(Location::Private(private.folder.clone()), Some(private)).await
        }
        outcome => outcome,
    }
}

async fn open(
    location: Location,
    private: Option<PrivateDbus>,
) -> Result<DbusConnection, ProgramError> {
    let unreachable = |error: zbus::Error| {
        Exit::Unavailable.because(format!(
            "Cannot connect to {location}: {}.\nStart D-Bus, or choose another bus with --bus.",
            escaped(&error.to_string())
        ))
    };
    let connect_twice = async {
        let builder = location.builder().await?.max_queued(READ_AHEAD);
        let calls = builder.build_message_stream().await?;
        let lookups = location.patient_builder().await?.build().await?;
        let present_names = tokio::time::timeout(REPLY_TIMEOUT, present_names(&lookups)).await;
        let silent = |_| zbus::Error::Failure("it does not answer".into());
        Ok((calls, lookups, present_names.map_err(silent)??))
    };
    let (calls, lookups, present_names) = connect_twice.await.map_err(unreachable)?;
    Ok(DbusConnection {
        connection: Connection::from(&calls),
        location,
        calls,
        lookups,
        present_names,
        _private: private,
    })
}

impl DbusConnection {
    /// Returns the calls that came meanwhile: after D-Bus activation, the answer is queued behind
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
        let location = &self.location;
        match outcome {
            Ok(_) => Ok(early),
            Err(zbus::Error::NameTaken) => Err(Exit::Unavailable.because(format!(
                "Another ks0108d is running on {location}.\nStop it first, or draw on it with \
                 ks0108ctl."
            ))),
            Err(error) => Err(Exit::NotPermitted.because(format!(
                "Not permitted to own {NAME} on {location}: {}.\nRun it as the service (sudo \
                 systemctl start ks0108d), or by hand with --bus session.",
                escaped(&error.to_string())
            ))),
        }
    }
}
