//! Sleeping with one wake-up. tokio's own timers wake two or three times on the way to a long wait's end.

use std::io;
use std::os::fd::AsFd;
use std::time::Duration;

use nix::sys::timerfd::{ClockId, Expiration, TimerFd, TimerFlags, TimerSetTimeFlags};

use super::kernel_events::KernelEvents;

/// For a task that sleeps again and again. If the kernel gives it no timer, it uses tokio's.
pub struct Sleeper(Option<(TimerFd, KernelEvents)>);

impl Sleeper {
    pub fn new() -> Self {
        Self(kernel_timer().ok())
    }

    pub async fn sleep(&mut self, span: Duration) {
        // A timer that is set to 0 never rings.
        let expiration = Expiration::OneShot(span.max(Duration::from_nanos(1)).into());
        if let Some((timer, events)) = &self.0
            && timer.set(expiration, TimerSetTimeFlags::empty()).is_ok()
            && events.next().await.is_ok()
        {
            return;
        }
        tokio::time::sleep(span).await;
    }
}

/// `nix` goes through the C library, so the benchmark's libfaketime can speed the timer up.
fn kernel_timer() -> io::Result<(TimerFd, KernelEvents)> {
    let flags = TimerFlags::TFD_CLOEXEC | TimerFlags::TFD_NONBLOCK;
    let timer = TimerFd::new(ClockId::CLOCK_MONOTONIC, flags)?;
    let events = KernelEvents::new(timer.as_fd().try_clone_to_owned()?)?;
    Ok((timer, events))
}
