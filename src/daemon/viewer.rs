//! The simulated glass, live in a terminal. It has a thread of its own, since a terminal can stall.

use std::collections::VecDeque;
use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::JoinHandle;

use super::example;
use super::keys::TerminalKeys;
use super::logging::Log;
use super::render::{ViewerContent, render};
use crate::config::{Config, PanelRotation, PanelSignal};
use crate::dbus::location::BusChoice;
use crate::sim::Simulator;

const ENTER: &str = "\x1b[?1049h\x1b[?25l";
const LEAVE: &str = "\x1b[?25h\x1b[?1049l";
const LOG_LINES: usize = 3;

struct ViewerState {
    content: ViewerContent,
    is_over: bool,
}

#[derive(Clone)]
struct ViewerHandle {
    state: Arc<Mutex<ViewerState>>,
    nudge: SyncSender<()>,
}

impl ViewerHandle {
    fn update(&self, change: impl FnOnce(&mut ViewerState)) {
        change(&mut self.state.lock().unwrap_or_else(PoisonError::into_inner));
        // If a nudge is waiting already, that one will do.
        let _ = self.nudge.try_send(());
    }
}

/// Does nothing for a real panel, or off a terminal.
pub struct Viewer(Option<RunningViewer>);

struct RunningViewer {
    handle: ViewerHandle,
    thread: JoinHandle<()>,
    log: Log,
    keys: Option<TerminalKeys>,
}

impl Viewer {
    pub fn start(
        simulator: Option<&Simulator>,
        config: &Config,
        dbus: BusChoice,
        log: &Log,
    ) -> Self {
        let Some(simulator) = simulator.filter(|_| io::stdout().is_terminal()).cloned() else {
            return Self(None);
        };
        let (nudge, nudges) = mpsc::sync_channel(1);
        let state = Arc::new(Mutex::new(ViewerState {
            content: ViewerContent {
                rotation: PanelRotation::None,
                backlight_is_active_low: false,
                log: VecDeque::new(),
            },
            is_over: false,
        }));
        let handle = ViewerHandle {
            state: state.clone(),
            nudge,
        };
        let keys = TerminalKeys::listen(simulator.switches.clone());
        let thread =
            std::thread::spawn(move || show(&simulator, &state, &nudges, &example::command(dbus)));
        let listener = handle.clone();
        log.divert(Some(Box::new(move |text| {
            listener.update(|state| {
                let log = &mut state.content.log;
                log.extend(text.lines().map(Into::into));
                log.drain(..log.len().saturating_sub(LOG_LINES));
            });
        })));
        let viewer = Self(Some(RunningViewer {
            handle,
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
        let Some(running) = &self.0 else { return };
        if let Some(keys) = &running.keys {
            keys.follow(config.buttons.keypad.debounce);
        }
        let has_line = config.pin(PanelSignal::Backlight).is_some();
        running.handle.update(|state| {
            state.content.rotation = config.rotation;
            state.content.backlight_is_active_low = has_line && config.backlight.active_low;
        });
    }

    pub fn redraw(&self) {
        self.redrawer()();
    }

    /// [`Viewer::redraw`], for another thread. It never blocks on the terminal.
    pub fn redrawer(&self) -> impl Fn() + Send + 'static {
        let handle = self.0.as_ref().map(|running| running.handle.clone());
        move || {
            if let Some(handle) = &handle {
                handle.update(|_| {});
            }
        }
    }
}

impl Drop for Viewer {
    fn drop(&mut self) {
        if let Some(RunningViewer {
            handle,
            thread,
            log,
            ..
        }) = self.0.take()
        {
            log.divert(None);
            handle.update(|state| state.is_over = true);
            let _ = thread.join();
        }
    }
}

fn show(simulator: &Simulator, state: &Mutex<ViewerState>, nudges: &Receiver<()>, command: &str) {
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
        let screen = render(simulator, &state.content, command);
        drop(state);
        if screen != shown {
            is_open = write(&screen).is_ok();
            shown = screen;
        }
    }
    let _ = write(LEAVE);
}
