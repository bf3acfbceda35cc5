//! Finding a host by its name, and connecting to it.

use std::io;
use std::net::{IpAddr, SocketAddr, ToSocketAddrs};
use std::process::Stdio;
use std::time::Duration;

use tokio::net::TcpStream;
use tokio::process::Command;
use tokio::time::timeout;

use super::background::on_own_thread;
use crate::wording::{escaped, quoted};

/// For the name, and then for each of its addresses.
const PATIENCE: Duration = Duration::from_secs(10);

/// Why a host cannot be talked to. It reads as a clause, without a capital or a full stop.
#[derive(Debug, thiserror::Error)]
pub enum NoConnection {
    /// The name is wrong, or no name server answers.
    #[error("no host called {} can be found", quoted(.0))]
    UnknownHost(String),
    /// This address, and what the kernel said of it.
    #[error("{} cannot be reached: {}", escaped(.0), .1)]
    Unreachable(String, io::Error),
}

/// Connects to the first of a host's addresses that answers.
pub async fn connect(host: &str, port: u16) -> Result<TcpStream, NoConnection> {
    let mut failure = NoConnection::UnknownHost(host.into());
    for address in resolve(host, port).await? {
        let attempt = timeout(PATIENCE, TcpStream::connect(address)).await;
        let attempt = attempt.unwrap_or_else(|elapsed| Err(elapsed.into()));
        match attempt.and_then(|stream| stream.set_nodelay(true).map(|()| stream)) {
            Ok(stream) => return Ok(stream),
            Err(error) => failure = NoConnection::Unreachable(format!("{host}:{port}"), error),
        }
    }
    Err(failure)
}

/// A host's addresses, at least one, in the system's order of preference.
async fn resolve(host: &str, port: u16) -> Result<Vec<SocketAddr>, NoConnection> {
    let found = match host.trim_matches(['[', ']']).parse() {
        Ok(address) => vec![address],
        Err(_) => timeout(PATIENCE, look_up(host)).await.unwrap_or_default(),
    };
    if found.is_empty() {
        return Err(NoConnection::UnknownHost(host.into()));
    }
    Ok(found
        .into_iter()
        .map(|address| SocketAddr::new(address, port))
        .collect())
}

/// A static build cannot load the C library's modules, which are what knows `.local` names.
/// `getent` can.
async fn look_up(host: &str) -> Vec<IpAddr> {
    let mut getent = Command::new("getent");
    getent
        .args(["ahosts", "--", host])
        .stdin(Stdio::null())
        .kill_on_drop(true);
    let mut addresses: Vec<IpAddr> = match getent.output().await {
        Ok(output) => {
            let table = String::from_utf8_lossy(&output.stdout);
            let address = |line: &str| line.split_whitespace().next()?.parse().ok();
            table.lines().filter_map(address).collect()
        }
        Err(_) => {
            let name = (host.to_owned(), 0);
            let found = on_own_thread(move || name.to_socket_addrs().unwrap_or_default()).await;
            found
                .unwrap_or_default()
                .map(|socket| socket.ip())
                .collect()
        }
    };
    addresses.dedup();
    addresses
}
