//! The controller's instructions and its status byte.

use crate::config::Controllers;

/// What the host can write, named as in the datasheets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Instruction {
    /// Shows the RAM, or nothing. The RAM is kept either way.
    DisplayOn(bool),
    /// The "Y address", 0 to 63.
    SetColumn(u8),
    /// The "X address", 0 to 7.
    SetPage(u8),
    /// The RAM row shown at the top, 0 to 63.
    SetStartLine(u8),
    /// Eight dots of a column, the top one in bit 0. The column then moves on by one.
    WriteData(u8),
}

impl Instruction {
    /// The levels of DB0 to DB7. An address must be in range, or it makes another instruction.
    pub fn byte(self) -> u8 {
        match self {
            Self::DisplayOn(on) => 0x3e | u8::from(on),
            Self::SetColumn(column) => 0x40 | column,
            Self::SetPage(page) => 0xb8 | page,
            Self::SetStartLine(line) => 0xc0 | line,
            Self::WriteData(byte) => byte,
        }
    }

    /// The level of RS. Two module sheets have it backwards in their pin tables.
    pub fn is_data(self) -> bool {
        matches!(self, Self::WriteData(_))
    }
}

/// One pulse of E.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Transfer {
    /// Who listens. Some levels of the chip selects must reach exactly these.
    pub to: Controllers,
    /// What each of them is given.
    pub instruction: Instruction,
}

/// The byte of a status read. It means nothing unless it [is plausible](StatusByte::is_plausible).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StatusByte(pub u8);

impl StatusByte {
    const BUSY: u8 = 0x80;
    /// Set means off, whatever the prose of three module sheets says.
    pub(crate) const OFF: u8 = 0x20;
    /// Set while /RES is low, when the controller takes no instruction.
    pub(crate) const IN_RESET: u8 = 0x10;

    /// Whether a controller could have sent it: the other bits are always zero.
    pub(crate) fn is_plausible(self) -> bool {
        self.0 & !(Self::BUSY | Self::OFF | Self::IN_RESET) == 0
    }

    /// Whether the controller says that it shows its RAM.
    pub(crate) fn is_on(self) -> bool {
        self.0 & Self::OFF == 0
    }
}
