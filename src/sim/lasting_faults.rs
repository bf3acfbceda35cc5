//! The faults that last, and what they do to the wires and the module.

use std::io;
use std::time::Duration;

use rustix::io::Errno;

use super::Fault;

const MOST_FAULTS: usize = 32;

/// The newest first, so that it wins over older ones of its kind.
#[derive(Default)]
pub struct LastingFaults(Vec<Fault>);

impl LastingFaults {
    /// The oldest is forgotten once there are too many.
    pub fn add(&mut self, fault: Fault) {
        self.0.insert(0, fault);
        self.0.truncate(MOST_FAULTS);
    }

    pub fn has(&self, fault: &Fault) -> bool {
        self.0.contains(fault)
    }

    pub fn is_alive(&self, controller: usize) -> bool {
        !self.has(&Fault::Missing) && !self.has(&Fault::Dead(controller))
    }

    /// The chip selects that the module really has, if they are not the pin map's.
    pub fn selects(&self) -> Option<&[String]> {
        self.0.iter().find_map(|fault| match fault {
            Fault::Selects(patterns) => Some(patterns.as_slice()),
            _ => None,
        })
    }

    pub fn busy_time(&self) -> Option<Duration> {
        self.0.iter().find_map(|fault| match fault {
            Fault::Busy(time) => Some(*time),
            _ => None,
        })
    }

    /// Whether a pulse of E from `began` to `now` is too short to be noticed.
    pub fn is_pulse_too_short(&self, began: Duration, now: Duration) -> bool {
        self.0
            .iter()
            .any(|fault| matches!(fault, Fault::Pulse(least) if now < began + *least))
    }

    /// How a GPIO call ends.
    pub fn host_error(&self) -> io::Result<()> {
        self.0.iter().try_for_each(|fault| match fault {
            Fault::GpioError => Err(Errno::IO.into()),
            Fault::NoChip => Err(Errno::NODEV.into()),
            _ => Ok(()),
        })
    }

    /// What arrives at the far end. An open wire leaves it as in `floating`.
    pub fn through_wires(&self, sent: u32, floating: u32) -> u32 {
        let arrived = self.0.iter().fold(sent, |pins, fault| match *fault {
            Fault::Open(pin) => pins & !pin.bit() | floating & pin.bit(),
            Fault::Swapped(one, other) if one.is_in(pins) != other.is_in(pins) => {
                pins ^ one.bit() ^ other.bit()
            }
            _ => pins,
        });
        self.with_shorts(arrived)
    }

    pub fn with_shorts(&self, pins: u32) -> u32 {
        self.0.iter().fold(pins, |pins, fault| match *fault {
            Fault::Stuck(pin, true) => pins | pin.bit(),
            Fault::Stuck(pin, false) => pins & !pin.bit(),
            _ => pins,
        })
    }
}
