//! Finding the daemon, and calling it.

mod advice;
mod link;

use std::time::{Duration, Instant};

use tokio::runtime::Runtime;
use tokio::sync::mpsc;

use self::advice::{explain, not_running};
use self::link::Link;
use crate::buttons::Button;
use crate::dbus::interfaces::object_manager::GetManagedObjects;
use crate::dbus::interfaces::properties::{GetAll, Set};
use crate::dbus::interfaces::{canvas, display, layer, peer};
use crate::dbus::location::{self, Choice, Location};
use crate::dbus::paths::{self, ROOT};
use crate::dbus::{Method, Setting};
use crate::program::{self, Exit, ProgramError};
use crate::request::{Entry, Field};

/// The daemon, behind blocking calls whose errors are ready to show.
pub struct Client {
    link: Link,
    runtime: Runtime,
    /// Where the daemon was found.
    pub location: Location,
    /// Where drawing goes; `None` is the root.
    pub layer: Option<String>,
}

impl Client {
    /// Takes the first daemon that answers: on the system bus, the session bus or a private one.
    pub fn connect(choice: Option<Choice>, layer: Option<String>) -> Result<Self, ProgramError> {
        let runtime = program::runtime()?;
        let mut best_error = not_running();
        for location in candidates(choice) {
            match runtime
                .block_on(Link::open(&location))
                .map_err(|error| explain(&error))
            {
                Ok(link) => {
                    return Ok(Self {
                        link,
                        runtime,
                        location,
                        layer,
                    });
                }
                // Worth telling, unless a simulator of the user's own turns up.
                Err(error) if error.exit == Exit::NotPermitted => best_error = error,
                Err(_) => {}
            }
        }
        Err(best_error)
    }

    /// Calls a method of the object at `path`.
    pub fn call<M: Method>(&self, path: &str, call: M) -> Result<M::Reply, ProgramError> {
        let reply = self.runtime.block_on(self.link.call(path, call));
        reply.map_err(|error| explain(&error))
    }

    /// Calls a method of the display.
    pub fn ask<M: Method>(&self, call: M) -> Result<M::Reply, ProgramError> {
        self.call(ROOT, call)
    }

    /// Whether the daemon that was found still answers.
    pub fn is_answered(&self) -> bool {
        self.ask(peer::Ping {}).is_ok()
    }

    /// Waits for `span`, or less if the daemon leaves.
    pub fn pause(&self, span: Duration) {
        self.runtime.block_on(async {
            let _ = tokio::time::timeout(span, self.link.departure()).await;
        });
    }

    /// Waits until a daemon is back where the last one was, and starts none. False if it is `until`
    /// first.
    pub fn reconnect(&mut self, until: Option<Instant>) -> bool {
        self.runtime.block_on(async {
            tokio::select! {
                link = Link::await_daemon(&self.location) => self.link = link,
                () = program::alarm(until) => return false,
            }
            true
        })
    }

    /// From now on: the presses that the chosen layer gets, or else all. The channel closes when
    /// the daemon leaves.
    pub fn presses(&self) -> Result<mpsc::Receiver<Button>, ProgramError> {
        let presses = self.runtime.block_on(self.link.presses(&self.canvas()));
        presses.map_err(|error| explain(&error))
    }

    /// Waits for `future`, and keeps the connection going meanwhile.
    pub fn block_on<T>(&self, future: impl Future<Output = T>) -> T {
        self.runtime.block_on(future)
    }

    /// The path that drawing goes to.
    pub fn canvas(&self) -> String {
        self.layer.as_deref().map_or(ROOT.into(), paths::of_layer)
    }

    /// Waits until all that was drawn is on the glass.
    pub fn sync(&self) -> Result<(), ProgramError> {
        self.ask(display::Sync {})
    }

    /// Draws all of `entries` or none, and does not wait for the glass.
    pub fn draw(&self, entries: &[Entry]) -> Result<(), ProgramError> {
        let path = self.canvas();
        let commands = entries.to_vec();
        self.call(&path, canvas::Draw { commands })
            .map_err(|error| {
                // Someone who typed one command knows of no batch.
                match error.message.strip_prefix("Entry 0 (counting from 0): ") {
                    Some(message) if entries.len() == 1 => error.exit.because(message),
                    _ => error,
                }
            })
    }

    /// Draws, and waits for the glass.
    pub fn show(&self, entries: &[Entry]) -> Result<(), ProgramError> {
        self.draw(entries)?;
        self.sync()
    }

    /// Of the layer that drawing goes to, or of the display.
    pub fn size(&self) -> Result<(i64, i64), ProgramError> {
        let (width, height) = match &self.layer {
            Some(name) => self.layer(name).map(|layer| (layer.width, layer.height))?,
            None => self
                .display()
                .map(|display| (display.width, display.height))?,
        };
        Ok((width.into(), height.into()))
    }

    /// The display's properties.
    pub fn display(&self) -> Result<display::Properties, ProgramError> {
        let interface_name = display::NAME.into();
        let values = self.ask(GetAll { interface_name })?;
        display::Properties::from_values(values).ok_or_else(mismatch)
    }

    /// One layer's properties.
    pub fn layer(&self, name: &str) -> Result<layer::Properties, ProgramError> {
        let interface_name = layer::NAME.into();
        let values = self.call(&paths::of_layer(name), GetAll { interface_name })?;
        layer::Properties::from_values(values).ok_or_else(mismatch)
    }

    /// Every layer, by falling z and then by name.
    pub fn layers(&self) -> Result<Vec<layer::Properties>, ProgramError> {
        let mut layers = Vec::new();
        for mut interfaces in self.ask(GetManagedObjects {})?.into_values() {
            if let Some(values) = interfaces.remove(layer::NAME) {
                layers.push(layer::Properties::from_values(values).ok_or_else(mismatch)?);
            }
        }
        layers.sort_by(|one, other| other.z.cmp(&one.z).then_with(|| one.name.cmp(&other.name)));
        Ok(layers)
    }

    /// Writes a property of the display.
    pub fn set(
        &self,
        setting: display::Setting,
        value: impl Into<Field>,
    ) -> Result<(), ProgramError> {
        self.ask(set(setting, value.into()))
    }

    /// Writes a property of a layer, if there is a value for it.
    pub fn set_on_layer(
        &self,
        layer: &str,
        setting: layer::Setting,
        value: Option<impl Into<Field>>,
    ) -> Result<(), ProgramError> {
        match value {
            Some(value) => self.call(&paths::of_layer(layer), set(setting, value.into())),
            None => Ok(()),
        }
    }
}

fn candidates(choice: Option<Choice>) -> Vec<Location> {
    let mut locations = Vec::new();
    if choice != Some(Choice::Session) {
        locations.push(Location::System);
    }
    if choice != Some(Choice::System) {
        let folders = location::private_folders().into_iter();
        let own_folders = folders.filter(|folder| location::is_private(folder));
        locations.push(Location::Session);
        locations.extend(own_folders.map(Location::Private));
    }
    locations
}

fn set<S: Setting>(setting: S, value: Field) -> Set {
    Set {
        interface_name: S::INTERFACE.into(),
        property_name: setting.name().into(),
        value,
    }
}

fn mismatch() -> ProgramError {
    Exit::Unavailable.because(
        "A property is missing, or has an unexpected type.\nUse the ks0108ctl that came with this \
         ks0108d.",
    )
}
