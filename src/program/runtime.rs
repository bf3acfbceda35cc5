//! The event loop.

use std::time::{Duration, Instant};

use super::{Exit, ProgramError};

/// A runtime on the calling thread, which is all that either program needs.
pub fn runtime() -> Result<tokio::runtime::Runtime, ProgramError> {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .thread_keep_alive(Duration::ZERO)
        .build();
    runtime.map_err(|error| {
        Exit::Unavailable.because(format!("Cannot start the event loop: {error}."))
    })
}

/// Rings at `time`, or never.
pub async fn alarm(time: Option<Instant>) {
    match time {
        Some(time) => tokio::time::sleep_until(time.into()).await,
        None => std::future::pending().await,
    }
}
