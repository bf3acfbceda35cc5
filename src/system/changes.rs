//! Asking the kernel whether one of its tables has changed, which costs far less than reading it.

use std::fs::File;
use std::os::fd::{AsRawFd, OwnedFd};
use std::time::{Duration, Instant};

use nix::libc::{RTMGRP_IPV4_IFADDR, RTMGRP_IPV4_ROUTE, RTMGRP_IPV6_IFADDR, RTMGRP_LINK};
use nix::sys::socket::{
    AddressFamily, NetlinkAddr, SockFlag, SockProtocol, SockType, bind, socket,
};
use rustix::event::{PollFd, PollFlags, Timespec, poll};

pub const MOUNT_TABLE: &str = "/proc/self/mountinfo";

/// A read that has failed looks like an empty table, and no change need ever follow it.
const LONGEST_KEPT: Duration = Duration::from_secs(60);

/// What has been read from a table, kept for as long as it is true.
pub struct WatchedTable<T> {
    watch: fn() -> Option<ChangeWatch>,
    read: fn() -> T,
    kept: Option<(Option<ChangeWatch>, T)>,
    expires_at: Instant,
}

impl<T> WatchedTable<T> {
    /// Whenever `watch` fails, the table is read again the next time.
    pub fn new(watch: fn() -> Option<ChangeWatch>, read: fn() -> T) -> Self {
        Self {
            watch,
            read,
            kept: None,
            expires_at: Instant::now() + LONGEST_KEPT,
        }
    }

    pub fn now(&mut self) -> &T {
        let now = Instant::now();
        if self.expires_at <= now {
            (self.kept, self.expires_at) = (None, now + LONGEST_KEPT);
        }
        self.kept
            .take_if(|(watch, _)| watch.as_ref().is_none_or(ChangeWatch::has_seen_a_change));
        // The watch comes first, so that no change is missed.
        &self
            .kept
            .get_or_insert_with(|| ((self.watch)(), (self.read)()))
            .1
    }
}

/// A descriptor, and what `poll` says of it after a change.
pub struct ChangeWatch(OwnedFd, PollFlags);

impl ChangeWatch {
    pub fn of_mounts() -> Option<Self> {
        Some(Self(File::open(MOUNT_TABLE).ok()?.into(), PollFlags::PRI))
    }

    /// Of the links, their addresses, and the routes of IPv4.
    pub fn of_network() -> Option<Self> {
        let (flags, protocol) = (SockFlag::SOCK_CLOEXEC, SockProtocol::NetlinkRoute);
        let socket = socket(AddressFamily::Netlink, SockType::Raw, flags, protocol).ok()?;
        let groups = RTMGRP_LINK | RTMGRP_IPV4_IFADDR | RTMGRP_IPV6_IFADDR | RTMGRP_IPV4_ROUTE;
        bind(socket.as_raw_fd(), &NetlinkAddr::new(0, groups as u32)).ok()?;
        Some(Self(socket, PollFlags::IN))
    }

    fn has_seen_a_change(&self) -> bool {
        let at_once = Timespec::default();
        poll(&mut [PollFd::new(&self.0, self.1)], Some(&at_once)) != Ok(0)
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicU32, Ordering};

    use super::*;

    #[test]
    fn a_table_that_never_changes_is_still_read_again_in_time() {
        static READS: AtomicU32 = AtomicU32::new(0);
        let silent = || {
            Some(ChangeWatch(
                File::open("/dev/null").ok()?.into(),
                PollFlags::PRI,
            ))
        };
        let mut table = WatchedTable::new(silent, || READS.fetch_add(1, Ordering::Relaxed));
        assert_eq!([*table.now(), *table.now()], [0, 0]);
        table.expires_at = Instant::now();
        assert_eq!([*table.now(), *table.now()], [1, 1]);
    }
}
