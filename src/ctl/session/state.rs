//! What a command and its session's task share: the wishes, what is known of the daemon, and the
//! events that wait.

use std::cell::{Ref, RefCell};
use std::collections::VecDeque;
use std::io::{self, Write};

use tokio::sync::Notify;
use zbus::Message;

use super::event::{CanvasId, Event, Interests, Trouble};
use super::layer::{KeptLayer, Presence};
use super::picture::{BootTime, Picture};
use crate::ctl::client::{Link, Refusal};
use crate::dbus::interfaces::{display, layer};
use crate::program::ProgramError;

/// Further events are dropped until the command has caught up.
const MOST_WAITING_EVENTS: usize = 4096;

/// The state, and a way to wait for it to change. There is one thread, so it needs no lock.
#[derive(Default)]
pub struct SharedState {
    state: RefCell<State>,
    changed: Notify,
}

impl SharedState {
    pub fn read(&self) -> Ref<'_, State> {
        self.state.borrow()
    }

    /// Wakes all who wait.
    pub fn change<T>(&self, change: impl FnOnce(&mut State) -> T) -> T {
        let outcome = change(&mut self.state.borrow_mut());
        self.changed.notify_waiters();
        outcome
    }

    /// Waits until `take` finds something. Safe to cancel.
    pub async fn until<T>(&self, mut take: impl FnMut(&mut State) -> Option<T>) -> T {
        loop {
            let changed = self.changed.notified();
            if let Some(found) = take(&mut self.state.borrow_mut()) {
                return found;
            }
            changed.await;
        }
    }
}

/// A canvas that the session looks after.
pub struct KeptCanvas {
    pub canvas: CanvasId,
    pub picture: Picture,
    /// `None` for the root.
    pub layer: Option<KeptLayer>,
}

/// A notification that stays until the command withdraws it or a person dismisses it.
pub struct KeptNotification {
    pub name: String,
    pub text: String,
    /// Set once the daemon has it.
    pub id: Option<i64>,
    pub is_sent: bool,
    /// It is tried again whenever another has made room.
    pub is_refused: bool,
}

impl KeptNotification {
    /// The daemon does not have it.
    pub fn start_afresh(&mut self) {
        (self.id, self.is_sent) = (None, false);
    }
}

/// When the next changes have to wait until the last have reached the glass.
#[derive(Clone, Copy, Default)]
pub enum Pacing {
    /// So each picture that the daemon is sent shows.
    #[default]
    Always,
    /// Only while they follow each other closely. This spares a slow source a call for each reading.
    InBursts,
    /// For a command that has a timetable of its own.
    Never,
}

/// Something that the command no longer wants.
#[derive(Clone, PartialEq, Eq)]
pub enum Removal {
    Layer(String),
    Notification(String),
}

#[derive(Default)]
pub struct State {
    pub interests: Interests,
    pub pacing: Pacing,
    /// In order of creation.
    pub canvases: Vec<KeptCanvas>,
    pub notifications: Vec<KeptNotification>,
    pub removals: VecDeque<Removal>,

    /// Set while there is a daemon whose state is known.
    pub link: Option<Link>,
    pub display: Option<display::Properties>,
    /// Counts the times that the daemon's name has changed hands, or D-Bus has gone.
    pub departures: u64,
    /// Set during a call whose reply is needed to make sense of the signals that come meanwhile.
    pub held_signals: Option<Vec<Message>>,
    /// Whether a call is under way.
    pub is_busy: bool,
    has_daemon: bool,

    pub events: VecDeque<Event>,
    /// The last one of each canvas.
    pub refusals: VecDeque<(CanvasId, Refusal)>,
    pub fatal: Option<ProgramError>,
}

impl State {
    pub fn kept(&mut self, canvas: &CanvasId) -> Option<&mut KeptCanvas> {
        self.canvases.iter_mut().find(|kept| kept.canvas == *canvas)
    }

    pub fn notification(&mut self, name: &str) -> Option<&mut KeptNotification> {
        self.notifications.iter_mut().find(|kept| kept.name == name)
    }

    pub fn keep(&mut self, canvas: CanvasId, layer: Option<KeptLayer>) {
        self.canvases.push(KeptCanvas {
            canvas,
            picture: Picture::default(),
            layer,
        });
    }

    /// Empty until a daemon has been reached.
    pub fn display_size(&self) -> (i64, i64) {
        let size = |display: &display::Properties| (display.width.into(), display.height.into());
        self.display.as_ref().map_or((0, 0), size)
    }

    /// Whether the daemon lacks something that the command wants.
    pub fn has_unsent(&self) -> bool {
        let is_unsent = |kept: &KeptCanvas| {
            kept.picture.has_unsent() || kept.layer.as_ref().is_some_and(KeptLayer::has_unsent)
        };
        self.canvases.iter().any(is_unsent)
            || self.notifications.iter().any(|kept| !kept.is_sent)
            // What is bound goes by itself with a daemon that has gone.
            || (self.link.is_some() && !self.removals.is_empty())
    }

    /// Asks once, however often a thing comes and goes while the daemon is away.
    pub fn remove(&mut self, removal: Removal) {
        if !self.removals.contains(&removal) {
            self.removals.push_back(removal);
        }
    }

    /// A refusal is reported once, and the end of the session every time.
    pub fn trouble(&mut self) -> Option<Trouble> {
        if let Some(error) = &self.fatal {
            return Some(Trouble::Fatal(error.clone()));
        }
        let (canvas, refusal) = self.refusals.pop_front()?;
        Some(Trouble::Refused(canvas, refusal))
    }

    /// Trouble comes before any event.
    pub fn next_event(&mut self) -> Result<Option<Event>, Trouble> {
        match self.trouble() {
            Some(trouble) => Err(trouble),
            None => Ok(self.events.pop_front()),
        }
    }

    /// The next thing to remove. If the command wants another of that name by now, nothing that
    /// was heard of the old one counts for it.
    pub fn take_removal(&mut self) -> Option<Removal> {
        let removal = self.removals.pop_front()?;
        match &removal {
            Removal::Layer(name) => {
                if let Some(KeptCanvas {
                    picture,
                    layer: Some(layer),
                    ..
                }) = self.kept(&CanvasId::Layer(name.clone()))
                {
                    layer.start_afresh();
                    picture.rewind(0);
                }
            }
            Removal::Notification(name) => {
                self.notification(name).map(KeptNotification::start_afresh);
            }
        }
        Some(removal)
    }

    /// Only presses repeat. Of any other event, the newest is enough.
    pub fn tell(&mut self, event: Event) {
        if !matches!(event, Event::Press(..)) {
            self.events.retain(|waiting| *waiting != event);
        }
        if self.events.len() < MOST_WAITING_EVENTS {
            self.events.push_back(event);
        }
    }

    /// The daemon's name has changed hands, or D-Bus has gone.
    pub fn lose_daemon(&mut self) {
        self.link = None;
        self.departures += 1;
        if std::mem::take(&mut self.has_daemon) {
            let _ = writeln!(
                io::stderr(),
                "ks0108d has stopped. Waiting for it to return."
            );
            self.tell(Event::DaemonLeft);
        }
    }

    /// Compares the wishes with what a daemon has. `is_restarted` unless it is the one from before.
    pub fn meet_daemon(
        &mut self,
        display: display::Properties,
        layers: &[layer::Properties],
        is_restarted: bool,
    ) {
        let saved_at = is_restarted.then_some(display.restored_from);
        let mut events = Vec::new();
        for kept in &mut self.canvases {
            events.extend(kept.compare(layers, saved_at));
        }
        events.into_iter().for_each(|event| self.tell(event));
        // Posting one again changes nothing if the daemon still has it.
        for notification in &mut self.notifications {
            notification.is_sent = false;
        }
        self.describe_display(display);
        if !std::mem::replace(&mut self.has_daemon, true) {
            self.tell(Event::DaemonCame);
        }
    }

    /// The daemon says that the display is so. The root and the command's own layers follow its
    /// size.
    pub fn describe_display(&mut self, display: display::Properties) {
        let size_before = self.display_size();
        self.display = Some(display);
        self.tell(Event::DisplayChanged);
        let size = self.display_size();
        if size == size_before {
            return;
        }
        let mut resized = Vec::new();
        for kept in &mut self.canvases {
            match &mut kept.layer {
                Some(layer) if layer.is_own => layer.resize(size),
                Some(_) => continue,
                None => {}
            }
            resized.push(Event::Resized(kept.canvas.clone()));
        }
        resized.into_iter().for_each(|event| self.tell(event));
    }
}

impl KeptCanvas {
    /// `saved_at` is the age of a restarted daemon's state.
    fn compare(
        &mut self,
        layers: &[layer::Properties],
        saved_at: Option<BootTime>,
    ) -> Option<Event> {
        let drawn_at = self.picture.drawn_at();
        let (CanvasId::Layer(name), Some(layer)) = (&self.canvas, &mut self.layer) else {
            self.picture.rewind(saved_at?);
            return None;
        };
        if let Some(found) = layers.iter().find(|found| found.name == *name) {
            if let Some(saved_at) = saved_at {
                // The state may lack a call that is older than it, and drawing twice does no harm here.
                let is_repeatable = layer.keeps_its_picture();
                self.picture
                    .rewind(if is_repeatable { 0 } else { saved_at });
            }
            layer.reclaim(saved_at);
            let is_resized = layer.describe(found.clone());
            return is_resized.then(|| Event::Resized(self.canvas.clone()));
        }
        if layer.presence != Presence::There {
            return None;
        }
        // A reading that would have timed out meanwhile must not come back as new.
        if drawn_at.is_some_and(|time| layer.is_expired(time, boot_time())) {
            layer.presence = Presence::TimedOut;
            self.picture.forget();
            return Some(Event::TimedOut(self.canvas.clone()));
        }
        layer.presence = Presence::Missing;
        self.picture.rewind(0);
        None
    }
}

/// Now.
pub fn boot_time() -> BootTime {
    let now = rustix::time::clock_gettime(rustix::time::ClockId::Boottime);
    now.tv_sec * 1_000_000 + now.tv_nsec / 1_000
}
