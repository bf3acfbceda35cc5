//! The D-Location objects.
//!
//! Calls are taken straight from a `MessageStream`, one at a time. zbus's object server would
//! run property writes out of order, and could not answer `Sync` later without doing the same
//! to the rest of its interface.

mod call;
mod callers;
mod canvas;
mod display;
mod object;
mod properties;
mod signals;
mod simulator;
mod standard;

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use zbus::{Connection, Message};

use self::call::{Answer, Call, CallError};
use self::callers::Callers;
use self::object::Object;
use self::signals::Announced;
use crate::dbus::schema;
use crate::panel::{Panel, Ticket, Wanted};
use crate::request::{Reason, at_most};
use crate::scene::{Change, Scene};
use crate::sim::Simulator;
use crate::text::Fonts;

const MAX_MESSAGE_BYTES: i64 = 1 << 20;

/// What the service shows, and what it shows it on.
pub struct Display {
    pub scene: Scene,
    pub fonts: Fonts,
    pub model: &'static str,
    pub panel: Panel,
    pub simulator: Option<Simulator>,
    /// The scene's time counts from here.
    pub epoch: Instant,
}

pub struct Service {
    pub display: Display,
    connection: Connection,
    callers: Callers,
    /// The last thing handed to the panel.
    wanted: Wanted,
    /// `Sync` calls, and the request that each waits for.
    syncs: VecDeque<(Ticket, Message)>,
    announced: Announced,
}

/// What happens without a call.
pub enum Event {
    Progress,
    Time,
    Left(String),
    PanelThreadEnded,
}

pub fn wanted(scene: &Scene, now: Duration) -> Wanted {
    Wanted { picture: scene.compose(), power: scene.settings().power, backlight: scene.backlight(now) }
}

impl Service {
    /// `wanted` is what the panel was started with. `lookups` is a second connection to the same bus.
    pub fn new(display: Display, wanted: Wanted, connection: Connection, lookups: Connection) -> Self {
        Self {
            announced: Announced::of(&display),
            display,
            connection,
            callers: Callers::new(lookups),
            wanted,
            syncs: VecDeque::new(),
        }
    }

    /// Safe to cancel. With nothing animating or expiring, it sets no timer.
    pub async fn next_event(&mut self) -> Event {
        let next_change = self.display.scene.next_change(self.now()).map(|time| self.display.epoch + time);
        tokio::select! {
            changed = self.display.panel.progress.changed() => changed.map_or(Event::PanelThreadEnded, |()| Event::Progress),
            name = self.callers.next_to_leave() => Event::Left(name),
            () = crate::program::alarm(next_change) => Event::Time,
        }
    }

    pub async fn handle_event(&mut self, event: Event) -> zbus::Result<()> {
        if let Event::Left(name) = event {
            self.display.scene.remove_layers_bound_to(&name, self.now());
        }
        self.settle().await
    }

    /// Fails only if the connection does.
    pub async fn handle_message(&mut self, message: &Message) -> zbus::Result<()> {
        let Some(call) = Call::new(message) else { return Ok(()) };
        let answer = self.dispatch(&call).await;
        // Signals go first, so that a caller who has its answer has heard of the change too.
        self.settle().await?;
        call.answer(&self.connection, answer).await
    }

    /// Brings the panel, waiting callers and listeners up to date with the scene.
    pub async fn settle(&mut self) -> zbus::Result<()> {
        let now = self.now();
        self.display.scene.advance(now);
        let wanted = wanted(&self.display.scene, now);
        if wanted != self.wanted {
            let ticket = self.display.panel.show(wanted.clone());
            if wanted.picture != self.wanted.picture {
                self.announced.picture_changed(ticket);
            }
            self.wanted = wanted;
        }
        self.callers.keep_watching(|name| self.display.scene.has_layers_bound_to(name));
        let progress = self.display.panel.progress.borrow_and_update().clone();
        self.announced.catch_up(&self.display, progress.done, &self.connection).await?;
        while let Some((_, message)) = self.syncs.front().filter(|(ticket, _)| *ticket <= progress.done) {
            if let Some(call) = Call::new(message) {
                let answer = progress
                    .fault
                    .as_ref()
                    .map_or_else(|| call.reply(&()), |fault| Err(Reason::Hardware.because(fault).into()));
                call.answer(&self.connection, answer).await?;
            }
            self.syncs.pop_front();
        }
        Ok(())
    }

    pub fn now(&self) -> Duration {
        self.display.epoch.elapsed()
    }

    async fn dispatch(&mut self, call: &Call<'_>) -> Answer {
        at_most("The size of the message in bytes", call.size() as i64, MAX_MESSAGE_BYTES, "Send less at a time.")?;
        if call.interface() == Some(schema::PEER.name) {
            return standard::peer(call, call.resolve(&[&schema::PEER])?.1);
        }
        let object = Object::at(call.path(), &self.display)?;
        let (interface, method) = call.resolve(object.interfaces())?;
        match (interface, &object) {
            (schema::CANVAS_NAME, _) => self.draw(call, method, &object).await,
            (schema::DISPLAY_NAME, _) => self.display_method(call, method).await,
            (schema::LAYER_NAME, Object::Layer(name)) => self.layer_method(call, method, name).await,
            (schema::SIMULATOR_NAME, _) => simulator::method(call, method, &self.display),
            (schema::PROPERTIES_NAME, _) => self.properties_method(call, method, &object).await,
            _ => standard::method(call, method, &object, &self.display),
        }
    }

    async fn layer_method(&mut self, call: &Call<'_>, method: &str, name: &str) -> Answer {
        let (user, now) = (self.callers.user(call.sender()).await?, self.now());
        match method {
            "Remove" => self.display.scene.remove_layer(user, name, now)?,
            "Bind" => {
                self.display.scene.change_layer(user, name, Change::Bind(call.sender().into()), now)?;
                self.callers.watch(call.sender());
            }
            _ => return Err(CallError::unknown_method(method)),
        }
        call.reply(&())
    }
}
