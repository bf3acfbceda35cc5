//! How far things have moved at a given time.

/// Eighths of a second, in which the protocol counts all time.
pub type Ticks = i64;

/// The time, which remembers whether anything depended on it.
pub struct AnimationClock {
    now: Ticks,
    was_read: bool,
}

impl AnimationClock {
    /// One that nothing has read yet.
    pub fn at(now: Ticks) -> Self {
        Self {
            now,
            was_read: false,
        }
    }

    /// The time, for something that moves.
    pub fn read(&mut self) -> Ticks {
        self.was_read = true;
        self.now
    }

    /// Whether the next tick may look different.
    pub fn was_read(&self) -> bool {
        self.was_read
    }

    /// An offset that runs from 0 to `last`, and then jumps back.
    pub fn round_and_round(&mut self, last: i64, speed: i64) -> i64 {
        if last <= 0 {
            return 0;
        }
        self.steps(speed) % (last + 1)
    }

    /// An offset that runs from 0 to `last` and back, and rests for a step at each end.
    pub fn back_and_forth(&mut self, last: i64, speed: i64) -> i64 {
        if last <= 0 {
            return 0;
        }
        let phase = self.round_and_round(2 * last + 1, speed);
        phase.min(2 * last + 1 - phase)
    }

    /// The offset of a title of `length` cells in `room` cells, which rests longer at each end.
    pub fn title(&mut self, length: i64, room: i64) -> i64 {
        let last = length - room;
        if last <= 0 {
            return 0;
        }
        let now = self.read();
        let travelled = (now % length).min(last);
        let is_returning = now / length % 2 == 1;
        if is_returning {
            last - travelled
        } else {
            travelled
        }
    }

    fn steps(&mut self, speed: i64) -> i64 {
        match speed {
            0 => 0,
            1.. => self.read() / speed,
            _ => self.read().saturating_mul(-speed),
        }
    }
}
