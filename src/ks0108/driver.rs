//! The planner and the bus together.

use std::io;

use super::frame::PanelFrame;
use super::{Bus, PAGES, Planner};
use crate::config::Config;
use crate::gpio::clock::SharedClock;
use crate::gpio::{GpioLines, Pull};

/// After an error, neither the lines nor the RAM are known: drop the driver and make a new one.
pub struct Driver {
    /// Whoever writes through this must call [`Driver::forget`] before the next frame.
    pub bus: Bus,
    config: Config,
    /// `None` until the panel has been initialised.
    planner: Option<Planner>,
}

impl Driver {
    /// `lines` must stand at their idle levels.
    pub fn new(lines: Box<dyn GpioLines>, clock: SharedClock, config: &Config) -> Self {
        Self {
            bus: Bus::new(lines, clock, config),
            config: config.clone(),
            planner: None,
        }
    }

    /// Makes the next [`Driver::show`] reset the panel and send everything.
    pub fn forget(&mut self) {
        self.planner = None;
    }

    /// Returns once the panel holds `frame`. After the first, only what differs is sent.
    pub fn show(&mut self, frame: &PanelFrame, on: bool) -> io::Result<()> {
        if let Some(planner) = &mut self.planner {
            return self.bus.send(planner.update(frame, on));
        }
        self.bus.reset()?;
        self.planner = Some(Planner::new(&self.config, frame, on));
        (0..PAGES).try_for_each(|page| self.repaint(page))
    }

    /// Sends one page again, to mend noise. Does nothing before the first frame.
    pub(crate) fn repaint(&mut self, page: u8) -> io::Result<()> {
        match &mut self.planner {
            Some(planner) => self.bus.send(planner.repaint(page)),
            None => Ok(()),
        }
    }

    /// Reads one page of one controller back, and says what is wrong with it, if anything is.
    pub fn verify(&mut self, controller: usize, page: u8) -> io::Result<Option<String>> {
        let Some(planner) = &mut self.planner else {
            return Ok(None);
        };
        let select = self.config.selects.levels_of(controller);
        // Pulled up, lines that nobody drives cannot pass for a status.
        let status = self.bus.status(select, Pull::Up)?;
        let symptom = if !status.is_plausible() {
            Some("does not answer")
        } else if status.is_on() != planner.is_on() {
            Some("ignores instructions")
        } else {
            planner.forget_addresses();
            let written = planner.page(controller, page);
            let mut held = vec![0; written.len()];
            self.bus.read_ram(select, page, 0, &mut held)?;
            (held != written).then_some("does not hold what was written to it")
        };
        self.bus.park()?;
        Ok(symptom.map(|symptom| format!("Controller {} {symptom}", controller + 1)))
    }
}
