//! Each controller's instructions, merged into one order for the bus.

use super::{Instruction, Transfer};
use crate::config::{ChipSelects, Controllers};

/// Its buffers are reused, so that planning allocates nothing after the first frame.
#[derive(Clone)]
pub struct Schedule {
    /// One for each controller. What several get together is in the queue of the first of them.
    queues: Vec<Vec<Transfer>>,
    /// By [`slot`], who still waits for each instruction in the turn under way.
    waiting: [Controllers; 512],
    pub transfers: Vec<Transfer>,
}

fn slot(instruction: Instruction) -> usize {
    usize::from(instruction.is_data()) << 8 | usize::from(instruction.byte())
}

impl Schedule {
    pub fn new(controllers: usize) -> Self {
        Self {
            queues: vec![Vec::new(); controllers],
            waiting: [Controllers::default(); 512],
            transfers: Vec::new(),
        }
    }

    pub fn queue(&mut self, controller: usize, instruction: Instruction) {
        self.queue_shared(Controllers::only(controller), instruction);
    }

    /// Until the next [`Schedule::interleave`], these controllers must get nothing apart.
    pub fn queue_shared(&mut self, to: Controllers, instruction: Instruction) {
        self.queues[to.first()].push(Transfer { to, instruction });
    }

    /// Empties the queues in turns, so that one controller is written while another is busy.
    /// Controllers that want the same in the same turn share a transfer, if the selects allow.
    pub fn interleave(&mut self, selects: &ChipSelects) {
        let turns = self.queues.iter().map(Vec::len).max().unwrap_or(0);
        for turn in 0..turns {
            let due = || self.queues.iter().filter_map(|queue| queue.get(turn));
            for transfer in due() {
                self.waiting[slot(transfer.instruction)].0 |= transfer.to.0;
            }
            for &Transfer { to, instruction } in due() {
                let alike = &mut self.waiting[slot(instruction)];
                if !alike.contains(to.first()) {
                    continue;
                }
                let may_share = *alike != to && selects.levels_for(*alike).is_some();
                let to = if may_share { *alike } else { to };
                alike.0 &= !to.0;
                self.transfers.push(Transfer { to, instruction });
            }
        }
        self.queues.iter_mut().for_each(Vec::clear);
    }
}
