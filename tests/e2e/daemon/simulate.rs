//! `--simulate` as a newcomer meets it: no config, perhaps no bus, and a terminal.

use std::os::unix::fs::MetadataExt;
use std::os::unix::net::UnixDatagram;
use std::time::Duration;

use ks0108d::raster::Bitmap;
use rustix::process::Signal;

use crate::support::peer::Peer;
use crate::support::process::wait_for;
use crate::support::sandbox::Sandbox;
use crate::support::{dots_on, map};
use crate::{NOBODY, reading};

fn private_folder(sandbox: &Sandbox) -> std::path::PathBuf {
    sandbox.path(&format!("ks0108d-{}", rustix::process::geteuid().as_raw()))
}

fn private_address(sandbox: &Sandbox) -> String {
    format!("unix:path={}/bus", private_folder(sandbox).display())
}

#[test]
fn without_a_session_bus_it_starts_one_that_ks0108ctl_finds_and_that_ends_with_it() {
    for signal in [Signal::KILL, Signal::TERM] {
        let sandbox = Sandbox::new();
        let mut daemon = sandbox.start_daemon(&[], &[]);
        sandbox.sh("ks0108ctl text 0 0 Hi").ok();
        assert_eq!(Peer::new(&private_address(&sandbox)).glass(), reading("Hi"));
        assert_eq!(
            private_folder(&sandbox).metadata().unwrap().mode() & 0o777,
            0o700
        );
        assert_eq!(sandbox.read("out"), "", "off a terminal it only logs");
        sandbox
            .sh("ks0108d --simulate")
            .fails(69, &["Another ks0108d"]);
        daemon.signal(signal);
        daemon.exit_code();
        wait_for("the bus to end", || {
            !private_folder(&sandbox).join("bus").exists()
        });
        sandbox.start_daemon(&[], &[]);
    }
}

#[test]
fn a_folder_that_others_can_reach_is_not_used() {
    let sandbox = Sandbox::new();
    sandbox
        .sh(&format!(
            "mkdir -m 777 {}; ks0108d --simulate",
            private_folder(&sandbox).display()
        ))
        .fails(77, &["not yours alone"]);
}

#[test]
#[ignore = "needs root"]
fn another_user_cannot_reach_the_private_bus_even_through_an_open_folder() {
    let sandbox = Sandbox::new();
    let _daemon = sandbox.start_daemon(&[], &[]);
    let status = format!(
        "DBUS_SESSION_BUS_ADDRESS={} ks0108ctl status",
        private_address(&sandbox)
    );
    sandbox
        .sh(&format!(
            "chmod 755 {}; {status}",
            private_folder(&sandbox).display()
        ))
        .ok();
    sandbox.sh_as(NOBODY, &status).fails(69, &["not running"]);
}

#[test]
fn the_private_bus_does_not_speak_to_systemd_for_the_daemon() {
    let sandbox = Sandbox::new();
    let socket = UnixDatagram::bind(sandbox.path("notify")).unwrap();
    socket
        .set_read_timeout(Some(Duration::from_secs(60)))
        .unwrap();
    let _daemon = sandbox.background("NOTIFY_SOCKET=$PWD/notify exec ks0108d --simulate 2>log");
    let mut heard = String::new();
    while !heard.contains("STATUS=Driving") {
        let mut message = [0; 512];
        let length = socket.recv(&mut message).unwrap();
        heard += &String::from_utf8_lossy(&message[..length]);
    }
    sandbox.sh("ks0108ctl status").ok();
    socket.set_nonblocking(true).unwrap();
    let mut message = [0; 512];
    while let Ok(length) = socket.recv(&mut message) {
        heard += &String::from_utf8_lossy(&message[..length]);
    }
    assert_eq!(heard.matches("READY=1").count(), 1, "{heard}");
}

struct Terminal(Sandbox);

impl Terminal {
    fn new(columns: u32, rows: u32, arguments: &str) -> Self {
        let terminal = Self(Sandbox::new());
        terminal
            .0
            .write("turned.toml", map("rotation = 90", "", ""));
        terminal.tmux(&format!(
            "new-session -d -x {columns} -y {rows} 'trap : INT; ks0108d --simulate {arguments}; \
             echo ended $?; cat'"
        ));
        wait_for("the view", || terminal.screen().contains("text 0 0 Hello"));
        wait_for("the daemon", || terminal.0.sh("ks0108ctl status").code == 0);
        terminal
    }

    fn tmux(&self, arguments: &str) -> String {
        self.0
            .sh(&format!("tmux -u -f /dev/null -S tmux {arguments}"))
            .ok()
    }

    fn screen(&self) -> String {
        self.tmux("capture-pane -p -J")
    }

    /// The dots inside the frame, if all of the frame is on the screen.
    fn picture(&self) -> Option<Bitmap> {
        let screen = self.screen();
        let rows: Vec<Vec<char>> = screen
            .lines()
            .filter_map(|line| {
                Some(
                    line.trim_end()
                        .strip_prefix('│')?
                        .strip_suffix('│')?
                        .chars()
                        .collect(),
                )
            })
            .collect();
        let (across, down) = if rows.first()?.len() < 128 && rows.len() < 64 {
            (2, 4)
        } else {
            (1, 2)
        };
        let dot = |x: usize, y: usize| match rows[y / down].get(x / across) {
            Some(&cell @ '\u{2800}'..='\u{28ff}') => {
                cell as u32 & [[1, 2, 4, 64], [8, 16, 32, 128]][x % 2][y % 4] != 0
            }
            Some(&cell) => cell == '█' || cell == ['▀', '▄'][y % 2],
            None => false,
        };
        (screen.starts_with('┌') && screen.contains('┘')).then(|| {
            Bitmap::from_fn(
                (rows[0].len() * across) as i64,
                (rows.len() * down) as i64,
                |x, y| dot(x as usize, y as usize),
            )
        })
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.0.sh("tmux -S tmux kill-server");
    }
}

#[test]
fn the_terminal_shows_the_glass_and_a_command_that_draws_on_it() {
    let terminal = Terminal::new(80, 24, "");
    wait_for("the splash", || {
        terminal
            .picture()
            .is_some_and(|picture| dots_on(&picture) > 1000)
    });
    terminal
        .0
        .sh(terminal
            .screen()
            .lines()
            .find(|line| line.contains("text 0 0 Hello"))
            .unwrap())
        .ok();
    wait_for("the text", || terminal.picture() == Some(reading("Hello")));

    terminal.tmux("resize-window -x 140 -y 40");
    wait_for("larger dots", || {
        terminal.screen().contains('█') && terminal.picture() == Some(reading("Hello"))
    });
    terminal.tmux("send-keys C-c");
    wait_for("the end", || terminal.screen().contains("ended 0"));
}

#[test]
fn wide_and_turned_panels_fit_80x24_too() {
    for arguments in [
        format!(
            "--config {}/config/192x64.toml",
            crate::support::sandbox::PROJECT
        ),
        "--config turned.toml".into(),
    ] {
        let terminal = Terminal::new(80, 24, &arguments);
        wait_for("the whole frame", || terminal.picture().is_some());
        wait_for("the log", || terminal.screen().contains("simulated"));
    }
}

#[test]
fn a_terminal_that_is_too_small_for_every_dot_is_told_which_size_would_do() {
    let project = crate::support::sandbox::PROJECT;
    let terminal = Terminal::new(80, 24, &format!("--config {project}/config/128x128.toml"));
    let advice = || {
        let screen = terminal.screen();
        let (_, rows) = screen.split_once("enlarge the terminal to 80x")?;
        rows.split_once('.')?.0.parse::<u32>().ok()
    };
    // A second look could fall into a redraw.
    let mut rows = None;
    wait_for("the advice", || {
        rows = advice();
        rows.is_some()
    });
    terminal.tmux(&format!("resize-window -x 80 -y {}", rows.unwrap()));
    wait_for("every dot", || {
        let picture = terminal.picture();
        picture.is_some_and(|picture| (picture.width(), picture.height()) == (128, 128))
    });
}

#[test]
fn closing_the_terminal_stops_it() {
    let terminal = Terminal::new(80, 24, "");
    terminal.tmux("kill-server");
    wait_for("the daemon to clean up", || {
        !private_folder(&terminal.0).exists()
    });
}

#[test]
fn the_terminals_keys_are_the_buttons() {
    let terminal = Terminal::new(140, 40, "");
    let mut menu = terminal
        .0
        .background("exec ks0108ctl menu a b c d >choice 2>&1");
    let is_chosen = |row: i64| {
        // A whole bar, since the panel powers up with random dots.
        let has_bar = |picture: Bitmap| (20..120).all(|x| picture.get(x, 10 * row + 5));
        terminal.picture().is_some_and(has_bar)
    };
    wait_for("the menu", || is_chosen(0));
    for (keys, row) in [
        ("Down Down", 2),
        ("Up", 1),
        ("Right", 3),
        ("Left", 0),
        ("Down", 1),
    ] {
        terminal.tmux(&format!("send-keys {keys}"));
        wait_for(keys, || is_chosen(row));
    }
    terminal.tmux("send-keys Enter");
    assert_eq!(menu.exit_code(), Some(0));
    assert!(terminal.0.read("choice").ends_with("\nb\n"));

    let mut menu = terminal.0.background("exec ks0108ctl menu a b 2>&1");
    wait_for("the second menu", || is_chosen(0));
    terminal.tmux("send-keys BSpace");
    assert_eq!(menu.exit_code(), Some(1));
    terminal.tmux("send-keys C-c");
    wait_for("the end", || terminal.screen().contains("ended 0"));
    terminal.tmux("send-keys echoed");
    wait_for("the terminal to echo again", || {
        terminal.screen().contains("echoed")
    });
}
