//! Counting the calls that reach the kernel.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::{GpioLines, Levels, Pull};

/// Passes each call on, and counts it even if it fails.
pub struct CountedLines {
    lines: Box<dyn GpioLines>,
    calls: Arc<AtomicU64>,
}

impl CountedLines {
    /// Several may add to the same `calls`.
    pub fn new(lines: Box<dyn GpioLines>, calls: Arc<AtomicU64>) -> Self {
        Self { lines, calls }
    }

    fn call(&mut self) -> &mut dyn GpioLines {
        self.calls.fetch_add(1, Ordering::Relaxed);
        &mut *self.lines
    }
}

impl GpioLines for CountedLines {
    fn set(&mut self, levels: Levels) -> io::Result<()> {
        self.call().set(levels)
    }

    fn get(&mut self) -> io::Result<Levels> {
        self.call().get()
    }

    fn flush(&mut self) -> io::Result<()> {
        self.call().flush()
    }

    fn turn(&mut self, inputs: Levels, pull: Pull) -> io::Result<()> {
        self.call().turn(inputs, pull)
    }
}
