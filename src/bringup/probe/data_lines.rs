//! Open, stuck, crossed and joined data lines.
//!
//! A bad line garbles instructions too, so the first tests use only status reads and the Pi's pull
//! resistors.

use std::io;

use super::page::round_trip;
use super::wire_of;
use crate::config::{Config, PanelSignal, SelectLevels};
use crate::gpio::Pull;
use crate::ks0108::{Bus, Instruction, StatusByte};
use crate::wording::listed;

/// The data lines that hold their level against both pulls during a status read.
pub fn driven(bus: &mut Bus, select: SelectLevels) -> io::Result<u8> {
    let up = bus.status(select, Pull::Up)?.0;
    let down = bus.status(select, Pull::Down)?.0;
    // All ones is what a level shifter's own pull-ups give; no controller sends it.
    Ok(if down == u8::MAX { 0 } else { !(up ^ down) })
}

/// Each test relies on those before it, so the first that finds a fault is the last.
pub fn examine(bus: &mut Bus, select: SelectLevels, config: &Config) -> io::Result<Vec<String>> {
    let faults = find_open_or_stuck_lines(bus, select, config)?;
    if !faults.is_empty() {
        return Ok(faults);
    }
    for test in [
        find_lost_writes,
        find_crossed_lines,
        find_shorted_lines,
        find_ignored_instructions,
    ] {
        if let Some(fault) = test(bus, select, config)? {
            return Ok(vec![fault]);
        }
    }
    Ok(Vec::new())
}

fn find_open_or_stuck_lines(
    bus: &mut Bus,
    select: SelectLevels,
    config: &Config,
) -> io::Result<Vec<String>> {
    bus.write(select, Instruction::DisplayOn(true))?;
    let open = !driven(bus, select)?;
    let stuck_low = !bus.sense(Pull::Up)?;
    let stuck_high = bus.sense(Pull::Down)? & bus.status(select, Pull::Down)?.0;

    let mut faults = Vec::new();
    let mut blame = |bits: u8, symptom: &str| {
        faults.extend(wires(config, bits).map(|wire| format!("{wire} {symptom}")));
    };
    blame(
        open,
        "is open: nothing from the panel arrives on it. Reseat or replace that wire.",
    );
    blame(stuck_low, "is stuck low. Look for a short to ground.");
    blame(
        stuck_high,
        "is stuck high. Look for a short to the supply, or a loose wire behind a level shifter.",
    );
    Ok(faults)
}

/// Leaves each column holding its own number, so that a later read shows which one it reached.
fn find_lost_writes(
    bus: &mut Bus,
    select: SelectLevels,
    config: &Config,
) -> io::Result<Option<String>> {
    let numbers = std::array::from_fn(|column| column as u8);
    let held = round_trip(bus, select, &numbers, None)?;
    if held == numbers {
        return Ok(None);
    }
    if held.iter().any(|&byte| byte != held[0]) {
        return Ok(Some(garbled(config)));
    }
    let status = bus.status(select, Pull::Down)?;
    let is_in_reset =
        status.is_plausible() && !status.is_on() && status.0 & StatusByte::IN_RESET != 0;
    let fault = if is_in_reset {
        let reset = wire_of(config, PanelSignal::Reset);
        format!("The panel is held in reset. Check {reset}: it must be at VDD.")
    } else {
        let register = wire_of(config, PanelSignal::RegisterSelect);
        let read = wire_of(config, PanelSignal::ReadWrite);
        format!("The panel answers, but stores nothing. Check {register} and {read}.")
    };
    Ok(Some(fault))
}

/// Data read back is crossed twice and looks right, but an address is crossed only once.
fn find_crossed_lines(
    bus: &mut Bus,
    select: SelectLevels,
    config: &Config,
) -> io::Result<Option<String>> {
    let mut crossed = 0;
    for bit in (0..6).map(|bit| 1 << bit) {
        let mut reached = [0];
        bus.read_ram(select, 0, bit, &mut reached)?;
        if reached != [bit] {
            crossed |= bit;
        }
    }
    if crossed == 0 {
        return Ok(None);
    }
    let wires = listed(wires(config, crossed), "and");
    Ok(Some(format!(
        "Data lines are crossed: check {wires}. Swap the wires, or their values in [pins]."
    )))
}

/// Walks a one, and then a zero, across the lines.
fn find_shorted_lines(
    bus: &mut Bus,
    select: SelectLevels,
    config: &Config,
) -> io::Result<Option<String>> {
    let walking = std::array::from_fn(|column| {
        let one = 1_u8 << (column % 8);
        if column & 8 == 0 { one } else { !one }
    });
    let held = round_trip(bus, select, &walking, None)?;
    let mut wrong = 0;
    for (held, sent) in held.into_iter().zip(walking) {
        wrong |= held ^ sent;
    }
    if wrong == 0 {
        return Ok(None);
    }
    let wires = listed(wires(config, wrong), "and");
    Ok(Some(format!(
        "Bits change on the way: check {wires} for a short between neighbours."
    )))
}

fn find_ignored_instructions(
    bus: &mut Bus,
    select: SelectLevels,
    config: &Config,
) -> io::Result<Option<String>> {
    let mut obeys = true;
    for on in [false, true] {
        bus.write(select, Instruction::DisplayOn(on))?;
        let status = bus.status(select, Pull::Up)?;
        obeys &= status.is_plausible() && status.is_on() == on;
    }
    Ok((!obeys).then(|| garbled(config)))
}

/// The wire of each data line that is set in `bits`.
fn wires(config: &Config, bits: u8) -> impl Iterator<Item = String> {
    (0..8)
        .filter(move |bit| bits >> bit & 1 != 0)
        .map(|bit| wire_of(config, PanelSignal::Data(bit)))
}

fn garbled(config: &Config) -> String {
    let first = wire_of(config, PanelSignal::Data(0));
    let last = wire_of(config, PanelSignal::Data(7));
    format!(
        "Instructions arrive garbled. Check that the data lines are in order, from {first} to \
         {last}, and that RS is not loose."
    )
}
