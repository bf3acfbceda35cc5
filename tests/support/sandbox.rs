//! A folder to run the built programs in, with a D-Bus of its own.

use std::ffi::OsStr;
use std::io::{BufRead, BufReader};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::process::{Process, Ran, run, wait_for};

pub const DAEMON: &str = program(option_env!("CARGO_BIN_EXE_ks0108d"));
pub const CTL: &str = program(option_env!("CARGO_BIN_EXE_ks0108ctl"));
pub const PROJECT: &str = env!("CARGO_MANIFEST_DIR");

/// The unit tests need only the folder, and Cargo builds no programs for them.
const fn program(path: Option<&'static str>) -> &'static str {
    match path {
        Some(path) => path,
        None => "/not/built",
    }
}

/// A scratch folder, and commands that can reach no D-Bus outside it.
pub struct Sandbox(tempfile::TempDir);

impl Sandbox {
    pub fn new() -> Self {
        let sandbox = Self(tempfile::tempdir().unwrap());
        std::fs::set_permissions(sandbox.path(""), PermissionsExt::from_mode(0o755)).unwrap();
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Makes the file and its folders, and gives its whole path.
    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> String {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
        self.path(name).to_str().unwrap().into()
    }

    /// Empty if there is no such file yet.
    pub fn read(&self, name: &str) -> String {
        String::from_utf8_lossy(&std::fs::read(self.path(name)).unwrap_or_default()).into()
    }

    /// Of the sandbox's D-Bus, whether or not it has been started.
    pub fn address(&self) -> String {
        format!("unix:path={}", self.path("bus").display())
    }

    /// Runs in the folder, with the built programs first on `PATH` and no other inheritance.
    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let programs = Path::new(CTL).parent().unwrap();
        let path = format!("{}:{}", programs.display(), std::env::var("PATH").unwrap());
        let no_system_bus = format!("unix:path={}", self.path("no-system-bus").display());
        let mut command = Command::new(program);
        command
            .current_dir(self.path(""))
            .env_clear()
            .env("PATH", path)
            .env("LANG", "C.UTF-8")
            .env("PYTHONDONTWRITEBYTECODE", "1")
            .env("TMPDIR", self.path(""))
            .env("DBUS_SESSION_BUS_ADDRESS", self.address())
            .env("DBUS_SYSTEM_BUS_ADDRESS", no_system_bus);
        command
    }

    /// Through the shell, so that a test reads like what a user types.
    pub fn sh(&self, script: &str) -> Ran {
        self.sh_with(script, b"")
    }

    pub fn sh_with(&self, script: &str, input: &[u8]) -> Ran {
        run(self.command("sh").args(["-ec", script]), input)
    }

    /// Its standard input stays open, and its output is thrown away.
    pub fn background(&self, script: &str) -> Process {
        Process::spawn(
            self.command("sh")
                .args(["-ec", script])
                .stdin(Stdio::piped())
                .stdout(Stdio::null()),
        )
    }

    /// Needs root. The programs are copied, since the build folder may be closed to others.
    pub fn sh_as(&self, user: u32, script: &str) -> Ran {
        if !self.path("bin").exists() {
            self.sh(&format!("mkdir -m 755 bin; install '{CTL}' '{DAEMON}' bin"))
                .ok();
        }
        let path = format!("{}:/usr/bin:/bin", self.path("bin").display());
        let mut command = self.command("sh");
        command.args(["-ec", script]).env("PATH", path);
        run(command.uid(user).gid(user), b"")
    }

    /// `policy` is added to one that allows everything to everyone.
    pub fn start_dbus(&self, policy: &str) -> Process {
        let rules = concat!(
            r#"<allow user="*"/><allow own="*"/>"#,
            r#"<allow send_destination="*"/><allow receive_sender="*"/>"#
        );
        let limit = r#"<limit name="max_replies_per_connection">50000</limit>"#;
        let config = format!(
            "<busconfig><listen>{}</listen><policy \
             context=\"default\">{rules}</policy>{limit}{policy}</busconfig>",
            self.address()
        );
        let mut command = self.command("dbus-daemon");
        command
            .args([
                "--nofork",
                "--print-address",
                "--config-file",
                &self.write("bus.conf", config),
            ])
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        let mut broker = Process::spawn(&mut command);
        // It prints its address once it listens.
        let mut lines = BufReader::new(broker.0.stdout.take().unwrap()).lines();
        lines.next().expect("dbus-daemon did not start").unwrap();
        broker
    }

    /// Returns once it serves. Its log goes to the file `log`.
    pub fn start_daemon(&self, arguments: &[&str], environment: &[(&str, &str)]) -> Process {
        let mut command = self.command(DAEMON);
        command
            .arg("--simulate")
            .args(arguments)
            .envs(environment.iter().copied());
        command
            .stdout(std::fs::File::create(self.path("out")).unwrap())
            .stderr(std::fs::File::create(self.path("log")).unwrap());
        let mut daemon = Process::spawn(&mut command);
        wait_for("the daemon to start", || {
            assert!(
                daemon.0.try_wait().unwrap().is_none(),
                "the daemon ended: {}",
                self.read("log")
            );
            self.read("log").contains("Driving a simulated")
        });
        daemon
    }
}
