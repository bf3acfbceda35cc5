//! Finding the daemon, and calling it.

mod advice;
mod covering;
mod failure;
mod link;
pub mod search;

use std::io::IsTerminal;

use tokio::sync::OnceCell;

pub use self::failure::Failure;
pub use self::link::{Link, Refusal};
use crate::dbus::Method;
use crate::dbus::interfaces::{canvas, display, layer};
use crate::dbus::location::{BusChoice, REPLY_TIMEOUT};
use crate::dbus::paths::{self, ROOT};
use crate::program::ProgramError;
use crate::request::{Entry, Field};

/// The daemon as short commands see it: the first call connects, a reply has its time limit, and
/// errors are ready to show. A command that keeps running starts a `Session` instead.
pub struct Client {
    /// From `--bus`.
    pub bus: Option<BusChoice>,
    /// Where drawing goes; `None` is the root.
    pub layer: Option<String>,
    link: OnceCell<Link>,
}

impl Client {
    /// Connects to nothing yet.
    pub fn new(bus: Option<BusChoice>, layer: Option<String>) -> Self {
        Self {
            bus,
            layer,
            link: OnceCell::new(),
        }
    }

    /// The daemon that answered first.
    pub async fn link(&self) -> Result<&Link, ProgramError> {
        let find = || search::find(self.bus, Some(REPLY_TIMEOUT));
        Ok(self.link.get_or_try_init(find).await?)
    }

    /// Calls a method of the object at `path`.
    pub async fn call<M: Method>(&self, path: &str, call: M) -> Result<M::Reply, ProgramError> {
        Ok(self.link().await?.call(path, call).await?)
    }

    /// Calls a method of the display.
    pub async fn ask<M: Method>(&self, call: M) -> Result<M::Reply, ProgramError> {
        self.call(ROOT, call).await
    }

    /// Waits until all that was drawn is on the glass.
    pub async fn sync(&self) -> Result<(), ProgramError> {
        self.ask(display::Sync {}).await
    }

    /// Draws all of `entries` or none, and does not wait for the glass.
    pub async fn draw(&self, entries: &[Entry]) -> Result<(), ProgramError> {
        let link = self.link().await?;
        let path = self.layer.as_deref().map_or(ROOT.into(), paths::of_layer);
        let commands = entries.to_vec();
        match link.call(&path, canvas::Draw { commands }).await {
            Err(Failure::Refused(error)) if entries.len() == 1 => {
                Err(link.explain(&path, entries, error).await.error.into())
            }
            outcome => Ok(outcome?),
        }
    }

    /// Draws, and waits for the glass.
    pub async fn show(&self, entries: &[Entry]) -> Result<(), ProgramError> {
        self.draw(entries).await?;
        self.sync().await?;
        // Scripts are spared the two calls.
        if self.layer.is_none() && std::io::stderr().is_terminal() {
            covering::warn_if_covered(self.link().await?).await;
        }
        Ok(())
    }

    /// Of the layer that drawing goes to, or of the display.
    pub async fn size(&self) -> Result<(i64, i64), ProgramError> {
        let (width, height) = match &self.layer {
            Some(name) => {
                let layer = self.layer(name).await?;
                (layer.width, layer.height)
            }
            None => {
                let display = self.display().await?;
                (display.width, display.height)
            }
        };
        Ok((width.into(), height.into()))
    }

    /// The display's properties.
    pub async fn display(&self) -> Result<display::Properties, ProgramError> {
        Ok(self.link().await?.display().await?)
    }

    /// One layer's properties.
    pub async fn layer(&self, name: &str) -> Result<layer::Properties, ProgramError> {
        Ok(self.link().await?.layer(name).await?)
    }

    /// Every layer, by falling z and then by name.
    pub async fn layers(&self) -> Result<Vec<layer::Properties>, ProgramError> {
        Ok(self.link().await?.layers().await?)
    }

    /// Writes a property of the display.
    pub async fn set(
        &self,
        setting: display::Setting,
        value: impl Into<Field>,
    ) -> Result<(), ProgramError> {
        Ok(self.link().await?.set(ROOT, setting, value.into()).await?)
    }
}
