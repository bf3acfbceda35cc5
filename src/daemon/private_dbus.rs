//! A `dbus-daemon` for `--simulate` where there is no session bus, as over SSH or in a container.

use std::fs::{self, DirBuilder, File};
use std::io::{self, BufRead, BufReader};
use std::os::unix::fs::DirBuilderExt;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use crate::dbus::location;
use crate::program::{Exit, ProgramError};
use crate::wording;

/// The broker must end with us even after `kill -9`. Then the shell's input closes, and it stops
/// the broker.
const BABYSITTER: &str = "dbus-daemon --nofork --print-address --config-file=\"$1\" & exec >&-; \
                          read -r _; kill $!; wait";

pub struct PrivateDbus {
    pub folder: PathBuf,
    babysitter: Child,
    _lock: File,
}

impl PrivateDbus {
    pub fn start() -> Result<Self, ProgramError> {
        let folder = location::private_folders()
            .into_iter()
            .next()
            .unwrap_or_default();
        let shown = wording::path(&folder);
        let cannot = |error: io::Error| {
            Exit::Unavailable.because(format!(
                "There is no session bus, and a private one in {shown} did not start: \
                 {error}.\nInstall dbus-daemon (sudo apt install dbus), or set XDG_RUNTIME_DIR to \
                 a short path of your own."
            ))
        };
        DirBuilder::new()
            .recursive(true)
            .mode(0o700)
            .create(&folder)
            .map_err(cannot)?;
        if !location::is_private(&folder) {
            return Err(Exit::NotPermitted.because(format!(
                "{shown} is not yours alone, so no private bus can go there.\nRemove it, or set \
                 XDG_RUNTIME_DIR."
            )));
        }
        let lock = File::open(&folder).map_err(cannot)?;
        if lock.try_lock().is_err() {
            return Err(Exit::Unavailable.because(
                "Another ks0108d is running on your private bus.\nStop it first, or draw on it \
                 with ks0108ctl.",
            ));
        }
        let mut dbus = Self {
            babysitter: spawn(&folder).map_err(cannot)?,
            folder,
            _lock: lock,
        };
        dbus.wait_until_listening().map_err(cannot)?;
        Ok(dbus)
    }

    /// The broker prints its address once it listens.
    fn wait_until_listening(&mut self) -> io::Result<()> {
        if let Some(stdout) = self.babysitter.stdout.take()
            && let Some(Ok(_address)) = BufReader::new(stdout).lines().next()
        {
            return Ok(());
        }
        Err(io::Error::other("dbus-daemon is missing, or gave up"))
    }
}

fn spawn(folder: &Path) -> io::Result<Child> {
    // With no rule about users, the broker lets only its own user connect.
    let config = format!(
        "<busconfig><type>session</type><listen>{}</listen><auth>EXTERNAL</auth><policy \
         context=\"default\"><allow own=\"*\"/><allow send_destination=\"*\"/><allow \
         receive_sender=\"*\"/></policy></busconfig>",
        location::address_in(folder)
    );
    fs::write(folder.join("bus.conf"), config)?;
    let mut command = Command::new("sh");
    command
        .args(["-c", BABYSITTER, "sh"])
        .arg(folder.join("bus.conf"))
        // Or it would tell systemd that we are ready.
        .env_remove("NOTIFY_SOCKET");
    // A group of its own, so that Ctrl-C reaches only us.
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .process_group(0)
        .spawn()
}

impl Drop for PrivateDbus {
    fn drop(&mut self) {
        // Waiting closes its input first.
        let _ = self.babysitter.wait();
        let _ = fs::remove_file(self.folder.join("bus.conf"));
        let _ = fs::remove_dir(&self.folder);
    }
}
