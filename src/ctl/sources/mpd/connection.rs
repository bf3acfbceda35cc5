//! MPD's protocol: a line of command, and lines of answer up to `OK` or `ACK`.

use std::os::linux::net::SocketAddrExt;
use std::os::unix::net::SocketAddr;
use std::time::Duration;

use tokio::io::{AsyncBufReadExt, AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt, BufReader};
use tokio::net::UnixStream;
use tokio::time::timeout;

use crate::ctl::input;
use crate::ctl::sources::{MAX_OUTPUT, SourceFailure};
use crate::system::{NoConnection, connect};

const USUAL_PORT: u16 = 6600;
const PATIENCE: Duration = Duration::from_secs(10);
const WRONG_PASSWORD: &str = "ACK [3@";
const NOT_PERMITTED: &str = "ACK [4@";

trait Socket: AsyncRead + AsyncWrite + Send + Unpin {}

impl<T: AsyncRead + AsyncWrite + Send + Unpin> Socket for T {}

pub struct MpdConnection(BufReader<Box<dyn Socket>>);

impl MpdConnection {
    /// `address` is a host with or without a port, a socket's path, or `@` and an abstract name.
    pub async fn open(address: &str) -> Result<Self, SourceFailure> {
        let stream: Box<dyn Socket> = if address.starts_with(['/', '@']) {
            let unreachable = |error| NoConnection::Unreachable(address.into(), error);
            Box::new(connect_locally(address).await.map_err(unreachable)?)
        } else {
            let (host, port) = host_and_port(address);
            Box::new(connect(host, port).await?)
        };
        let mut connection = Self(BufReader::new(stream));
        let greeting = patiently(connection.line(MAX_OUTPUT)).await?;
        if !greeting.starts_with("OK MPD ") {
            return Err(SourceFailure::NotMpd(greeting));
        }
        Ok(connection)
    }

    pub async fn give_password(&mut self, password: &str) -> Result<(), SourceFailure> {
        let escaped = password.replace('\\', "\\\\").replace('"', "\\\"");
        self.ask(&format!("password \"{escaped}\"")).await.map(drop)
    }

    pub async fn ask(&mut self, command: &str) -> Result<String, SourceFailure> {
        self.send(command).await?;
        self.answer().await
    }

    pub async fn send(&mut self, command: &str) -> Result<(), SourceFailure> {
        let line = format!("{command}\n");
        patiently(async { Ok(self.0.write_all(line.as_bytes()).await?) }).await
    }

    /// Waits until an answer begins, or the connection ends. It takes nothing.
    pub async fn has_spoken(&mut self) {
        let _ = self.0.fill_buf().await;
    }

    /// The lines before `OK`.
    pub async fn answer(&mut self) -> Result<String, SourceFailure> {
        patiently(async {
            let mut answer = String::new();
            loop {
                match self.line(MAX_OUTPUT.saturating_sub(answer.len())).await? {
                    line if line == "OK" => return Ok(answer),
                    line if line.starts_with(WRONG_PASSWORD) => {
                        return Err(SourceFailure::MpdWrongPassword);
                    }
                    line if line.starts_with(NOT_PERMITTED) => {
                        return Err(SourceFailure::MpdWantsPassword);
                    }
                    line if line.starts_with("ACK ") => {
                        return Err(SourceFailure::MpdRefused(line));
                    }
                    line => answer.extend([&line, "\n"]),
                }
            }
        })
        .await
    }

    async fn line(&mut self, room: usize) -> Result<String, SourceFailure> {
        let mut bytes = Vec::new();
        (&mut self.0)
            .take(room as u64)
            .read_until(b'\n', &mut bytes)
            .await?;
        match bytes.strip_suffix(b"\n") {
            Some(line) => Ok(input::decode(line)),
            None if bytes.len() < room => Err(SourceFailure::MpdClosed),
            None => Err(SourceFailure::TooLong {
                what: "MPD's answer",
                limit: MAX_OUTPUT,
            }),
        }
    }
}

async fn patiently<T>(
    step: impl Future<Output = Result<T, SourceFailure>>,
) -> Result<T, SourceFailure> {
    timeout(PATIENCE, step)
        .await
        .unwrap_or(Err(SourceFailure::NoAnswer(PATIENCE)))
}

async fn connect_locally(address: &str) -> std::io::Result<UnixStream> {
    let address = match address.strip_prefix('@') {
        Some(name) => SocketAddr::from_abstract_name(name)?,
        None => SocketAddr::from_pathname(address)?,
    };
    UnixStream::connect_addr(&address.into()).await
}

/// An IPv6 address has colons of its own, so it needs brackets before a port.
fn host_and_port(address: &str) -> (&str, u16) {
    let split = address
        .rsplit_once(':')
        .filter(|(host, _)| host.ends_with(']') || !host.contains(':'));
    let parsed = split.and_then(|(host, port)| Some((host, port.parse().ok()?)));
    parsed.unwrap_or((address, USUAL_PORT))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_port_may_be_left_out() {
        assert_eq!(host_and_port("music.local"), ("music.local", 6600));
        assert_eq!(host_and_port("localhost:6601"), ("localhost", 6601));
        assert_eq!(host_and_port("::1"), ("::1", 6600));
        assert_eq!(host_and_port("[::1]:6601"), ("[::1]", 6601));
    }
}
