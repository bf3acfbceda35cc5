//! One KS0108: its RAM and registers.

use std::time::Duration;

use super::Rule;

pub struct Controller {
    ram: [[u8; 64]; 8],
    x_address: usize,
    /// Past 63 once the last column has been written.
    y_address: usize,
    z_address: usize,
    on: bool,
    output_latch: u8,
    pub busy_until: Duration,
}

impl Controller {
    /// As after power-on or a brown-out: nothing is known.
    pub fn garbage(random: &mut fastrand::Rng) -> Self {
        Self {
            ram: std::array::from_fn(|_| std::array::from_fn(|_| random.u8(..))),
            x_address: random.usize(..8),
            y_address: random.usize(..64),
            z_address: random.usize(..64),
            on: random.bool(),
            output_latch: random.u8(..),
            busy_until: Duration::ZERO,
        }
    }

    pub fn reset(&mut self) {
        self.on = false;
        self.z_address = 0;
    }

    pub fn instruction(&mut self, code: u8) -> Result<(), Rule> {
        match code {
            0b0011_1110..=0b0011_1111 => self.on = code % 2 == 1,
            0b0100_0000..=0b0111_1111 => self.y_address = usize::from(code % 64),
            0b1011_1000..=0b1011_1111 => self.x_address = usize::from(code % 8),
            0b1100_0000..=0b1111_1111 => self.z_address = usize::from(code % 64),
            _ => return Err(Rule::UnknownInstruction),
        }
        Ok(())
    }

    pub fn write_data(&mut self, byte: u8) -> Result<(), Rule> {
        let page = &mut self.ram[self.x_address];
        let cell = page.get_mut(self.y_address).ok_or(Rule::ColumnOverrun)?;
        *cell = byte;
        self.y_address += 1;
        Ok(())
    }

    /// What a data read shows.
    pub fn latch(&self) -> u8 {
        self.output_latch
    }

    /// What the end of a data read does.
    pub fn fetch(&mut self) {
        self.output_latch = match self.ram[self.x_address].get(self.y_address) {
            Some(&byte) => byte,
            // Past the last column, give something that no driver can count on.
            None => !self.output_latch,
        };
        self.y_address = (self.y_address + 1).min(64);
    }

    pub fn status(&self, now: Duration, in_reset: bool) -> u8 {
        u8::from(now < self.busy_until) << 7 | u8::from(!self.on) << 5 | u8::from(in_reset) << 4
    }

    pub fn shows(&self, column: usize, row: usize, has_start_line: bool) -> bool {
        let line = if has_start_line {
            (row + self.z_address) % 64
        } else {
            row
        };
        self.on && self.ram[line / 8][column] >> (line % 8) & 1 == 1
    }
}
