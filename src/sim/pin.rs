//! The module's logic pins, and sets of them.

use std::str::FromStr;

/// A logic pin of the module.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pin {
    /// A data line, from 0 to 7.
    Db(u8),
    /// High for data, and low for an instruction or the status.
    Rs,
    /// High to read.
    Rw,
    /// A write is taken as this falls, and a read is answered while it is high.
    E,
    /// Low holds the controllers in reset.
    Reset,
    /// Switches the light's transistor. The controllers do not see it.
    Backlight,
    /// `Cs(1)` is CS1. There are 16.
    Cs(u8),
}

/// In a set of pins, the data bus is the low byte.
pub const DATA_BUS: u32 = 0xff;
/// CS1 to CS16.
const SELECTS: u32 = 0xffff * Pin::Cs(1).bit();
pub const ADDRESS: u32 = Pin::Rs.bit() | Pin::Rw.bit() | SELECTS;

impl Pin {
    /// The set of this pin alone.
    pub const fn bit(self) -> u32 {
        1 << match self {
            Self::Db(bit) => bit,
            Self::Rs => 8,
            Self::Rw => 9,
            Self::E => 10,
            Self::Reset => 11,
            Self::Backlight => 12,
            Self::Cs(number) => 12 + number,
        }
    }

    /// Whether the set `pins` has this one.
    pub fn is_in(self, pins: u32) -> bool {
        pins & self.bit() != 0
    }
}

impl FromStr for Pin {
    type Err = ();

    fn from_str(name: &str) -> Result<Self, ()> {
        Ok(match name.as_bytes() {
            b"rs" => Self::Rs,
            b"rw" => Self::Rw,
            b"e" => Self::E,
            b"reset" => Self::Reset,
            b"backlight" => Self::Backlight,
            [b'd', b'b', bit @ b'0'..=b'7'] => Self::Db(bit - b'0'),
            [b'c', b's', number @ b'1'..=b'9'] => Self::Cs(number - b'0'),
            [b'c', b's', b'1', digit @ b'0'..=b'6'] => Self::Cs(10 + digit - b'0'),
            _ => return Err(()),
        })
    }
}
