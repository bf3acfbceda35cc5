//! From one frame to the next in the fewest transfers. Pure: it assumes that each plan is sent.

use std::collections::HashMap;

use super::frame::PanelFrame;
use super::schedule::Schedule;
use super::shadow::{DirtyColumns, RamAddress, ShadowRam, ram_for};
use super::{Instruction, PAGES, Transfer, start_line};
use crate::config::{ChipSelects, Config, Controllers, MAX_CONTROLLERS, SIDE};

/// What the controllers hold, provided that every plan is sent whole and in order.
#[derive(Clone)]
pub struct Planner {
    selects: ChipSelects,
    may_scroll: bool,
    shadows: Vec<ShadowRam>,
    on: bool,
    schedule: Schedule,
    /// Who wants which bytes in one page. Kept between calls for its allocation.
    alike: HashMap<[u8; SIDE], Controllers>,
}

impl Planner {
    /// Takes `frame` as shown. That comes true once every page has been repainted.
    pub fn new(config: &Config, frame: &PanelFrame, on: bool) -> Self {
        let shadow = |(controller, &ram)| ShadowRam {
            ram,
            wired: u64::MAX >> (SIDE - config.area_of(controller).width),
            start_line: 0,
            address: RamAddress::default(),
        };
        Self {
            shadows: frame.0.iter().enumerate().map(shadow).collect(),
            selects: config.selects.clone(),
            may_scroll: config.hardware_scroll,
            on,
            schedule: Schedule::new(frame.0.len()),
            alike: HashMap::new(),
        }
    }

    /// The transfers that show `frame`: none, if it shows already.
    pub fn update(&mut self, frame: &PanelFrame, on: bool) -> &[Transfer] {
        self.schedule.transfers.clear();
        let mut dirty = self.take_frame(frame, on);
        self.schedule.interleave(&self.selects);

        for page in self.shadows[0].address.page_order() {
            if self.write_twins(page, &mut dirty) {
                // The others fill the time in which the twins are busy.
                self.write_apart(|_| std::iter::once(page), &mut dirty);
                self.schedule.interleave(&self.selects);
            }
        }
        self.write_apart(RamAddress::page_order, &mut dirty);
        if on && !self.on {
            for controller in 0..self.shadows.len() {
                self.schedule
                    .queue(controller, Instruction::DisplayOn(true));
            }
        }
        self.on = on;
        self.schedule.interleave(&self.selects);
        &self.schedule.transfers
    }

    /// Makes `frame` what the shadows hold, and queues what has to precede its data.
    fn take_frame(&mut self, frame: &PanelFrame, on: bool) -> [DirtyColumns; MAX_CONTROLLERS] {
        let mut dirty = [DirtyColumns::default(); MAX_CONTROLLERS];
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

    /// Queues each controller's own data in the `pages` that follow from its cursor.
    fn write_apart<Pages: Iterator<Item = u8>>(
        &mut self,
        pages: impl Fn(RamAddress) -> Pages,
        dirty: &mut [DirtyColumns],
    ) {
        for (controller, shadow) in self.shadows.iter_mut().enumerate() {
            for page in pages(shadow.address) {
                let columns = std::mem::take(&mut dirty[controller][usize::from(page)]);
                let queue = |instruction| self.schedule.queue(controller, instruction);
                shadow.address.write(page, columns, &shadow.ram, queue);
            }
        }
    }

    /// Writes one page again, trusting no register. The last page brings the start line and
    /// the on state with it, so that garbage is never switched on. A sound panel shows no change.
    pub(crate) fn repaint(&mut self, page: u8) -> &[Transfer] {
        self.schedule.transfers.clear();
        self.forget_addresses();
        for (controller, shadow) in self.shadows.iter_mut().enumerate() {
            let queue = |instruction| self.schedule.queue(controller, instruction);
            shadow.address.write(page, shadow.wired, &shadow.ram, queue);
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
    pub(crate) fn forget_addresses(&mut self) {
        for shadow in &mut self.shadows {
            shadow.address = RamAddress::default();
        }
    }

    /// Whether the last plan left the display on.
    pub(crate) fn is_on(&self) -> bool {
        self.on
    }

    /// What the wired columns of a page of a controller's RAM should hold.
    pub fn page(&self, controller: usize, page: u8) -> Vec<u8> {
        let shadow = &self.shadows[controller];
        shadow.page(page)[..shadow.wired.count_ones() as usize].into()
    }

    /// Queues a page once for all the controllers that want the same in it, as after a clear.
    /// Says whether there are any.
    fn write_twins(&mut self, page: u8, dirty: &mut [DirtyColumns]) -> bool {
        self.alike.clear();
        for (controller, shadow) in self.shadows.iter().enumerate() {
            if dirty[controller][usize::from(page)] != 0 {
                self.alike.entry(shadow.page(page)).or_default().0 |= 1 << controller;
            }
        }
        let mut has_twins = false;
        for &twins in self.alike.values() {
            if twins.count() > 1
                && self.selects.levels_for(twins).is_some()
                && let Some((mut address, columns)) =
                    shared_write(&self.shadows, twins, page, dirty)
            {
                let queue = |instruction| self.schedule.queue_shared(twins, instruction);
                address.write(page, columns, &self.shadows[twins.first()].ram, queue);
                for twin in twins.iter() {
                    self.shadows[twin].address = address;
                    dirty[twin][usize::from(page)] = 0;
                }
                has_twins = true;
            }
        }
        has_twins
    }
}

/// The cursor and the columns with which `twins` can be written together, if that saves transfers.
fn shared_write(
    shadows: &[ShadowRam],
    twins: Controllers,
    page: u8,
    dirty: &[DirtyColumns],
) -> Option<(RamAddress, u64)> {
    let apart = || {
        let of_twin = |twin: usize| (shadows[twin].address, dirty[twin][usize::from(page)]);
        twins.iter().map(of_twin)
    };
    let cost = |(mut address, columns): (RamAddress, u64)| address.cost(page, columns);
    let shared = apart().reduce(|one, other| (one.0.in_common_with(other.0), one.1 | other.1))?;
    (cost(shared) < apart().map(cost).sum()).then_some(shared)
}
