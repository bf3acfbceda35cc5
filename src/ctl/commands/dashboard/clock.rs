//! The time, and waking up at it, also after the clock or the time zone has been set.

use std::io;
use std::path::PathBuf;
use std::time::Instant;

use jiff::Timestamp;
use jiff::tz::TimeZone;
use rustix::io::Errno;
use rustix::time::{
    Itimerspec, TimerfdClockId, TimerfdFlags, TimerfdTimerFlags, Timespec, timerfd_create,
    timerfd_settime,
};

use super::watch::FileWatch;
use crate::dashboard::moment::{Moment, WakeUp};
use crate::program::{self, Exit, KernelEvents, ProgramError, files};

/// Far more than any time zone takes.
const MAX_ZONE_BYTES: u64 = 1 << 20;

pub struct LocalClock {
    start: Instant,
    zone: TimeZone,
    zone_watch: Option<FileWatch>,
    /// Reading it fails when the clock is set.
    timer: KernelEvents,
    /// What the timer is set to.
    alarm: Option<i64>,
}

/// Why [`LocalClock::wait`] has ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum WakeReason {
    OnTime,
    /// Someone has set the clock or the time zone.
    ClockSet,
}

impl LocalClock {
    pub fn new() -> Result<Self, ProgramError> {
        let flags = TimerfdFlags::CLOEXEC | TimerfdFlags::NONBLOCK;
        let timer = timerfd_create(TimerfdClockId::Realtime, flags).map_err(io::Error::from);
        let timer = timer.and_then(KernelEvents::new);
        Ok(Self {
            timer: timer.map_err(|error| {
                Exit::Unavailable.because(format!("Cannot make a timer: {error}."))
            })?,
            start: Instant::now(),
            zone_watch: zone_file().as_deref().map(FileWatch::new),
            zone: time_zone(),
            alarm: None,
        })
    }

    pub fn now(&self) -> Moment {
        Moment {
            steady: self.start.elapsed(),
            local: Timestamp::now().to_zoned_datetime(self.zone.clone()),
        }
    }

    /// Safe to cancel.
    pub async fn wait(&mut self, until: WakeUp) -> WakeReason {
        if self.alarm != until.wall && self.set_alarm(until.wall) == Err(Errno::CANCELED) {
            return WakeReason::ClockSet;
        }
        let steady = until.steady.and_then(|time| self.start.checked_add(time));
        let zone_changed = async {
            match &mut self.zone_watch {
                Some(watch) => watch.changed().await,
                None => std::future::pending().await,
            }
        };
        tokio::select! {
            () = program::alarm(steady) => WakeReason::OnTime,
            outcome = self.timer.next() => {
                self.alarm = None;
                outcome.map_or(WakeReason::ClockSet, |()| WakeReason::OnTime)
            }
            () = zone_changed => {
                self.zone = time_zone();
                WakeReason::ClockSet
            }
        }
    }

    /// If the clock has been set since the last time, this fails though it works.
    fn set_alarm(&mut self, second: Option<i64>) -> Result<(), Errno> {
        self.alarm = second;
        let at = |tv_sec| Timespec { tv_sec, tv_nsec: 0 };
        // The time 0 is never.
        let time = Itimerspec {
            it_interval: at(0),
            it_value: at(second.unwrap_or(0)),
        };
        let flags = TimerfdTimerFlags::ABSTIME | TimerfdTimerFlags::CANCEL_ON_SET;
        timerfd_settime(&self.timer, flags, &time).map(drop)
    }
}

/// The file that says what the local time zone is, unless `TZ` names a zone.
fn zone_file() -> Option<PathBuf> {
    let Some(variable) = std::env::var_os("TZ") else {
        return Some("/etc/localtime".into());
    };
    let path = variable.to_str()?.trim_start_matches(':');
    path.starts_with('/').then(|| path.into())
}

/// `jiff` would keep the system's zone for five minutes, so its file is read here.
pub fn time_zone() -> TimeZone {
    let Some(path) = zone_file() else {
        return TimeZone::system();
    };
    let bytes = files::read(&path, MAX_ZONE_BYTES).unwrap_or_default();
    TimeZone::tzif("Local", &bytes).unwrap_or(TimeZone::UTC)
}
