//! `ks0108ctl mqtt`.
//!
//! The connection to the broker only fills the `inbox`, so that a slow daemon never holds it up.
//! `screens` and `controls` empty that, and the `reporter` publishes what the panel does.

mod bridge;
mod controls;
mod inbox;
mod notifier;
mod refusals;
mod reporter;
mod screens;

use std::path::{Path, PathBuf};

use super::Run;
use crate::ctl::broker::{Broker, BrokerEvent, Outbox, Publication};
use crate::ctl::client::Client;
use crate::ctl::input::encoding;
use crate::mqtt::{BridgeFile, BridgeId, BrokerAccount, OutputTopic};
use crate::program::{self, Exit, ProgramError, files};
use crate::{settings, wording};

const DEFAULT_FILE: &str = "/etc/ks0108d/mqtt.toml";
const MAX_FILE_BYTES: u64 = 64 << 10;

/// Appear in Home Assistant, and show what is published over MQTT
///
/// The topics start with ks0108d/ID/. Publish a text to notify or to screen/NAME to show it.
#[derive(clap::Args)]
#[command(after_help = "Example: ks0108ctl mqtt --broker mqtt://homeassistant.local --id hall")]
pub struct Mqtt {
    /// mqtt://HOST or mqtt://HOST:PORT; mqtts:// for TLS
    // Not parsed by clap, whose message would repeat a password in it.
    #[arg(long, value_name = "URL")]
    broker: Option<String>,
    /// The panel's name in topics and in Home Assistant [default: the host's name]
    #[arg(long)]
    id: Option<BridgeId>,
    /// The user at the broker
    #[arg(long, value_name = "NAME")]
    user: Option<String>,
    /// Its first line is the password. Others must not be able to read it
    #[arg(long, value_name = "FILE")]
    password_file: Option<PathBuf>,
    /// The certificates to trust [default: the system's]
    #[arg(long, value_name = "FILE")]
    ca_file: Option<PathBuf>,
    /// Has these options as keys [default: without --broker, /etc/ks0108d/mqtt.toml]
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// Publish a picture of whatever is on the panel
    #[arg(long)]
    picture: bool,
    /// Remove the device from Home Assistant, and end
    #[arg(long)]
    forget: bool,
}

impl Run for Mqtt {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        let has_encoding = encoding::named().is_some();
        program::warn_of_idle(
            "--encoding",
            has_encoding,
            "on mqtt, whose payloads are UTF-8",
        );
        let file = self.file()?;
        let account = self.account()?.or(file.account);
        let broker = Broker::new(&account)?;
        let id = account.id.map_or_else(id_from_the_host, Ok)?;
        if self.forget {
            return forget(&broker, &id).await;
        }
        bridge::serve(client, broker, id, self.picture || file.picture).await
    }
}

impl Mqtt {
    fn account(&self) -> Result<BrokerAccount, ProgramError> {
        let broker = self.broker.as_deref().map(str::parse).transpose();
        let broker = broker
            .map_err(|cure| Exit::Usage.because(format!("--broker is not valid.\n{cure}")))?;
        Ok(BrokerAccount {
            broker,
            id: self.id.clone(),
            user: self.user.clone(),
            password_file: self.password_file.clone(),
            ca_file: self.ca_file.clone(),
        })
    }

    fn file(&self) -> Result<BridgeFile, ProgramError> {
        // The service's password must not go to some other broker.
        let default =
            Some(Path::new(DEFAULT_FILE)).filter(|file| self.broker.is_none() && file.exists());
        let Some(file) = self.config.as_deref().or(default) else {
            return Ok(BridgeFile::default());
        };
        let name = wording::path(file);
        let bytes = files::read(file, MAX_FILE_BYTES).map_err(|error| {
            Exit::Config.because(format!(
                "{name}: cannot read the settings: {error}.\nName a file with a line such as \
                 broker = \"mqtt://homeassistant.local\"."
            ))
        })?;
        let settings = BridgeFile::parse(&bytes, file.parent().unwrap_or(file))
            .map_err(|mistakes| Exit::Config.because(settings::describe(&name, mistakes)))?;
        if settings.account.broker.is_none() && self.broker.is_none() {
            return Err(Exit::Config.because(format!(
                "{name}: no broker is named.\nAdd a line such as broker = \
                 \"mqtt://homeassistant.local\", or give --broker."
            )));
        }
        Ok(settings)
    }
}

fn id_from_the_host() -> Result<BridgeId, ProgramError> {
    let system = rustix::system::uname();
    let host = system.nodename().to_string_lossy();
    host.parse().map_err(|cure| {
        let host = wording::quoted(&host);
        Exit::Usage.because(format!(
            "The host's name, {host}, cannot be the id.\n{cure} Give one with --id."
        ))
    })
}

/// An empty retained message makes the broker forget a topic.
async fn forget(broker: &Broker, id: &BridgeId) -> Result<(), ProgramError> {
    let outbox = Outbox::default();
    let mut outcome = Ok(());
    let clear_all = |event: BrokerEvent<'_>| match event {
        BrokerEvent::Denied(error) => outcome = Err(error.clone()),
        BrokerEvent::Disconnected(_) | BrokerEvent::Message(_) => {}
        BrokerEvent::Connected => {
            let states = OutputTopic::RETAINED.map(|output| id.output(output));
            for topic in std::iter::once(id.announcement()).chain(states) {
                outbox.publish(Publication::retained(topic, []));
            }
            outbox.disconnect();
        }
    };
    broker.connect_once(&outbox, clear_all).await?;
    outcome?;
    program::output(format!("Removed the device {id}.\n"))
}
