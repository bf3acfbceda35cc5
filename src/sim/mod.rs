//! A KS0108 module at the level of its pins, written from the datasheets.
//!
//! It sees only line changes and their times. It shares no code and no constant with the driver,
//! so that the two cannot agree on a mistake, and where the sheets differ it takes the harshest.

mod controller;
mod fault;
mod lasting_faults;
mod module;
mod pin;
mod rules;
mod switches;
#[cfg(test)]
mod tests;

use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

pub(crate) use fault::Fault;
pub use module::Module;
pub use pin::Pin;
pub(crate) use rules::Rule;
pub(crate) use switches::ContactMove;
pub use switches::Switches;

use crate::gpio::clock::SharedClock;
use crate::gpio::{GpioLines, Levels, Pull};

/// A module on a bench: one side connects lines to it, and others look at the glass.
#[derive(Clone)]
pub struct Simulator {
    module: Arc<Mutex<Module>>,
    /// The buttons beside it.
    pub switches: Switches,
    clock: SharedClock,
    call_cost: Duration,
}

impl Simulator {
    /// Each GPIO call takes `call_cost`.
    pub fn new(module: Module, clock: SharedClock, call_cost: Duration) -> Self {
        Self {
            module: Arc::new(Mutex::new(module)),
            switches: Switches::default(),
            clock,
            call_cost,
        }
    }

    /// Locks the module. Every GPIO call waits meanwhile, so let go of it soon.
    pub fn module(&self) -> MutexGuard<'_, Module> {
        self.module.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Wires one line to each of `pins`. R/W and /RES, if left out, are tied low and high.
    pub fn connect(&self, pins: Vec<Pin>, levels: Levels) -> io::Result<Box<dyn GpioLines>> {
        let mut wires = SimulatedLines {
            simulator: self.clone(),
            pins,
            moment: fastrand::Rng::with_seed(1),
            levels,
            inputs: 0,
            pull: Pull::Up,
        };
        wires.set(levels)?;
        Ok(Box::new(wires))
    }
}

struct SimulatedLines {
    simulator: Simulator,
    pins: Vec<Pin>,
    moment: fastrand::Rng,
    levels: Levels,
    inputs: Levels,
    pull: Pull,
}

impl SimulatedLines {
    /// One GPIO call. It takes effect at its very start or its very end, the worst cases for a
    /// pulse.
    fn call<T>(&mut self, effect: impl FnOnce(&mut Module, Duration) -> T) -> io::Result<T> {
        let start = self.simulator.clock.now();
        let end = start + self.simulator.call_cost;
        let mut module = self.simulator.module();
        let outcome = module.host_error().map(|()| {
            let moment = if self.moment.bool() { start } else { end };
            effect(&mut module, moment)
        });
        drop(module);
        self.simulator.clock.wait_until(end);
        outcome
    }

    fn pins_of(&self, levels: Levels) -> u32 {
        self.pins
            .iter()
            .enumerate()
            .filter(|(index, _)| levels >> index & 1 != 0)
            .fold(0, |set, (_, pin)| set | pin.bit())
    }

    fn drive(&mut self) -> io::Result<()> {
        let tied_high = (Pin::Reset.bit() | Pin::Backlight.bit()) & !self.pins_of(Levels::MAX);
        let released = self.pins_of(self.inputs);
        let pulled = if self.pull == Pull::Up { released } else { 0 };
        let high = self.pins_of(self.levels) & !released | pulled | tied_high;
        self.call(|module, now| module.drive(now, high, released))
    }
}

impl GpioLines for SimulatedLines {
    fn set(&mut self, levels: Levels) -> io::Result<()> {
        self.levels = levels;
        self.drive()
    }

    fn get(&mut self) -> io::Result<Levels> {
        let high = self.call(Module::sense)?;
        let mut levels = 0;
        for (index, pin) in self.pins.iter().enumerate() {
            levels |= Levels::from(pin.is_in(high)) << index;
        }
        Ok(levels)
    }

    fn turn(&mut self, inputs: Levels, pull: Pull) -> io::Result<()> {
        self.inputs = inputs;
        self.pull = pull;
        self.drive()
    }
}
