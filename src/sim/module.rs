//! The controllers on their shared bus, behind wires that may be faulty.

use std::collections::BTreeMap;
use std::io;
use std::time::Duration;

use super::controller::Controller;
use super::lasting_faults::LastingFaults;
use super::pin::DATA_BUS;
use super::rules::RuleChecker;
use super::{Fault, Pin, Rule};
use crate::raster::Bitmap;

/// Three cycles of the slowest clock that the four modules' datasheets allow.
const SLOWEST_BUSY: Duration = Duration::from_micros(19);

/// A whole display module. A set of its pins is the sum of their [`Pin::bit`]s.
pub struct Module {
    controllers: Vec<Controller>,
    selects: Vec<String>,
    /// Of the glass. The controllers fill it row by row, and the last of a row may reach past it.
    width: usize,
    faults: LastingFaults,
    checker: RuleChecker,
    random: fastrand::Rng,
    /// The pins that are high at the host's end of the wires, and at the module's.
    at_host: u32,
    at_module: u32,
    /// The pins that the host does not drive.
    released: u32,
    /// One bit for each controller that takes part in the present pulse of E.
    engaged: u16,
    pulse_began: Duration,
    pulses: u64,
}

impl Module {
    /// Powers up with garbage, the same for the same `seed`. `selects` has a pattern for each
    /// controller, row by row on a glass that is `width` dots wide.
    pub fn new(selects: &[String], width: usize, seed: u64) -> Self {
        let resting = Pin::Reset.bit();
        let mut module = Self {
            controllers: Vec::new(),
            selects: Vec::new(),
            width,
            faults: LastingFaults::default(),
            checker: RuleChecker::default(),
            random: fastrand::Rng::with_seed(seed),
            at_host: resting,
            at_module: resting,
            released: 0,
            engaged: 0,
            pulse_began: Duration::ZERO,
            pulses: 0,
        };
        module.fit(selects, width);
        module
    }

    /// Swaps the module for one with these chip selects and this width, unless it has them.
    pub fn fit(&mut self, selects: &[String], width: usize) {
        if self.selects != selects || self.width != width {
            self.width = width;
            self.selects = selects.into();
            self.scramble();
        }
    }

    /// Takes effect at once, and lasts until [`Fault::Repair`].
    pub fn inject(&mut self, fault: Fault) {
        if matches!(fault, Fault::Noise | Fault::Missing) {
            self.scramble();
        }
        match fault {
            Fault::Repair => self.faults = LastingFaults::default(),
            Fault::Noise => {}
            lasting => self.faults.add(lasting),
        }
    }

    /// What someone looking at the module, unturned, would see.
    pub fn glass(&self) -> Bitmap {
        let alive: Vec<bool> = (0..self.controllers.len())
            .map(|index| self.faults.is_alive(index))
            .collect();
        let width = self.width;
        let in_a_row = width.div_ceil(64);
        let height = self.controllers.len() / in_a_row * 64;
        let is_mirrored = self.faults.has(&Fault::Mirrored);
        let has_start_line = !self.faults.has(&Fault::NoStartLine);
        Bitmap::from_fn(width as i64, height as i64, |x, y| {
            let x = if is_mirrored {
                width - 1 - x as usize
            } else {
                x as usize
            };
            let y = y as usize;
            let index = y / 64 * in_a_row + x / 64;
            alive[index] && self.controllers[index].shows(x % 64, y % 64, has_start_line)
        })
    }

    /// How often each rule has been broken.
    pub fn broken_rules(&self) -> &BTreeMap<Rule, u64> {
        &self.checker.broken
    }

    /// How often E has risen, whether or not a controller listened.
    pub fn pulses(&self) -> u64 {
        self.pulses
    }

    /// The level at the module's end of the wire, after any fault.
    pub fn is_high(&self, pin: Pin) -> bool {
        pin.is_in(self.at_module)
    }

    pub(super) fn host_error(&self) -> io::Result<()> {
        self.faults.host_error()
    }

    /// The host's end of the wires changes: `high` pins are high, and `released` ones only pulled.
    pub fn drive(&mut self, now: Duration, high: u32, released: u32) {
        let before = self.at_module;
        let after = self.faults.through_wires(high, u32::MAX);
        self.checker.watch(now, before, after);
        if Pin::E.is_in(before & !after) {
            self.end_pulse(now);
        }
        self.at_host = high;
        self.at_module = after;
        self.released = released;
        if !self.is_high(Pin::Reset) {
            self.controllers.iter_mut().for_each(Controller::reset);
        }
        if Pin::E.is_in(after & !before) {
            self.begin_pulse(now);
        }
        if self.talkers().next().is_some() && released & DATA_BUS != DATA_BUS {
            self.checker.blame(Rule::Contention);
        }
    }

    /// The pins that are high at the host's end.
    pub fn sense(&mut self, now: Duration) -> u32 {
        let sensed = match self.answer(now) {
            Some(byte) if self.checker.allows_read(now) => {
                self.faults.through_wires(byte.into(), self.at_host)
            }
            Some(_) => self.random.u32(..),
            None => self.faults.with_shorts(self.at_host),
        };
        self.at_host & !self.released | sensed & self.released
    }

    /// What the controllers put on the data lines, if any does. Where two differ, low wins.
    fn answer(&self, now: Duration) -> Option<u8> {
        if self.is_pulse_too_short(now) {
            return None;
        }
        let byte_of = |controller: &Controller| {
            if self.is_high(Pin::Rs) {
                controller.latch()
            } else {
                controller.status(now, !self.is_high(Pin::Reset))
            }
        };
        self.talkers().map(byte_of).reduce(|one, other| one & other)
    }

    fn scramble(&mut self) {
        self.controllers = self
            .selects
            .iter()
            .map(|_| Controller::garbage(&mut self.random))
            .collect();
    }

    fn is_selected(&self, index: usize) -> bool {
        let patterns = self.faults.selects().unwrap_or(&self.selects);
        let Some(pattern) = patterns.get(index) else {
            return false;
        };
        let is_met =
            |(level, number)| level == 'x' || (level == '1') == self.is_high(Pin::Cs(number));
        pattern.chars().zip(1..).all(is_met)
    }

    /// The controllers that are driving the data bus.
    fn talkers(&self) -> impl Iterator<Item = &Controller> {
        let talking = if self.is_high(Pin::E) && self.is_high(Pin::Rw) {
            self.engaged
        } else {
            0
        };
        self.controllers
            .iter()
            .enumerate()
            .filter(move |(index, _)| talking >> index & 1 == 1)
            .map(|(_, controller)| controller)
    }

    fn is_status_read(&self) -> bool {
        self.is_high(Pin::Rw) && !self.is_high(Pin::Rs)
    }

    fn is_pulse_too_short(&self, now: Duration) -> bool {
        self.faults.is_pulse_too_short(self.pulse_began, now)
    }

    fn begin_pulse(&mut self, now: Duration) {
        self.pulses += 1;
        self.pulse_began = now;
        self.engaged = 0;
        for index in 0..self.controllers.len() {
            if !self.faults.is_alive(index) || !self.is_selected(index) {
                continue;
            }
            if !self.is_status_read() && !self.is_high(Pin::Reset) {
                self.checker.blame(Rule::SentInReset);
            } else if !self.is_status_read() && now < self.controllers[index].busy_until {
                self.checker.blame(Rule::SentWhileBusy);
            } else {
                self.engaged |= 1 << index;
            }
        }
        if self.talkers().count() > 1 {
            self.checker.blame(Rule::TwoReaders);
        }
    }

    fn end_pulse(&mut self, now: Duration) {
        let engaged = std::mem::take(&mut self.engaged);
        if self.is_pulse_too_short(now) {
            return self.checker.blame(Rule::EnableHigh);
        }
        if self.is_status_read() {
            return;
        }
        let busy = self.faults.busy_time().unwrap_or(SLOWEST_BUSY);
        let is_read = self.is_high(Pin::Rw);
        let is_data = self.is_high(Pin::Rs);
        let byte = self.at_module as u8;
        for (index, controller) in self.controllers.iter_mut().enumerate() {
            if engaged >> index & 1 == 0 {
                continue;
            }
            controller.busy_until = now + busy;
            if is_read {
                controller.fetch();
                continue;
            }
            let outcome = if is_data {
                controller.write_data(byte)
            } else {
                controller.instruction(byte)
            };
            if let Err(rule) = outcome {
                self.checker.blame(rule);
            }
        }
    }
}
