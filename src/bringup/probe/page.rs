//! Writing a page of a controller's RAM, to see what it holds afterwards.

use std::io;
use std::time::Duration;

use crate::config::{SIDE, SelectLevels};
use crate::ks0108::{Bus, Instruction};

/// Three times the slowest controller reported, so that timing cannot be mistaken for a wiring
/// fault.
pub const SAFE_BUSY_WAIT: Duration = Duration::from_micros(200);

/// Writes a page with `gap` between bytes, and reads it back at leisure.
pub fn round_trip(
    bus: &mut Bus,
    select: SelectLevels,
    bytes: &[u8; SIDE],
    gap: Option<Duration>,
) -> io::Result<[u8; SIDE]> {
    bus.write(select, Instruction::SetPage(0))?;
    bus.write(select, Instruction::SetColumn(0))?;
    for &byte in bytes {
        bus.write(select, Instruction::WriteData(byte))?;
        bus.busy_wait = gap.unwrap_or(SAFE_BUSY_WAIT);
    }
    bus.busy_wait = SAFE_BUSY_WAIT;
    let mut held = [0; SIDE];
    bus.read_ram(select, 0, 0, &mut held)?;
    Ok(held)
}
