//! The built daemon with a simulated panel, on a `dbus-daemon` of its own.

use std::collections::BTreeMap;

use ks0108d::raster::Bitmap;
use rustix::process::Signal;

use super::peer::Peer;
use super::process::{Process, Ran, wait_for};
use super::sandbox::Sandbox;

/// No refresh, so that only what a test does is sent.
pub const QUIET: &str = "[timing]\nrefresh = \"off\"\nmax_fps = 1000\n";

/// Calls on it go to its first [`Peer`]. Dropping it ends both processes.
pub struct Rig {
    peer: Peer,
    pub daemon: Process,
    pub dbus: Process,
    pub sandbox: Sandbox,
}

impl std::ops::Deref for Rig {
    type Target = Peer;

    fn deref(&self) -> &Peer {
        &self.peer
    }
}

impl Rig {
    pub fn new() -> Self {
        Self::with(&super::map("", "", QUIET), &[])
    }

    pub fn with(map: &str, arguments: &[&str]) -> Self {
        Self::in_sandbox(Sandbox::new(), map, arguments)
    }

    /// The map is the file `map.toml`, and the state is kept in the folder `run`.
    pub fn in_sandbox(sandbox: Sandbox, map: &str, arguments: &[&str]) -> Self {
        sandbox.write("map.toml", map);
        std::fs::create_dir_all(sandbox.path("run")).unwrap();
        let dbus = sandbox.start_dbus("");
        Self {
            daemon: Self::start(&sandbox, arguments),
            peer: Peer::new(&sandbox.address()),
            dbus,
            sandbox,
        }
    }

    fn start(sandbox: &Sandbox, arguments: &[&str]) -> Process {
        let arguments = [&["--config", "map.toml"], arguments].concat();
        let state = sandbox.path("run");
        sandbox.start_daemon(
            &arguments,
            &[("RUNTIME_DIRECTORY", state.to_str().unwrap())],
        )
    }

    /// After the daemon has ended. The broker is started anew too, so that the name is surely free.
    pub fn restart(&mut self) {
        self.dbus.signal(Signal::KILL);
        self.dbus.exit_code();
        self.dbus = self.sandbox.start_dbus("");
        self.daemon = Self::start(&self.sandbox, &[]);
        self.peer = self.another_peer();
    }

    /// Ends the daemon with `signal` and starts another on the same D-Bus, where all others stay.
    pub fn restart_daemon(&mut self, signal: Signal) {
        self.stop_daemon(signal);
        self.start_daemon();
    }

    /// Returns once the broker knows that the daemon has gone.
    pub fn stop_daemon(&mut self, signal: Signal) {
        self.daemon.signal(signal);
        self.daemon.exit_code();
        wait_for("the name to be free", || {
            self.sync()
                .is_err_and(|error| error.contains("ServiceUnknown"))
        });
    }

    /// After [`Rig::stop_daemon`].
    pub fn start_daemon(&mut self) {
        self.daemon = Self::start(&self.sandbox, &[]);
    }

    pub fn another_peer(&self) -> Peer {
        Peer::new(&self.sandbox.address())
    }

    pub fn sh(&self, script: &str) -> Ran {
        self.sandbox.sh(script)
    }

    pub fn log(&self) -> String {
        self.sandbox.read("log")
    }

    /// Syncs first. Also asserts that no rule of the datasheets was ever broken.
    #[track_caller]
    pub fn assert_glass(&self, expected: &Bitmap) {
        assert_eq!(self.synced_glass(), *expected);
        assert_eq!(
            self.simulator::<BTreeMap<String, u64>>("BrokenRules", &()),
            BTreeMap::new()
        );
    }
}
