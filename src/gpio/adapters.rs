//! Lines made of other lines.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::{Levels, Lines, Pull, is_high, pack};

/// Counts the calls that reach the kernel.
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

/// Reads back after each write.
///
/// A Pi 5 posts its writes over PCIe, so they can land late and 200 ns apart
/// (raspberrypi/linux#6279). A read cannot overtake them: once it is back, the lines have changed.
pub struct Flushed(pub Box<dyn Lines>);

impl Lines for Flushed {
    fn set(&mut self, levels: Levels) -> io::Result<()> {
        self.0.set(levels)?;
        self.0.flush()
    }

    fn get(&mut self) -> io::Result<Levels> {
        self.0.get()
    }

    fn turn(&mut self, inputs: Levels, pull: Pull) -> io::Result<()> {
        self.0.turn(inputs, pull)?;
        self.0.flush()
    }
}

/// Lines on several chips, as if they were on one. A chip is called only if its lines change.
pub struct Joined(pub Vec<Part>);

pub struct Part {
    pub lines: Box<dyn Lines>,
    /// Where each of this chip's lines stands among all of them.
    pub positions: Vec<usize>,
    pub levels: Levels,
    pub inputs: Levels,
}

/// The bits of `levels` at `positions`, packed.
pub fn share_of(levels: Levels, positions: &[usize]) -> Levels {
    pack(positions.iter().map(|&position| is_high(levels, position)))
}

impl Lines for Joined {
    fn set(&mut self, levels: Levels) -> io::Result<()> {
        for part in &mut self.0 {
            let levels = share_of(levels, &part.positions);
            if levels != part.levels {
                part.lines.set(levels)?;
                part.levels = levels;
            }
        }
        Ok(())
    }

    fn get(&mut self) -> io::Result<Levels> {
        let mut all = 0;
        for part in &mut self.0 {
            let levels = part.lines.get()?;
            for (index, position) in part.positions.iter().enumerate() {
                all |= Levels::from(is_high(levels, index)) << position;
            }
        }
        Ok(all)
    }

    fn turn(&mut self, inputs: Levels, pull: Pull) -> io::Result<()> {
        for part in &mut self.0 {
            let inputs = share_of(inputs, &part.positions);
            if inputs | part.inputs != 0 {
                part.lines.turn(inputs, pull)?;
                part.inputs = inputs;
            }
        }
        Ok(())
    }
}
