//! The simulated glass, live in a terminal. It has a thread of its own, since a terminal can stall.

use std::collections::VecDeque;
use std::io::{
    IsTerminal, Write, {self},
};
use std::path::PathBuf;
use std::sync::mpsc::{
    Receiver, SyncSender, {self},
};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::JoinHandle;

use super::logging::Log;
use crate::config::{Config, Rotation};
use crate::dbus::location::Choice;
use crate::program::terminal;
use crate::raster::{Bitmap, preview};
use crate::sim::{Pin, Simulator};

const ENTER: &str = "\x1b[?1049h\x1b[?25l";
const LEAVE: &str = "\x1b[?25h\x1b[?1049l";
/// Dark dots on a lit yellow-green glass, and on an unlit one.
const LIT: &str = "\x1b[38;5;233;48;5;149m";
const UNLIT: &str = "\x1b[38;5;233;48;5;101m";
const LOG_LINES: usize = 3;

struct State {
    rotation: Rotation,
    backlight_is_active_low: bool,
    log: VecDeque<String>,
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
pub struct Viewer(Option<(Remote, JoinHandle<()>, Log)>);

impl Viewer {
    pub fn start(simulator: Option<&Simulator>, config: &Config, bus: Choice, log: &Log) -> Self {
        let Some(simulator) = simulator.filter(|_| io::stdout().is_terminal()).cloned() else {
            return Self(None);
        };
        let (nudge, nudges) = mpsc::sync_channel(1);
        let state = Arc::new(Mutex::new(State {
            rotation: Rotation::None,
            backlight_is_active_low: false,
            log: VecDeque::new(),
            is_over: false,
        }));
        let remote = Remote {
            state: state.clone(),
            nudge,
        };
        let thread =
            std::thread::spawn(move || show(&simulator, &state, &nudges, &example_command(bus)));
        let listener = remote.clone();
        log.divert(Some(Box::new(move |text| {
            listener.update(|state| {
                state.log.extend(text.lines().map(Into::into));
                state.log.drain(..state.log.len().saturating_sub(LOG_LINES));
            });
        })));
        let viewer = Self(Some((remote, thread, log.clone())));
        viewer.follow(config);
        viewer
    }

    pub fn is_showing(&self) -> bool {
        self.0.is_some()
    }

    pub fn follow(&self, config: &Config) {
        if let Some((remote, ..)) = &self.0 {
            let has_line = config.pin(crate::config::Signal::Backlight).is_some();
            remote.update(|state| {
                (state.rotation, state.backlight_is_active_low) =
                    (config.rotation, has_line && config.backlight.active_low)
            });
        }
    }

    pub fn redraw(&self) {
        self.redrawer()();
    }

    pub fn redrawer(&self) -> impl Fn() + Send + 'static {
        let remote = self.0.as_ref().map(|(remote, ..)| remote.clone());
        move || remote.iter().for_each(|remote| remote.update(|_| {}))
    }
}

impl Drop for Viewer {
    fn drop(&mut self) {
        if let Some((remote, thread, log)) = self.0.take() {
            log.divert(None);
            remote.update(|state| state.is_over = true);
            let _ = thread.join();
        }
    }
}

fn show(simulator: &Simulator, state: &Mutex<State>, nudges: &Receiver<()>, command: &str) {
    let write = |text: &str| {
        io::stdout()
            .write_all(text.as_bytes())
            .and_then(|()| io::stdout().flush())
    };
    let mut shown = String::new();
    let mut is_open = write(ENTER).is_ok();
    while is_open && nudges.recv().is_ok() {
        let state = state.lock().unwrap_or_else(PoisonError::into_inner);
        if state.is_over {
            break;
        }
        let screen = render(simulator, &state, command);
        drop(state);
        if screen != shown {
            is_open = write(&screen).is_ok();
            shown = screen;
        }
    }
    let _ = write(LEAVE);
}

fn render(simulator: &Simulator, state: &State, command: &str) -> String {
    let (columns, rows) = terminal::size().unwrap_or((80, 24));
    let module = simulator.module();
    let glass = module.glass();
    let is_lit = module.is_high(Pin::Backlight) != state.backlight_is_active_low;
    drop(module);

    let clipped = |line: &str| line.chars().take(columns as usize - 1).collect::<String>();
    // The command may wrap, but must not be cut.
    let command_rows = command.chars().count() as i64 / columns + 1;
    let room = rows - 1 - command_rows;
    // A turned panel is shown upright if it fits, and else as it lies on the bench.
    let picture = preview::exact(&upright(&glass, state.rotation), columns, room)
        .unwrap_or_else(|| preview::fitted(&glass, columns, room));
    let colour = if std::env::var_os("NO_COLOR").is_some() {
        ""
    } else if is_lit {
        LIT
    } else {
        UNLIT
    };
    let log = state
        .log
        .iter()
        .rev()
        .take((room - picture.len() as i64).max(0) as usize)
        .rev()
        .map(|line| format!("\x1b[2m{}\x1b[0m", clipped(line)));
    let lines = picture.iter().map(|line| format!("{colour}{line}\x1b[0m"));
    let help = [
        clipped("This panel is simulated; Ctrl-C stops it. Draw from another terminal:"),
        command.into(),
    ];
    // Each line is wiped first: wiping after it would take the last column of a full one.
    format!(
        "\x1b[H\x1b[2K{}\x1b[J",
        lines
            .chain(help)
            .chain(log)
            .collect::<Vec<_>>()
            .join("\r\n\x1b[2K")
    )
}

fn upright(glass: &Bitmap, rotation: Rotation) -> Bitmap {
    let width = glass.width();
    let height = glass.height();
    match rotation {
        Rotation::None => glass.clone(),
        Rotation::Quarter => Bitmap::from_fn(height, width, |x, y| glass.get(width - 1 - y, x)),
        Rotation::Half => Bitmap::from_fn(width, height, |x, y| {
            glass.get(width - 1 - x, height - 1 - y)
        }),
        Rotation::ThreeQuarters => {
            Bitmap::from_fn(height, width, |x, y| glass.get(y, height - 1 - x))
        }
    }
}

fn example_command(bus: Choice) -> String {
    let bus = if bus == Choice::System {
        "system"
    } else {
        "session"
    };
    format!("{} --bus {bus} text 0 0 Hello", client())
}

/// How to start the `ks0108ctl` that belongs to this daemon.
fn client() -> String {
    let for_shell = |path: PathBuf| {
        let path = crate::wording::path(&path);
        if path
            .chars()
            .all(|character| character.is_alphanumeric() || "/._-+".contains(character))
        {
            path
        } else {
            format!("'{}'", path.replace('\'', r"'\''"))
        }
    };
    let sibling = std::env::current_exe()
        .ok()
        .map(|own| own.with_file_name("ks0108ctl"))
        .filter(|sibling| sibling.exists());
    let on_path = std::env::var_os("PATH").and_then(|path| {
        std::env::split_paths(&path).find_map(|folder| folder.join("ks0108ctl").canonicalize().ok())
    });
    match (sibling, std::env::var_os("CARGO_MANIFEST_DIR")) {
        (Some(sibling), _) if Some(&sibling) != on_path.as_ref() => for_shell(sibling),
        // `cargo run` builds only the daemon.
        (None, Some(source)) => format!(
            "cd {}; cargo run -r --bin ks0108ctl --",
            for_shell(source.into())
        ),
        _ => "ks0108ctl".into(),
    }
}
