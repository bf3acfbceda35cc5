//! Finding a D-Bus: the system's, the session's, or the one that `--simulate` starts.

use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::time::Duration;

use tokio::net::UnixStream;
use zbus::address::transport::UnixSocket;
use zbus::address::{Address, Transport};
use zbus::connection::Builder;

use super::socket::TolerantSocket;

/// What D-Bus's own tools allow for a reply.
pub const REPLY_TIMEOUT: Duration = Duration::from_secs(25);

/// The values of `--bus`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum BusChoice {
    /// The machine's bus, where the service runs
    System,
    /// Your login's bus, or else the private one of `ks0108d --simulate`
    Session,
}

/// A D-Bus to connect to. It displays as messages name it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Location {
    /// The machine's, or the one in `$DBUS_SYSTEM_BUS_ADDRESS`.
    System,
    /// The login's, which there may not be.
    Session,
    /// In this folder.
    Private(PathBuf),
}

impl Location {
    /// A connection to be made, whose calls give up after [`REPLY_TIMEOUT`].
    pub async fn builder(&self) -> zbus::Result<Builder<'static>> {
        Ok(self.patient_builder().await?.method_timeout(REPLY_TIMEOUT))
    }

    /// A connection to be made, whose calls wait for as long as it lasts.
    pub async fn patient_builder(&self) -> zbus::Result<Builder<'static>> {
        let address = match self {
            Self::System => Address::system()?,
            Self::Session => Address::session()?,
            Self::Private(folder) => address_in(folder).parse()?,
        };
        // Other transports are left to `zbus`, and so is saying why there is no connection.
        Ok(match connect_to_file(&address).await {
            Some(socket) => Builder::socket(socket),
            None => Builder::address(address),
        })
    }
}

async fn connect_to_file(address: &Address) -> Option<TolerantSocket> {
    let Transport::Unix(unix) = address.transport() else {
        return None;
    };
    let UnixSocket::File(path) = unix.path() else {
        return None;
    };
    let stream = UnixStream::connect(path).await;
    stream.and_then(TolerantSocket::new).ok()
}

impl std::fmt::Display for Location {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::System => f.write_str("the system bus"),
            Self::Session => f.write_str("the session bus"),
            Self::Private(folder) => write!(f, "a private bus, {}", address_in(folder)),
        }
    }
}

/// Where the private D-Bus of `folder` listens.
pub fn socket_in(folder: &Path) -> PathBuf {
    folder.join("bus")
}

/// The D-Bus address of [`socket_in`], escaped so that any path will do.
pub fn address_in(folder: &Path) -> String {
    let escape = |&byte: &u8| {
        if byte.is_ascii_alphanumeric() || b"-_/.".contains(&byte) {
            char::from(byte).to_string()
        } else {
            format!("%{byte:02x}")
        }
    };
    let socket = socket_in(folder);
    let bytes = socket.as_os_str().as_encoded_bytes();
    let path: String = bytes.iter().map(escape).collect();
    format!("unix:path={path}")
}

/// Where this user's private D-Bus may be, the best place first.
pub fn private_folders() -> Vec<PathBuf> {
    let runtime = std::env::var_os("XDG_RUNTIME_DIR")
        .map(PathBuf::from)
        .filter(|folder| is_mine(folder, 0o022));
    let name = format!("ks0108d-{}", rustix::process::geteuid().as_raw());
    runtime
        .into_iter()
        .chain([std::env::temp_dir()])
        .map(|parent| parent.join(&name))
        .collect()
}

/// Whether only this user can reach into `folder`. Anyone can make a folder of that name in `/tmp`.
pub fn is_private(folder: &Path) -> bool {
    is_mine(folder, 0o077)
}

fn is_mine(folder: &Path, forbidden_mode: u32) -> bool {
    folder.symlink_metadata().is_ok_and(|found| {
        found.is_dir()
            && found.uid() == rustix::process::geteuid().as_raw()
            && found.mode() & forbidden_mode == 0
    })
}
