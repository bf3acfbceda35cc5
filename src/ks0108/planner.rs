//! From one frame to the next in the fewest transfers. Pure: it assumes that each plan is sent.

use super::frame::Frame;
use super::schedule::Schedule;
use super::shadow::{Cursor, Dirty, Shadow, byte_of, ram_for};
use super::{Instruction, PAGES, Transfer, start_line};
use crate::config::{ChipSelects, Config, Controllers, MAX_CONTROLLERS, SIDE};

/// What the controllers hold, provided that every plan is sent whole and in order.
#[derive(Clone)]
pub struct Planner {
    selects: ChipSelects,
    may_scroll: bool,
    shadows: Vec<Shadow>,
    on: bool,
    schedule: Schedule,
}

impl Planner {
    /// Takes `frame` as shown. That comes true once every page has been repainted.
    pub fn new(config: &Config, frame: &Frame, on: bool) -> Self {
        let shadow = |&ram| Shadow {
            ram,
            start_line: 0,
            cursor: Cursor::default(),
        };
        Self {
            shadows: frame.0[..config.selects.controllers()]
                .iter()
                .map(shadow)
                .collect(),
            selects: config.selects.clone(),
            may_scroll: config.hardware_scroll,
            on,
            schedule: Schedule::default(),
        }
    }

    /// The transfers that show `frame`: none, if it shows already.
    pub fn update(&mut self, frame: &Frame, on: bool) -> &[Transfer] {
        self.schedule.transfers.clear();
        let mut dirty = self.take_frame(frame, on);
        self.schedule.interleave(&self.selects);

        for page in self.shadows[0].cursor.page_order() {
            self.write_twins(page, &mut dirty);
        }
        self.write_apart(&dirty, on);
        self.on = on;
        self.schedule.interleave(&self.selects);
        &self.schedule.transfers
    }

    /// Makes `frame` what the shadows hold, and queues what has to precede its data.
    fn take_frame(&mut self, frame: &Frame, on: bool) -> [Dirty; MAX_CONTROLLERS] {
        let mut dirty = [Dirty::default(); MAX_CONTROLLERS];
        for (controller, (shadow, glass)) in self.shadows.iter_mut().zip(&frame.0).enumerate() {
            if self.on && !on {
                self.schedule
                    .queue(controller, Instruction::DisplayOn(false));
            }
            let line = if self.may_scroll {
                start_line::choose(shadow, glass)
            } else {
                0
            };
            if line != shadow.start_line {
                shadow.start_line = line;
                self.schedule
                    .queue(controller, Instruction::SetStartLine(line));
            }
            let wanted = ram_for(glass, line);
            dirty[controller] = shadow.dirty(&wanted);
            shadow.ram = wanted;
        }
        dirty
    }

    /// Queues each controller's own data, and only then switches it on.
    fn write_apart(&mut self, dirty: &[Dirty; MAX_CONTROLLERS], on: bool) {
        for (controller, shadow) in self.shadows.iter_mut().enumerate() {
            for page in shadow.cursor.page_order() {
                let columns = dirty[controller][usize::from(page)];
                let queue = |instruction| self.schedule.queue(controller, instruction);
                shadow.cursor.write(page, columns, &shadow.ram, queue);
            }
            if on && !self.on {
                self.schedule
                    .queue(controller, Instruction::DisplayOn(true));
            }
        }
    }

    /// Writes one page again, trusting no register. The last page brings the start line and
    /// the on state with it, so that garbage is never switched on. A sound panel shows no change.
    pub fn repaint(&mut self, page: u8) -> &[Transfer] {
        self.schedule.transfers.clear();
        self.forget_addresses();
        for (controller, shadow) in self.shadows.iter_mut().enumerate() {
            let queue = |instruction| self.schedule.queue(controller, instruction);
            shadow.cursor.write(page, u64::MAX, &shadow.ram, queue);
            if page == PAGES - 1 {
                self.schedule
                    .queue(controller, Instruction::SetStartLine(shadow.start_line));
                self.schedule
                    .queue(controller, Instruction::DisplayOn(self.on));
            }
        }
        self.schedule.interleave(&self.selects);
        &self.schedule.transfers
    }

    /// For after someone else has used the bus.
    pub fn forget_addresses(&mut self) {
        for shadow in &mut self.shadows {
            shadow.cursor = Cursor::default();
        }
    }

    /// Whether the last plan left the display on.
    pub fn is_on(&self) -> bool {
        self.on
    }

    /// What a page of a controller's RAM should hold.
    pub fn page(&self, controller: usize, page: u8) -> [u8; SIDE] {
        self.shadows[controller]
            .ram
            .map(|column| byte_of(column, page))
    }

    /// Writes a page once for all the controllers that want the same in it, as after a clear.
    fn write_twins(&mut self, page: u8, dirty: &mut [Dirty; MAX_CONTROLLERS]) {
        let index = usize::from(page);
        for first in 0..self.shadows.len() {
            let is_twin = |&other: &usize| {
                dirty[other][index] != 0 && self.page(other, page) == self.page(first, page)
            };
            let twins: Controllers = (first..self.shadows.len()).filter(is_twin).collect();
            if twins.count() < 2 || self.selects.levels_for(twins).is_none() {
                continue;
            }
            let cursors = || twins.iter().map(|twin| self.shadows[twin].cursor);
            let cost_apart: usize = cursors()
                .zip(twins.iter())
                .map(|(mut cursor, twin)| cursor.cost(page, dirty[twin][index]))
                .sum();
            let columns = twins
                .iter()
                .fold(0, |columns, twin| columns | dirty[twin][index]);
            let mut cursor = cursors().reduce(Cursor::in_common_with).unwrap_or_default();
            if cursor.clone().cost(page, columns) >= cost_apart {
                continue;
            }
            cursor.write(page, columns, &self.shadows[first].ram, |instruction| {
                self.schedule.transfers.push(Transfer {
                    to: twins,
                    instruction,
                })
            });
            for twin in twins.iter() {
                self.shadows[twin].cursor = cursor;
                dirty[twin][index] = 0;
            }
        }
    }
}
