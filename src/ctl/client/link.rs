//! Calls to one run of the daemon.

use std::time::Duration;

use zbus::proxy::{self, CacheProperties, MethodFlags};
use zbus::{Connection, Proxy};

use super::failure::Failure;
use crate::dbus::interfaces::canvas::CheckDraw;
use crate::dbus::interfaces::object_manager::GetManagedObjects;
use crate::dbus::interfaces::properties::{GetAll, Set};
use crate::dbus::interfaces::{display, layer};
use crate::dbus::location::Location;
use crate::dbus::paths::{self, ROOT};
use crate::dbus::{Method, Setting};
use crate::request::{CallerError, Entry, Field, Reason};
use crate::wording::escaped;

/// Calls go to the daemon's unique name, so that no call reaches a successor unprepared.
#[derive(Clone)]
pub struct Link {
    /// The D-Bus that the daemon is on.
    pub location: Location,
    pub connection: Connection,
    /// The daemon's unique name there.
    pub daemon: String,
    /// How long a reply may take. `None` is for ever.
    pub patience: Option<Duration>,
}

/// Why `Draw` has turned a batch down.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal {
    /// If the batch has several entries, the message says which is meant.
    pub error: CallerError,
    /// Each entry that is to blame, with its index. Empty if the batch as a whole is.
    pub entries: Vec<(usize, CallerError)>,
}

impl Link {
    /// Calls a method of the object at `path`. It never starts the service.
    pub async fn call<M: Method>(&self, path: &str, call: M) -> Result<M::Reply, Failure> {
        // Only a proxy can send flags.
        let proxy = proxy::Builder::<Proxy<'_>>::new(&self.connection)
            .destination(self.daemon.as_str())
            .path(path)
            .interface(M::INTERFACE)
            .cache_properties(CacheProperties::No)
            .build()
            .await?;
        let arguments = call.into_arguments();
        let reply = proxy.call_with_flags(M::NAME, MethodFlags::NO_AUTO_START, &arguments);
        within(self.patience, async {
            Ok(reply.await?.ok_or(zbus::Error::InvalidReply)?)
        })
        .await
    }

    /// Calls a method of the display.
    pub async fn ask<M: Method>(&self, call: M) -> Result<M::Reply, Failure> {
        self.call(ROOT, call).await
    }

    /// Writes a property of the object at `path`.
    pub async fn set<S: Setting>(
        &self,
        path: &str,
        setting: S,
        value: Field,
    ) -> Result<(), Failure> {
        let call = Set {
            interface_name: S::INTERFACE.into(),
            property_name: setting.name().into(),
            value,
        };
        self.call(path, call).await
    }

    /// The display's properties.
    pub async fn display(&self) -> Result<display::Properties, Failure> {
        let interface_name = display::NAME.into();
        let values = self.ask(GetAll { interface_name }).await?;
        display::Properties::from_values(values).ok_or(Failure::UnexpectedProperties)
    }

    /// One layer's properties.
    pub async fn layer(&self, name: &str) -> Result<layer::Properties, Failure> {
        let interface_name = layer::NAME.into();
        let path = paths::of_layer(name);
        let values = self.call(&path, GetAll { interface_name }).await?;
        layer::Properties::from_values(values).ok_or(Failure::UnexpectedProperties)
    }

    /// Every layer, by falling z and then by name.
    pub async fn layers(&self) -> Result<Vec<layer::Properties>, Failure> {
        let objects = self.ask(GetManagedObjects {}).await?.into_values();
        let mut layers = objects
            .filter_map(|mut interfaces| interfaces.remove(layer::NAME))
            .map(layer::Properties::from_values)
            .collect::<Option<Vec<_>>>()
            .ok_or(Failure::UnexpectedProperties)?;
        layers.sort_by(|one, other| other.z.cmp(&one.z).then_with(|| one.name.cmp(&other.name)));
        Ok(layers)
    }

    /// Asks which of `entries` are to blame for `error`, with which the canvas at `path` has
    /// refused them.
    pub async fn explain(&self, path: &str, entries: &[Entry], error: CallerError) -> Refusal {
        let commands = entries.to_vec();
        let refusals = self.call(path, CheckDraw { commands }).await;
        let blame = |(index, reason, message): (i32, String, String)| {
            let lines: Vec<String> = message.lines().map(escaped).collect();
            let error = Reason::named(&reason)?.because(lines.join("\n"));
            Some((usize::try_from(index).ok()?, error))
        };
        let blamed: Vec<_> = refusals.into_iter().flatten().filter_map(blame).collect();
        let error = match (entries, blamed.as_slice()) {
            // Someone who typed one command knows of no batch.
            ([_], [(_, alone)]) => alone.clone(),
            _ => error,
        };
        Refusal {
            error,
            entries: blamed,
        }
    }
}

/// Gives `call` so much time, or any.
pub(super) async fn within<T>(
    patience: Option<Duration>,
    call: impl Future<Output = Result<T, Failure>>,
) -> Result<T, Failure> {
    match patience {
        Some(span) => (tokio::time::timeout(span, call).await).unwrap_or(Err(Failure::Silent)),
        None => call.await,
    }
}
