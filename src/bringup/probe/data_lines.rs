//! Open, stuck, crossed and joined data lines.
//!
//! A bad line garbles instructions too, so the first tests use only status reads and the Pi's pull
//! resistors.

use std::io;

use super::by_reading::round_trip;
use super::wire_of;
use crate::config::{Config, Signal};
use crate::gpio::Pull;
use crate::ks0108::{Bus, Instruction, Status};
use crate::wording::listed;

/// The data lines that hold their level against both pulls during a status read.
pub fn driven(bus: &mut Bus, select: u8) -> io::Result<u8> {
    let up = bus.status(select, Pull::Up)?.0;
    let down = bus.status(select, Pull::Down)?.0;
    // All ones is what a level shifter's own pull-ups give; no controller sends it.
    Ok(if down == u8::MAX { 0 } else { !(up ^ down) })
}

pub fn examine(bus: &mut Bus, select: u8, config: &Config) -> io::Result<Vec<String>> {
    let name = |bits: u8| {
        listed(
            (0..8)
                .filter(|bit| bits >> bit & 1 != 0)
                .map(|bit| wire_of(config, Signal::Data(bit))),
            "and",
        )
    };
    let each = |bits: u8, verdict: &'static str| {
        (0..8)
            .map(|bit| 1 << bit)
            .filter(move |bit| bits & bit != 0)
            .map(move |bit| format!("{} {verdict}", name(bit)))
    };

    bus.write(select, Instruction::DisplayOn(true))?;
    let open = !driven(bus, select)?;
    let stuck_low = !bus.sense(Pull::Up)?;
    let stuck_high = bus.sense(Pull::Down)? & bus.status(select, Pull::Down)?.0;
    let faults: Vec<String> = each(
        open,
        "is open: nothing from the panel arrives on it. Reseat or replace that wire.",
    )
    .chain(each(stuck_low, "is stuck low. Look for a short to ground."))
    .chain(each(
        stuck_high,
        "is stuck high. Look for a short to the supply, or a loose wire behind a level shifter.",
    ))
    .collect();
    if !faults.is_empty() {
        return Ok(faults);
    }

    // Each column gets its own number, so that a read shows which column an instruction reached.
    let numbers = std::array::from_fn(|column| column as u8);
    let held = round_trip(bus, select, &numbers, None)?;
    if held.iter().all(|&byte| byte == held[0]) {
        let status = bus.status(select, Pull::Down)?;
        let is_in_reset = status.0 & Status::IN_RESET != 0;
        return Ok(vec![
            if is_in_reset && status.0 & Status::OFF != 0 && status.is_plausible() {
                format!(
                    "The panel is held in reset. Check {}: it must be at VDD.",
                    wire_of(config, Signal::Reset)
                )
            } else {
                format!(
                    "The panel answers, but stores nothing. Check {} and {}.",
                    wire_of(config, Signal::RegisterSelect),
                    wire_of(config, Signal::ReadWrite)
                )
            },
        ]);
    }
    if held != numbers {
        return Ok(vec![garbled(config)]);
    }

    // Data read back is crossed twice and looks right, but an address is crossed only once.
    let mut crossed = 0;
    for bit in (0..6).map(|bit| 1 << bit) {
        let mut reached = [0];
        bus.read_ram(select, 0, bit, &mut reached)?;
        crossed |= if reached == [bit] { 0 } else { bit };
    }
    if crossed != 0 {
        return Ok(vec![format!(
            "Data lines are crossed: check {}. Swap the wires, or their values in [pins].",
            name(crossed)
        )]);
    }

    let walking = std::array::from_fn(|column| {
        (1_u8 << (column % 8)) ^ if column & 8 == 0 { 0 } else { u8::MAX }
    });
    let wrong = round_trip(bus, select, &walking, None)?
        .iter()
        .zip(walking)
        .fold(0, |wrong, (held, sent)| wrong | held ^ sent);
    if wrong != 0 {
        return Ok(vec![format!(
            "Bits change on the way: check {} for a short between neighbours.",
            name(wrong)
        )]);
    }
    let mut obeys = true;
    for on in [false, true] {
        bus.write(select, Instruction::DisplayOn(on))?;
        let status = bus.status(select, Pull::Up)?;
        obeys &= status.is_plausible() && status.is_on() == on;
    }
    Ok((!obeys).then(|| garbled(config)).into_iter().collect())
}

fn garbled(config: &Config) -> String {
    let first = wire_of(config, Signal::Data(0));
    let last = wire_of(config, Signal::Data(7));
    format!(
        "Instructions arrive garbled. Check that the data lines are in order, from {first} to \
         {last}, and that RS is not loose."
    )
}
