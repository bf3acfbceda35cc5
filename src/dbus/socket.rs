//! A socket to D-Bus that survives a header field that `zbus` does not know.
//!
//! The specification says to ignore such fields. dbus-broker passes them on from any user, and
//! `zbus` answers by dropping the connection.

use std::future::poll_fn;
use std::io;
use std::os::fd::{BorrowedFd, OwnedFd};
use std::pin::Pin;

use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};
use tokio::net::UnixStream;
use tokio::net::unix::{OwnedReadHalf, OwnedWriteHalf};
use zbus::Message;
use zbus::connection::socket::{ReadHalf, Socket, Split, WriteHalf};
use zbus::export::async_trait::async_trait;

use super::header;

/// It passes no file descriptors, so the broker refuses calls that carry them.
pub struct TolerantSocket(pub UnixStream);

impl Socket for TolerantSocket {
    type ReadHalf = TolerantReader;
    type WriteHalf = Writer;

    fn split(self) -> Split<TolerantReader, Writer> {
        let (reader, writer) = self.0.into_split();
        Split::new(TolerantReader(StrictReader(reader)), Writer(writer))
    }
}

/// Reads messages in `zbus`'s own way.
#[derive(Debug)]
struct StrictReader(OwnedReadHalf);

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
pub struct Writer(OwnedWriteHalf);

#[async_trait]
impl WriteHalf for Writer {
    async fn sendmsg(&mut self, buffer: &[u8], _: &[BorrowedFd<'_>]) -> io::Result<usize> {
        poll_fn(|context| Pin::new(&mut self.0).poll_write(context, buffer)).await
    }

    async fn close(&mut self) -> io::Result<()> {
        poll_fn(|context| Pin::new(&mut self.0).poll_shutdown(context)).await
    }

    fn can_resume_writes(&self) -> bool {
        true
    }
}
