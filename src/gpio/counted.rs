//! Counting the calls that reach the kernel.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::{Levels, Lines, Pull};

pub struct Counted(pub Box<dyn Lines>, pub Arc<AtomicU64>);

impl Counted {
    fn call(&mut self) -> &mut dyn Lines {
        self.1.fetch_add(1, Ordering::Relaxed);
        &mut *self.0
    }
}

impl Lines for Counted {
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
