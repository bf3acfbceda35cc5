//! Finding the daemon, calling it, and turning bus errors into advice.

use std::io;
use std::path::Path;
use std::time::Duration;

use serde::Serialize;
use serde::de::DeserializeOwned;
use tokio::runtime::Runtime;
use zbus::proxy::{
    CacheProperties, MethodFlags, {self},
};
use zbus::{Connection, DBusError, DynamicType, OwnedVariant, Proxy, Type, Variant};

use crate::dbus::location::{
    Choice, Location, {self},
};
use crate::dbus::paths::{
    ROOT, {self},
};
use crate::dbus::schema::{CANVAS_NAME, DISPLAY_NAME, ERROR_PREFIX, LAYER_NAME, PEER, PROPERTIES_NAME};
use crate::dbus::{NAME, owners};
use crate::program::{Exit, ProgramError};
use crate::request::Entry;
use crate::wording::escaped;
use crate::{config, program};

/// Where the package puts its unit, and what enabling it creates.
const UNIT: &str = "/lib/systemd/system/ks0108d.service";
const ENABLED: &str = "/etc/systemd/system/dbus-org.ks0108d.Display1.service";
/// A bus that has gone cannot say when it is back.
const DBUS_RETRY: Duration = Duration::from_millis(500);

pub struct Client {
    connection: Connection,
    /// The daemon's unique name. Calls go there, so that a restart is noticed and no call reaches a successor unprepared.
    daemon: String,
    runtime: Runtime,
    pub bus: Location,
    /// Where drawing goes; `None` is the root.
    pub layer: Option<String>,
}

impl Client {
    pub fn connect(choice: Option<Choice>, layer: Option<String>) -> Result<Self, ProgramError> {
        let private = location::private_folders()
            .into_iter()
            .filter(|folder| location::is_private(folder))
            .map(Location::Private);
        let system = (choice != Some(Choice::Session)).then_some(Location::System);
        let session = [Location::Session].into_iter().chain(private).filter(|_| choice != Some(Choice::System));
        let (runtime, mut failure) = (program::runtime()?, not_running());
        for bus in system.into_iter().chain(session) {
            let attempt = runtime.block_on(async {
                let connection = bus.builder().build().await?;
                // The only call that may start the service.
                let reply = connection.call_method(Some(NAME), ROOT, Some(PEER.name), "Ping", &()).await?;
                let daemon = reply.header().sender().map_or(NAME, |name| name.as_str()).to_owned();
                Ok((connection, daemon))
            });
            match attempt.map_err(|error| explain(&error)) {
                Ok((connection, daemon)) => return Ok(Self { connection, daemon, runtime, bus, layer }),
                // Worth telling, unless a simulator of the user's own turns up.
                Err(refused) if refused.exit == Exit::NotPermitted => failure = refused,
                Err(_) => {}
            }
        }
        Err(failure)
    }

    pub fn call<T: DeserializeOwned + Type>(
        &self,
        path: &str,
        interface: &str,
        method: &str,
        body: &(impl Serialize + DynamicType),
    ) -> Result<T, ProgramError> {
        let call = call_without_starting(&self.connection, &self.daemon, path, interface, method, body);
        self.runtime.block_on(call).map_err(|error| explain(&error))
    }

    /// Whether the daemon that was found still answers.
    pub fn is_connected(&self) -> bool {
        self.call::<()>(ROOT, PEER.name, "Ping", &()).is_ok()
    }

    /// Waits for `span`, or less if the daemon leaves.
    pub fn pause(&self, span: Duration) {
        self.runtime.block_on(async {
            let _ = tokio::time::timeout(span, owners::departure(&self.connection, &self.daemon)).await;
        });
    }

    /// Waits for a daemon to have the name again, and starts none. The bus itself may be away for a while.
    pub fn reconnect(&mut self) {
        (self.connection, self.daemon) = self.runtime.block_on(async {
            loop {
                match await_daemon(&self.bus).await {
                    Ok(found) => return found,
                    Err(_) => tokio::time::sleep(DBUS_RETRY).await,
                }
            }
        });
    }

    pub fn display<T: DeserializeOwned + Type>(
        &self,
        method: &str,
        body: &(impl Serialize + DynamicType),
    ) -> Result<T, ProgramError> {
        self.call(ROOT, DISPLAY_NAME, method, body)
    }

    pub fn sync(&self) -> Result<(), ProgramError> {
        self.display("Sync", &())
    }

    pub fn draw(&self, entries: &[Entry]) -> Result<(), ProgramError> {
        self.call(&self.canvas().0, CANVAS_NAME, "Draw", &entries).map_err(|mut failure| {
            // Someone who typed one command knows of no batch.
            if let (1, Some(message)) = (entries.len(), failure.message.strip_prefix("Entry 0 (counting from 0): ")) {
                failure.message = message.into();
            }
            failure
        })
    }

    /// Of the layer that drawing goes to, or of the display.
    pub fn size(&self) -> Result<(i64, i64), ProgramError> {
        let (path, interface) = self.canvas();
        let side = |name: &str| self.get_from::<i32>(&path, interface, name).map(i64::from);
        Ok((side("Width")?, side("Height")?))
    }

    pub fn get<T: TryFrom<OwnedVariant>>(&self, name: &str) -> Result<T, ProgramError> {
        self.get_from(ROOT, DISPLAY_NAME, name)
    }

    pub fn set<'a>(&self, name: &str, value: impl Into<Variant<'a>>) -> Result<(), ProgramError> {
        self.call(ROOT, PROPERTIES_NAME, "Set", &(DISPLAY_NAME, name, value.into()))
    }

    pub fn set_on_layer<'a>(&self, layer: &str, name: &str, value: impl Into<Variant<'a>>) -> Result<(), ProgramError> {
        self.call(&paths::of_layer(layer), PROPERTIES_NAME, "Set", &(LAYER_NAME, name, value.into()))
    }

    fn get_from<T: TryFrom<OwnedVariant>>(&self, path: &str, interface: &str, name: &str) -> Result<T, ProgramError> {
        let value: OwnedVariant = self.call(path, PROPERTIES_NAME, "Get", &(interface, name))?;
        value.try_into().map_err(|_| {
            Exit::Unavailable
                .because(format!("{name} has an unexpected type.\nUse the ks0108ctl that came with this ks0108d."))
        })
    }

    fn canvas(&self) -> (String, &'static str) {
        self.layer.as_deref().map_or_else(|| (ROOT.into(), DISPLAY_NAME), |layer| (paths::of_layer(layer), LAYER_NAME))
    }
}

async fn call_without_starting<T: DeserializeOwned + Type>(
    connection: &Connection,
    destination: &str,
    path: &str,
    interface: &str,
    method: &str,
    body: &(impl Serialize + DynamicType),
) -> zbus::Result<T> {
    let builder = proxy::Builder::<Proxy<'_>>::new(connection).destination(destination).path(path).interface(interface);
    let proxy = builder.cache_properties(CacheProperties::No).build().await?;
    // The connection's own timeout does not cover a call with flags.
    let reply =
        tokio::time::timeout(location::REPLY_TIMEOUT, proxy.call_with_flags(method, MethodFlags::NO_AUTO_START, body));
    let reply = reply.await.map_err(|_| io::Error::from(io::ErrorKind::TimedOut))??;
    reply.ok_or(zbus::Error::InvalidReply)
}

async fn await_daemon(bus: &Location) -> zbus::Result<(Connection, String)> {
    // Anyone could have made a folder of that name since.
    if matches!(bus, Location::Private(folder) if !location::is_private(folder)) {
        return Err(io::Error::from(io::ErrorKind::NotFound).into());
    }
    let connection = bus.builder().build().await?;
    let daemon = owners::arrival(&connection, NAME).await?;
    Ok((connection, daemon))
}

fn explain(error: &zbus::Error) -> ProgramError {
    let (name, message) = match error {
        zbus::Error::MethodError(name, message, _) => (name.to_string(), message.as_deref()),
        zbus::Error::FDO(error) => (error.name().to_string(), error.description()),
        other => {
            let why = escaped(&other.to_string());
            return Exit::Unavailable.because(format!(
                "ks0108d is not running, or its bus has gone: {why}.\nSee: systemctl status ks0108d"
            ));
        }
    };
    let message = message.unwrap_or(&name).lines().map(escaped).collect::<Vec<_>>().join("\n");
    match name.strip_prefix(ERROR_PREFIX).ok_or_else(|| name.trim_start_matches("org.freedesktop.DBus.Error.")) {
        Ok("AccessDenied") => Exit::NotPermitted.because(format!("You are not permitted to do that. {message}")),
        Ok("Hardware") => Exit::Io.because(format!("The picture is not on the glass. {message}")),
        Ok(_) => Exit::BadData.because(message),
        Err("AccessDenied") => {
            Exit::NotPermitted.because("You are not permitted to use the display.\nJoin the ks0108d group (sudo adduser $USER ks0108d), and log in again.")
        }
        Err("UnknownObject" | "UnknownMethod" | "UnknownProperty") => Exit::Unavailable.because(message),
        Err(_) => not_running(),
    }
}

fn not_running() -> ProgramError {
    let (examples, map) = (config::EXAMPLES, config::DEFAULT_PATH);
    let cure = match (Path::new(UNIT).exists(), Path::new(ENABLED).exists()) {
        (_, true) => "The service is enabled, but did not start. See why: journalctl -u ks0108d -n 20".into(),
        (true, false) => format!(
            "Choose the pin map for your module, and enable the service:\n  sudo cp {examples}/generic.toml {map}\n  sudo systemctl enable --now ks0108d"
        ),
        (false, false) => {
            "Start the service (sudo systemctl enable --now ks0108d), or try it without a panel: ks0108d --simulate"
                .into()
        }
    };
    Exit::Unavailable.because(format!("ks0108d is not running.\n{cure}"))
}
