//! The simulated glass, live in a terminal. It has a thread of its own, since a terminal can stall.

use std::collections::VecDeque;
use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::JoinHandle;

use super::example;
use super::keys::Keys;
use super::logging::Log;
use super::render::{Look, render};
use crate::config::{Config, Rotation, Signal};
use crate::dbus::location::Choice;
use crate::sim::Simulator;

const ENTER: &str = "\x1b[?1049h\x1b[?25l";
const LEAVE: &str = "\x1b[?25h\x1b[?1049l";
const LOG_LINES: usize = 3;

struct State {
    look: Look,
    is_over: bool,
}

#[derive(Clone)]
struct Remote {
    state: Arc<Mutex<State>>,
    nudge: SyncSender<()>,
}

impl Remote {
    fn update(&self, change: impl FnOnce(&mut State)) {
        change(&mut self.state.lock().unwrap_or_else(PoisonError::into_inner));
        // If a nudge is waiting already, that one will do.
        let _ = self.nudge.try_send(());
    }
}

/// Does nothing for a real panel, or off a terminal.
pub struct Viewer(Option<Showing>);

struct Showing {
    remote: Remote,
    thread: JoinHandle<()>,
    log: Log,
    keys: Option<Keys>,
}

impl Viewer {
    pub fn start(simulator: Option<&Simulator>, config: &Config, dbus: Choice, log: &Log) -> Self {
        let Some(simulator) = simulator.filter(|_| io::stdout().is_terminal()).cloned() else {
            return Self(None);
        };
        let (nudge, nudges) = mpsc::sync_channel(1);
        let state = Arc::new(Mutex::new(State {
            look: Look {
                rotation: Rotation::None,
                backlight_is_active_low: false,
                log: VecDeque::new(),
            },
            is_over: false,
        }));
        let remote = Remote {
            state: state.clone(),
            nudge,
        };
        let keys = Keys::listen(simulator.switches.clone());
        let thread =
            std::thread::spawn(move || show(&simulator, &state, &nudges, &example::command(dbus)));
        let listener = remote.clone();
        log.divert(Some(Box::new(move |text| {
            listener.update(|state| {
                let log = &mut state.look.log;
                log.extend(text.lines().map(Into::into));
                log.drain(..log.len().saturating_sub(LOG_LINES));
            });
        })));
        let viewer = Self(Some(Showing {
            remote,
            thread,
            log: log.clone(),
            keys,
        }));
        viewer.follow(config);
        viewer
    }

    pub fn is_showing(&self) -> bool {
        self.0.is_some()
    }

    pub fn follow(&self, config: &Config) {
        let Some(showing) = &self.0 else { return };
        if let Some(keys) = &showing.keys {
            keys.follow(config.buttons.feel.debounce);
        }
        let has_line = config.pin(Signal::Backlight).is_some();
        showing.remote.update(|state| {
            state.look.rotation = config.rotation;
            state.look.backlight_is_active_low = has_line && config.backlight.active_low;
        });
    }

    pub fn redraw(&self) {
        self.redrawer()();
    }

    /// [`Viewer::redraw`], for another thread. It never blocks on the terminal.
    pub fn redrawer(&self) -> impl Fn() + Send + 'static {
        let remote = self.0.as_ref().map(|showing| showing.remote.clone());
        move || {
            if let Some(remote) = &remote {
                remote.update(|_| {});
            }
        }
    }
}

impl Drop for Viewer {
    fn drop(&mut self) {
        if let Some(Showing {
            remote,
            thread,
            log,
            ..
        }) = self.0.take()
        {
            log.divert(None);
            remote.update(|state| state.is_over = true);
            let _ = thread.join();
        }
    }
}

fn show(simulator: &Simulator, state: &Mutex<State>, nudges: &Receiver<()>, command: &str) {
    let write = |text: &str| {
        io::stdout().write_all(text.as_bytes())?;
        io::stdout().flush()
    };
    let mut shown = String::new();
    let mut is_open = write(ENTER).is_ok();
    while is_open && nudges.recv().is_ok() {
        let state = state.lock().unwrap_or_else(PoisonError::into_inner);
        if state.is_over {
            break;
        }
        let screen = render(simulator, &state.look, command);
        drop(state);
        if screen != shown {
            is_open = write(&screen).is_ok();
            shown = screen;
        }
    }
    let _ = write(LEAVE);
}
