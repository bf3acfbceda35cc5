//! Answering calls, and keeping the panel and listeners up to date.
//!
//! Calls are taken straight from a `MessageStream`, one at a time. zbus's object server would
//! run property writes out of order, and could not answer `Sync` later without doing the same
//! to the rest of its interface.

mod call;
mod callers;
mod departures;
mod display;
mod handlers;
mod object;
mod signals;
mod syncs;

use std::time::Duration;

use zbus::{Connection, Message};

use self::call::Call;
use self::callers::Callers;
use self::departures::Departures;
pub use self::display::{Display, appearance};
use self::signals::Announcer;
use self::syncs::WaitingSyncs;
use crate::buttons::Button;
use crate::panel::Appearance;
use crate::program::alarm;
use crate::scene::{ChangeTracker, Scene};

/// The daemon's end of D-Bus.
pub struct Service {
    /// After changing it, call [`Service::settle`].
    pub display: Display,
    connection: Connection,
    callers: Callers,
    departures: Departures,
    tracker: ChangeTracker,
    /// The last thing handed to the panel.
    appearance: Appearance,
    syncs: WaitingSyncs,
    announcer: Announcer,
}

/// What happens without a call.
pub enum ServiceEvent {
    /// The bus thread has finished something, or its health has changed.
    Progress,
    /// Something in the scene is due to move or expire.
    Time,
    /// The connection of this name, on which something in the scene depends, has left.
    Left(String),
    /// Nothing will reach the panel any more.
    PanelThreadEnded,
}

impl Service {
    /// `appearance` is what the panel was started with. `lookups` is a second connection to the same
    /// D-Bus.
    pub fn new(
        display: Display,
        appearance: Appearance,
        connection: Connection,
        lookups: Connection,
    ) -> Self {
        Self {
            announcer: Announcer::of(&display),
            display,
            connection,
            departures: Departures::start(lookups.clone()),
            callers: Callers::new(lookups),
            tracker: ChangeTracker::default(),
            appearance,
            syncs: WaitingSyncs::default(),
        }
    }

    /// Safe to cancel. With nothing animating or expiring, it sets no timer.
    pub async fn next_event(&mut self) -> ServiceEvent {
        let next_change = self
            .tracker
            .expires_at()
            .map(|time| self.display.epoch + time);
        tokio::select! {
            changed = self.display.panel.progress.changed() => match changed {
                Ok(()) => ServiceEvent::Progress,
                Err(_) => ServiceEvent::PanelThreadEnded,
            },
            name = self.departures.next() => ServiceEvent::Left(name),
            () = alarm(next_change) => ServiceEvent::Time,
        }
    }

    /// Fails only if the connection does.
    pub async fn handle_event(&mut self, event: ServiceEvent) -> zbus::Result<()> {
        if let ServiceEvent::Left(name) = event {
            self.display.scene.forget(&name, self.now());
        }
        self.settle().await
    }

    /// Answers a method call, and passes over any other message. Fails only if the connection does.
    ///
    /// `before_answer` sees the scene once the call has been carried out.
    pub async fn handle_message(
        &mut self,
        message: &Message,
        before_answer: impl FnOnce(&Scene),
    ) -> zbus::Result<()> {
        let Some(call) = Call::new(message) else {
            return Ok(());
        };
        let answer = handlers::dispatch(self, &call).await;
        // Signals go first, so that a caller who has its answer has heard of the change too.
        self.settle().await?;
        before_answer(&self.display.scene);
        match answer.transpose() {
            Some(answer) => call.answer(&self.connection, answer).await,
            None => Ok(()),
        }
    }

    /// Carries out a press, and tells of it. Fails only if the connection does.
    pub async fn press(&mut self, button: Button) -> zbus::Result<()> {
        // Who gets it depends on what has just expired.
        self.settle().await?;
        let now = self.now();
        let layer = self.display.scene.press(button, now);
        signals::announce_press(button, layer.as_deref(), &self.connection).await?;
        self.settle().await
    }

    /// Brings the panel, listeners and waiting callers up to date. It does nothing if nothing has
    /// changed.
    pub async fn settle(&mut self) -> zbus::Result<()> {
        let now = self.now();
        let progress = self.display.panel.progress.borrow_and_update().clone();
        if self.tracker.follow(&mut self.display.scene, now) {
            self.send_to_panel(now);
            let scene = &mut self.display.scene;
            self.departures.watch_only(&scene.connections());
            signals::announce_endings(scene, &self.connection).await?;
            self.announcer
                .follow_scene(&self.display, &self.connection)
                .await?;
        }
        self.announcer
            .follow_panel(&self.display, &progress, &self.connection)
            .await?;
        self.syncs.answer(&progress, &self.connection).await
    }

    fn send_to_panel(&mut self, now: Duration) {
        let appearance = appearance(&self.display.scene, now);
        if appearance == self.appearance {
            return;
        }
        let ticket = self.display.panel.show(appearance.clone());
        if appearance.picture != self.appearance.picture {
            self.announcer.picture_changed(ticket);
        }
        self.appearance = appearance;
    }

    fn now(&self) -> Duration {
        self.display.epoch.elapsed()
    }
}
