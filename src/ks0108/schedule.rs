//! Each controller's instructions, merged into one order for the bus.

use super::{Instruction, Transfer};
use crate::config::{ChipSelects, Controllers, MAX_CONTROLLERS};

/// Its buffers are reused, so that planning allocates nothing after the first frame.
#[derive(Clone, Default)]
pub struct Schedule {
    queues: [Vec<Instruction>; MAX_CONTROLLERS],
    pub transfers: Vec<Transfer>,
}

impl Schedule {
    pub fn queue(&mut self, controller: usize, instruction: Instruction) {
        self.queues[controller].push(instruction);
    }

    /// Empties the queues in turns, so that one controller is written while another is busy.
    /// Controllers that want the same in the same turn share a transfer, if the selects allow.
    pub fn interleave(&mut self, selects: &ChipSelects) {
        let turns = self.queues.iter().map(Vec::len).max().unwrap_or(0);
        for turn in 0..turns {
            let mut waiting = self.queues.each_ref().map(|queue| queue.get(turn).copied());
            for controller in 0..MAX_CONTROLLERS {
                let Some(instruction) = waiting[controller] else {
                    continue;
                };
                let alike: Controllers = (0..MAX_CONTROLLERS)
                    .filter(|&other| waiting[other] == Some(instruction))
                    .collect();
                let to = if selects.levels_for(alike).is_some() {
                    alike
                } else {
                    Controllers::only(controller)
                };
                for served in to.iter() {
                    waiting[served] = None;
                }
                self.transfers.push(Transfer { to, instruction });
            }
        }
        self.queues.iter_mut().for_each(Vec::clear);
    }
}
