//! A socket to D-Bus that survives a header field that `zbus` does not know.
//!
//! The specification says to ignore such fields. dbus-broker passes them on from any user, and
//! `zbus` answers by dropping the connection.

use std::future::poll_fn;
use std::io::{self, Write};
use std::net::Shutdown;
use std::os::fd::{BorrowedFd, OwnedFd};
use std::os::unix::net::UnixStream;
use std::pin::Pin;

use tokio::io::{AsyncRead, ReadBuf};
use tokio::net::unix::pipe::{Receiver, Sender};
use zbus::Message;
use zbus::connection::socket::{ReadHalf, Socket, Split, WriteHalf};
use zbus::export::async_trait::async_trait;

use super::header;

/// It passes no file descriptors, so the broker refuses calls that carry them.
pub struct TolerantSocket(Receiver, UnixStream);

impl TolerantSocket {
    /// tokio watches a socket for room to write at all times, and so wakes up whenever the broker
    /// has read something. It watches the reading end of a pipe only for input.
    pub fn new(stream: tokio::net::UnixStream) -> io::Result<Self> {
        let stream = stream.into_std()?;
        let reader = Receiver::from_owned_fd_unchecked(stream.try_clone()?.into())?;
        Ok(Self(reader, stream))
    }
}

impl Socket for TolerantSocket {
    type ReadHalf = TolerantReader;
    type WriteHalf = Writer;

    fn split(self) -> Split<TolerantReader, Writer> {
        Split::new(TolerantReader(StrictReader(self.0)), Writer(self.1))
    }
}

/// Reads messages in `zbus`'s own way.
#[derive(Debug)]
struct StrictReader(Receiver);

#[async_trait]
impl ReadHalf for StrictReader {
    async fn recvmsg(&mut self, buffer: &mut [u8]) -> io::Result<(usize, Vec<OwnedFd>)> {
        let mut buffer = ReadBuf::new(buffer);
        poll_fn(|context| Pin::new(&mut self.0).poll_read(context, &mut buffer)).await?;
        Ok((buffer.filled().len(), Vec::new()))
    }
}

#[derive(Debug)]
pub struct TolerantReader(StrictReader);

#[async_trait]
impl ReadHalf for TolerantReader {
    async fn receive_message(
        &mut self,
        sequence: u64,
        bytes: &mut Vec<u8>,
        descriptors: &mut Vec<OwnedFd>,
    ) -> zbus::Result<Message> {
        loop {
            match self.0.receive_message(sequence, bytes, descriptors).await {
                Err(zbus::Error::InvalidField) => {}
                outcome => return outcome,
            }
            // The message is still in `bytes`. It is mended there, or else dropped.
            let length = header::message_length(bytes).ok_or(zbus::Error::InvalidField)?;
            let mended = header::without_unknown_fields(&bytes[..length]);
            bytes.splice(..length, mended.unwrap_or_default());
        }
    }

    async fn recvmsg(&mut self, buffer: &mut [u8]) -> io::Result<(usize, Vec<OwnedFd>)> {
        self.0.recvmsg(buffer).await
    }
}

#[derive(Debug)]
pub struct Writer(UnixStream);

#[async_trait]
impl WriteHalf for Writer {
    async fn sendmsg(&mut self, buffer: &[u8], _: &[BorrowedFd<'_>]) -> io::Result<usize> {
        loop {
            match self.0.write(buffer) {
                Err(error) if error.kind() == io::ErrorKind::WouldBlock => {}
                outcome => return outcome,
            }
            let watch = Sender::from_owned_fd_unchecked(self.0.try_clone()?.into())?;
            watch.writable().await?;
        }
    }

    async fn close(&mut self) -> io::Result<()> {
        self.0.shutdown(Shutdown::Write)
    }

    fn can_resume_writes(&self) -> bool {
        true
    }
}
