//! What one controller holds, and the instructions that would change it.

use super::frame::Columns;
use super::{Instruction, PAGES};
use crate::config::SIDE;

/// For each page, one bit for each column that has to be written.
pub type DirtyColumns = [u64; PAGES as usize];

/// The address registers, where they are known.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct RamAddress {
    page: Option<u8>,
    column: Option<u8>,
}

#[derive(Clone, Debug)]
pub struct ShadowRam {
    pub ram: Columns,
    /// One bit for each column that reaches the glass.
    pub wired: u64,
    pub start_line: u8,
    pub address: RamAddress,
}

fn byte_of(column: u64, page: u8) -> u8 {
    column.to_le_bytes()[usize::from(page)]
}

/// The RAM that shows `glass` when the start line is `start_line`.
pub fn ram_for(glass: &Columns, start_line: u8) -> Columns {
    glass.map(|column| column.rotate_left(start_line.into()))
}

impl ShadowRam {
    pub fn page(&self, page: u8) -> [u8; SIDE] {
        self.ram.map(|column| byte_of(column, page))
    }

    pub fn dirty(&self, wanted: &Columns) -> DirtyColumns {
        let mut dirty = DirtyColumns::default();
        for (column, (held, wanted)) in self.ram.iter().zip(wanted).enumerate() {
            if held == wanted {
                continue;
            }
            for (page, difference) in dirty.iter_mut().zip((held ^ wanted).to_le_bytes()) {
                *page |= u64::from(difference != 0) << column;
            }
        }
        dirty
    }

    /// The number of transfers that write `dirty`.
    pub fn cost(&self, dirty: &DirtyColumns) -> usize {
        let mut address = self.address;
        self.address
            .page_order()
            .map(|page| address.cost(page, dirty[usize::from(page)]))
            .sum()
    }
}

impl RamAddress {
    /// Every page, starting with the one that needs no addressing.
    pub fn page_order(self) -> impl Iterator<Item = u8> {
        (0..PAGES).map(move |step| (self.page.unwrap_or(0) + step) % PAGES)
    }

    /// What is true of both.
    pub fn in_common_with(self, other: Self) -> Self {
        Self {
            page: self.page.filter(|_| self.page == other.page),
            column: self.column.filter(|_| self.column == other.column),
        }
    }

    /// Emits the instructions that write `columns` of a page from `ram`, and follows them.
    pub fn write(
        &mut self,
        page: u8,
        columns: u64,
        ram: &Columns,
        mut emit: impl FnMut(Instruction),
    ) {
        // A new address costs one transfer, so only a gap of one column is worth bridging. That is
        // a tie in count, but it keeps controllers in step, and then they share their addressing.
        let mut columns = columns | (columns << 1 & columns >> 1);
        while columns != 0 {
            let column = columns.trailing_zeros() as u8;
            columns &= columns - 1;
            if self.page != Some(page) {
                self.page = Some(page);
                emit(Instruction::SetPage(page));
            }
            if self.column != Some(column) {
                emit(Instruction::SetColumn(column));
            }
            let byte = byte_of(ram[usize::from(column)], page);
            emit(Instruction::WriteData(byte));
            // The datasheets disagree on what follows the last column.
            self.column = Some(column + 1).filter(|&next| usize::from(next) < SIDE);
        }
    }

    /// As [`RamAddress::write`], only counting.
    pub fn cost(&mut self, page: u8, columns: u64) -> usize {
        let mut transfers = 0;
        self.write(page, columns, &[0; SIDE], |_| transfers += 1);
        transfers
    }
}
