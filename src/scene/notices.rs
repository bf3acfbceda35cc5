//! The queue of notifications. Each one's time starts when it comes up.

use std::collections::VecDeque;
use std::time::Duration;

use super::User;
use crate::raster::Bitmap;
use crate::request::{CallerError, at_most, limits};

#[derive(Default)]
pub struct Notices {
    queue: VecDeque<Notice>,
    shown_since: Duration,
}

struct Notice {
    sender: Option<User>,
    picture: Bitmap,
    span: Option<Duration>,
}

impl Notices {
    pub fn push(
        &mut self,
        sender: Option<User>,
        picture: Bitmap,
        span: Option<Duration>,
        now: Duration,
    ) -> Result<(), CallerError> {
        const CURE: &str = "Wait, or clear them: ks0108ctl dismiss --all";
        let own = self
            .queue
            .iter()
            .filter(|notice| notice.sender == sender)
            .count() as i64;
        at_most(
            "With this one, the number of your notifications",
            own + 1,
            limits::NOTICES_PER_USER,
            CURE,
        )?;
        at_most(
            "With this one, the number of all notifications",
            self.len() as i64 + 1,
            limits::NOTICES,
            CURE,
        )?;
        if self.queue.is_empty() {
            self.shown_since = now;
        }
        self.queue.push_back(Notice {
            sender,
            picture,
            span,
        });
        Ok(())
    }

    pub fn len(&self) -> usize {
        self.queue.len()
    }

    pub fn showing(&self) -> Option<&Bitmap> {
        self.queue.front().map(|notice| &notice.picture)
    }

    pub fn dismiss(&mut self, all: bool, now: Duration) {
        self.queue
            .drain(..if all { self.len() } else { self.len().min(1) });
        self.shown_since = now;
    }

    pub fn expires_at(&self) -> Option<Duration> {
        Some(self.shown_since + self.queue.front()?.span?)
    }

    /// Drops those whose time is up, and returns when the last of them ended.
    pub fn expire(&mut self, now: Duration) -> Option<Duration> {
        let mut ended = None;
        while let Some(expiry) = self.expires_at().filter(|&expiry| expiry <= now) {
            self.dismiss(false, expiry);
            ended = Some(expiry);
        }
        ended
    }
}
