//! Text that scrolls by itself.

use std::rc::Rc;
use std::time::Duration;

use crate::raster::{Bitmap, Pen, Rect};

/// The crystal takes up to 330 ms to settle. Text that moves more often than that is a smear.
const STEP: Duration = Duration::from_nanos(1_000_000_000 / STEPS_A_SECOND as u64);
const STEPS_A_SECOND: i64 = 3;
/// One character of the default font a step.
pub const DEFAULT_SPEED: i64 = 6 * STEPS_A_SECOND;
/// The start of the text stands still for this many extra steps, each time round.
const REST: i64 = 3;

/// A strip of dots that goes round behind a window.
#[derive(Clone, Debug)]
pub struct Marquee {
    /// The part of the canvas that it repaints.
    pub window: Rect,
    /// Wider than the window, and as tall.
    pub dots: Rc<Bitmap>,
    /// In dots a second.
    pub speed: i64,
    /// Whether it starts at its right end and moves to the right, for text that is read that way.
    pub is_rtl: bool,
    /// When its first round began.
    pub started: Duration,
}

impl Marquee {
    /// Starts at `now`, unless it takes over from one of `earlier` that has the same text: one that
    /// it is drawn over, or one that is no longer `running`.
    ///
    /// A script that sends its title again and again should not keep restarting it, nor should a
    /// neighbour that moves its box.
    pub fn start(
        overflow: OverflowingText,
        earlier: &[Self],
        running: &[Self],
        now: Duration,
    ) -> Self {
        let OverflowingText {
            window,
            dots,
            speed,
            is_rtl,
        } = overflow;
        let is_same = |old: &&Self| {
            let has_stopped = running.iter().all(|other| other.window != old.window);
            (has_stopped || !old.window.within(window).is_empty())
                && (old.speed, old.is_rtl) == (speed, is_rtl)
                && *old.dots == dots
        };
        let started = earlier
            .iter()
            .find(is_same)
            .map_or(now, |same| same.started);
        Self {
            window,
            dots: dots.into(),
            speed,
            is_rtl,
            started,
        }
    }

    /// The position depends only on the time, so a hidden marquee needs no stepping.
    pub fn paint(&self, pen: &mut Pen<'_>, now: Duration) {
        let round = steps_a_round(self.dots.width(), self.speed);
        let offset = (self.steps_at(now) % round - REST).max(0) * self.speed / STEPS_A_SECOND;
        let mut pen = pen.within(self.window);
        for x in [-offset, self.dots.width() - offset] {
            let mirrored = self.window.width - self.dots.width() - x;
            let x = if self.is_rtl { mirrored } else { x };
            pen.copy(&self.dots, self.window.x + x, self.window.y);
        }
    }

    /// The first time after `now` at which it may move.
    pub fn next_step(&self, now: Duration) -> Duration {
        self.started
            + Duration::from_nanos((self.steps_at(now) as u64 + 1) * STEP.as_nanos() as u64)
    }

    /// When all of its text has passed once, and its start is back.
    pub fn first_round_ends(&self) -> Duration {
        self.started + round_time(self.dots.width(), self.speed)
    }

    fn steps_at(&self, now: Duration) -> i64 {
        (now.saturating_sub(self.started).as_nanos() / STEP.as_nanos()) as i64
    }
}

/// What keeps the end of a line of this height apart from the start that follows it.
pub fn gap(line_height: i64) -> i64 {
    2 * line_height
}

/// How long a strip of this width takes to go round once, with its rest.
pub fn round_time(width: i64, speed: i64) -> Duration {
    STEP * steps_a_round(width, speed) as u32
}

fn steps_a_round(width: i64, speed: i64) -> i64 {
    REST + (width * STEPS_A_SECOND + speed - 1) / speed
}

/// Text too long for its box, left for a marquee to show.
pub struct OverflowingText {
    /// As [`Marquee::window`].
    pub window: Rect,
    /// As [`Marquee::dots`].
    pub dots: Bitmap,
    /// As [`Marquee::speed`].
    pub speed: i64,
    /// As [`Marquee::is_rtl`].
    pub is_rtl: bool,
}
