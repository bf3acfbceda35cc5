//! The one way for a command to keep running.
//!
//! A command says what it wants shown: pictures, layers and notifications. A task of the session
//! keeps that true, whatever happens to the daemon or to D-Bus. Saying a wish never waits, so a
//! command can serve its inputs while the daemon is slow or away.

mod connection;
mod event;
mod layer;
mod picture;
mod sending;
mod signals;
mod state;
mod stop;
mod timetable;

use std::rc::Rc;
use std::time::{Duration, Instant};

use tokio::task::AbortHandle;

pub use self::event::{CanvasId, Event, Interests, Trouble};
pub use self::layer::LayerPlan;
pub use self::state::Pacing;
pub use self::stop::StopSignals;
pub use self::timetable::Timetable;

use self::layer::KeptLayer;
use self::state::{KeptNotification, Removal, SharedState, State};
use super::client::{Client, Failure, Link, search};
use crate::buttons::Button;
use crate::dbus::interfaces::display;
use crate::program::ProgramError;
use crate::request::Entry;

/// How long [`Session::close`] waits for a daemon that is slow.
const GRACE: Duration = Duration::from_secs(1);

/// What a command wants shown, and the task that keeps it so. All its futures are safe to cancel.
pub struct Session {
    shared: Rc<SharedState>,
    /// From `--layer`.
    chosen: CanvasId,
    task: AbortHandle,
}

impl Session {
    /// Fails if no daemon runs now, or if it lacks the layer that the user has named.
    pub async fn start(client: &Client, interests: Interests) -> Result<Self, ProgramError> {
        let link = search::find(client.bus, None).await?;
        let session = Self::spawn(client, interests, Some(link));
        let link = session.linked().await?;
        if let CanvasId::Layer(name) = &session.chosen
            && session.size(&session.chosen) == (0, 0)
        {
            // The daemon words the error, and suggests a near name.
            link.layer(name).await?;
        }
        Ok(session)
    }

    /// As [`Session::start`], but if no daemon runs it returns at once, and waits for one.
    pub async fn start_anyway(client: &Client, interests: Interests) -> Result<Self, ProgramError> {
        match search::find(client.bus, None).await {
            Err(failure) if !failure.is_passing() => Err(failure.into()),
            found => Ok(Self::spawn(client, interests, found.ok())),
        }
    }

    fn spawn(client: &Client, interests: Interests, link: Option<Link>) -> Self {
        let chosen = client.layer.clone().map_or(CanvasId::Root, CanvasId::Layer);
        let shared = Rc::new(SharedState::default());
        shared.change(|state| {
            state.interests = interests;
            let layer = client.layer.is_some().then(KeptLayer::named_by_the_user);
            state.keep(chosen.clone(), layer);
        });
        let (bus, for_task, for_guard) = (client.bus, shared.clone(), shared.clone());
        let task =
            tokio::task::spawn_local(
                async move { connection::keep_true(&for_task, link, bus).await },
            );
        let abort = task.abort_handle();
        tokio::task::spawn_local(async move {
            let error = match task.await {
                Ok(failure) => failure.into(),
                Err(_) => ProgramError::of_a_panic("Talking to the daemon"),
            };
            for_guard.change(|state| state.fatal = Some(error));
        });
        Self {
            shared,
            chosen,
            task: abort,
        }
    }

    /// The layer that the user has named with `--layer`, or else the root. If a restart or a
    /// timeout loses that layer, it is made again as it last was.
    pub fn chosen_canvas(&self) -> CanvasId {
        self.chosen.clone()
    }

    /// The layer `NAME-PID`, for the command alone. Calling this again changes its plan.
    pub fn own_layer(&self, name: &str, plan: LayerPlan) -> CanvasId {
        let canvas = CanvasId::Layer(format!("{name}-{}", std::process::id()));
        self.shared.change(|state| {
            let size = state.display_size();
            match state.kept(&canvas).and_then(|kept| kept.layer.as_mut()) {
                Some(layer) => layer.replan(plan),
                None => state.keep(canvas.clone(), Some(KeptLayer::own(plan, size))),
            }
        });
        canvas
    }

    /// Removes a layer that [`Session::own_layer`] has made.
    pub fn remove_layer(&self, canvas: &CanvasId) {
        let CanvasId::Layer(name) = canvas else {
            return;
        };
        self.shared.change(|state| {
            state.canvases.retain(|kept| kept.canvas != *canvas);
            state.remove(Removal::Layer(name.clone()));
        });
    }

    /// Has a layer take these buttons while it shows.
    pub fn take_buttons(&self, canvas: &CanvasId, buttons: Vec<Button>) {
        self.shared.change(|state| {
            let layer = state.kept(canvas).and_then(|kept| kept.layer.as_mut());
            layer.map(|layer| layer.take_buttons(buttons))
        });
    }

    /// Wants `entries` in place of all that was asked for before. On a layer of the command's own,
    /// the same picture is not sent twice.
    pub fn show(&self, canvas: &CanvasId, entries: Vec<Entry>) {
        self.shared.change(|state| {
            let Some(kept) = state.kept(canvas) else {
                return;
            };
            let is_kept = kept
                .layer
                .as_ref()
                .is_some_and(KeptLayer::keeps_its_picture);
            if !(is_kept && kept.picture.is(&entries)) {
                kept.picture.replace(entries);
            }
        });
    }

    /// Wants `change` drawn on top of what came before. `whole` must give the same picture on a
    /// blank canvas. Changes queue up, so call [`Session::settle`] before the next.
    pub fn change(&self, canvas: &CanvasId, change: Vec<Entry>, whole: Vec<Entry>) {
        self.shared.change(|state| {
            state
                .kept(canvas)
                .map(|kept| kept.picture.change(change, whole))
        });
    }

    /// Wants a notification until it is withdrawn or dismissed, or the program ends.
    pub fn notify(&self, name: &str, text: &str) {
        self.shared.change(|state| match state.notification(name) {
            Some(kept) if kept.text == text => {}
            Some(kept) => (kept.text, kept.is_sent) = (text.into(), false),
            None => state.notifications.push(KeptNotification {
                name: name.into(),
                text: text.into(),
                id: None,
                is_sent: false,
                is_refused: false,
            }),
        });
    }

    /// Takes back a notification of [`Session::notify`], if it is still wanted.
    pub fn withdraw(&self, name: &str) {
        self.shared.change(|state| {
            if let Some(index) = state
                .notifications
                .iter()
                .position(|kept| kept.name == name)
            {
                state.notifications.remove(index);
                state.remove(Removal::Notification(name.into()));
            }
        });
    }

    /// Holds from now on.
    pub fn set_pacing(&self, pacing: Pacing) {
        self.shared.change(|state| state.pacing = pacing);
    }

    /// In dots. It is 0 by 0 until a daemon has been reached.
    pub fn size(&self, canvas: &CanvasId) -> (i64, i64) {
        let state = self.shared.read();
        let kept = state.canvases.iter().find(|kept| kept.canvas == *canvas);
        let layer = kept.and_then(|kept| kept.layer.as_ref());
        layer.map_or(state.display_size(), |layer| layer.size)
    }

    /// The display's properties as last heard of. `None` until a daemon has been reached.
    pub fn display(&self) -> Option<display::Properties> {
        self.shared.read().display.clone()
    }

    /// For calls of the command's own. `None` while the daemon is away.
    pub fn link(&self) -> Option<Link> {
        self.shared.read().link.clone()
    }

    /// Makes calls of the command's own. If the daemon goes before they have succeeded, they are
    /// made again when one is back.
    pub async fn persist<T>(
        &self,
        mut calls: impl AsyncFnMut(&Link) -> Result<T, Failure>,
    ) -> Result<T, ProgramError> {
        const RETRY: Duration = Duration::from_millis(100);
        loop {
            match calls(&self.linked().await?).await {
                Err(failure) if failure.is_passing() => tokio::time::sleep(RETRY).await,
                outcome => return Ok(outcome?),
            }
        }
    }

    /// Waits for the next event.
    pub async fn next(&self) -> Result<Event, Trouble> {
        self.shared
            .until(|state| state.next_event().transpose())
            .await
    }

    /// The next event, if there is one already.
    pub fn try_next(&self) -> Result<Option<Event>, Trouble> {
        self.shared.change(State::next_event)
    }

    /// Waits until `time`, for a command that has no use for events.
    pub async fn sleep_until(&self, time: Instant) -> Result<(), Trouble> {
        // A timer counts whole milliseconds, which would slow down frames that are due at once.
        if time <= Instant::now() {
            return Ok(());
        }
        tokio::select! {
            trouble = self.shared.until(State::trouble) => Err(trouble),
            () = tokio::time::sleep_until(time.into()) => Ok(()),
        }
    }

    /// Waits until the daemon has all that is wanted, and the panel has had time to show it.
    pub async fn settle(&self) -> Result<(), Trouble> {
        let take = |state: &mut State| {
            let is_settled = !state.is_busy && !state.has_unsent();
            state.trouble().map(Err).or(is_settled.then_some(Ok(())))
        };
        self.shared.until(take).await
    }

    /// For the end of the input: waits for the glass, and fails if the panel does. What a daemon
    /// took before it left is its own to keep.
    pub async fn finish(self) -> Result<(), ProgramError> {
        self.settle().await?;
        let Some(link) = self.link() else {
            return Ok(());
        };
        match link.ask(display::Sync {}).await {
            Err(failure) if failure.is_passing() => Ok(()),
            outcome => Ok(outcome?),
        }
    }

    /// Takes the command's own layers and notifications down. They would go with the program
    /// anyway, but this way they have gone when it ends.
    pub async fn close(self) {
        self.shared.change(|state| {
            for kept in std::mem::take(&mut state.canvases) {
                if let (CanvasId::Layer(name), Some(KeptLayer { is_own: true, .. })) =
                    (kept.canvas, kept.layer)
                {
                    state.remove(Removal::Layer(name));
                }
            }
            for kept in std::mem::take(&mut state.notifications) {
                state.remove(Removal::Notification(kept.name));
            }
            state.refusals.clear();
        });
        let _ = tokio::time::timeout(GRACE, self.settle()).await;
    }

    /// Waits for a daemon.
    async fn linked(&self) -> Result<Link, ProgramError> {
        let take = |state: &mut State| state.fatal.clone().map(Err).or(state.link.clone().map(Ok));
        self.shared.until(take).await
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.task.abort();
    }
}
