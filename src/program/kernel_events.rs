//! Waiting on a file descriptor through which the kernel tells of events.

use std::io;
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};

use tokio::net::unix::pipe::Receiver;

/// A timer or a set of watches. It is read as a pipe is, which is tokio's only way to wait on it
/// without `unsafe`.
pub struct KernelEvents(Receiver);

impl KernelEvents {
    /// `descriptor` must not block.
    pub fn new(descriptor: OwnedFd) -> io::Result<Self> {
        Receiver::from_owned_fd_unchecked(descriptor).map(Self)
    }

    /// Waits for some events, and throws away what they say. Safe to cancel.
    pub async fn next(&self) -> io::Result<()> {
        loop {
            self.0.readable().await?;
            match self.0.try_read(&mut [0; 4096]) {
                Err(error) if error.kind() == io::ErrorKind::WouldBlock => {}
                outcome => return outcome.map(drop),
            }
        }
    }
}

impl AsFd for KernelEvents {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.0.as_fd()
    }
}
