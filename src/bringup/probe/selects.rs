//! Learning the chip-select table. Any levels may be written to, but few are safe to read.

use std::io;

use super::{Verdict, wire_of};
use crate::config::{ChipSelects, Config, Controllers, Signal};
use crate::ks0108::{Bus, Instruction};
use crate::wording::listed;

/// The levels at which neither the map's table nor any known one of that shape selects two
/// controllers.
pub fn safe_to_read(table: &ChipSelects) -> Vec<u8> {
    let is_alike = |other: &ChipSelects| {
        (other.lines(), other.controllers()) == (table.lines(), table.controllers())
    };
    let tables: Vec<ChipSelects> = ChipSelects::known()
        .filter(is_alike)
        .chain([table.clone()])
        .collect();
    (0..1 << table.lines())
        .filter(|&levels| {
            tables
                .iter()
                .all(|table| table.listeners(levels).count() <= 1)
        })
        .collect()
}

/// `answering` are the safe levels at which a controller answered.
pub fn examine(bus: &mut Bus, answering: &[u8], config: &Config) -> io::Result<Verdict> {
    let table = &config.selects;
    let patterns = learn_patterns(bus, answering, table)?;
    let verdict = match ChipSelects::new(&patterns) {
        Ok(actual) if works_on(table, &actual) => Ok(format!(
            "All controllers answer, and {table} works. Which is leftmost only the eye can tell: \
             `ks0108ctl test-pattern`."
        )),
        Ok(actual) if actual.controllers() >= table.controllers() => Err(vec![format!(
            "The map has {table}, but this module needs {actual}. Set that in [panel]; if the \
             halves then come out swapped, reverse the list."
        )]),
        _ => Err(missing_controllers(answering, config)),
    };
    Ok(verdict)
}

/// One for each controller that can be told from the others.
fn learn_patterns(bus: &mut Bus, answering: &[u8], table: &ChipSelects) -> io::Result<Vec<String>> {
    const MARK: u8 = 0x5a;
    // For each answering level, one bit for every level at which a write reaches the same
    // controller.
    let mut reach = vec![0_u16; answering.len()];
    for levels in 0..1_u8 << table.lines() {
        for &select in answering {
            mark(bus, select, 0)?;
        }
        mark(bus, levels, MARK)?;
        for (reach, &select) in reach.iter_mut().zip(answering) {
            let mut held = [0];
            bus.read_ram(select, 0, 0, &mut held)?;
            *reach |= u16::from(held == [MARK]) << levels;
        }
    }
    // In the map's order as far as possible, and strangers last: reading cannot tell left from
    // right.
    let rank = |&select: &u8| table.listeners(select).0.wrapping_sub(1);
    let mut found: Vec<(u8, u16)> = answering.iter().map(rank).zip(reach).collect();
    found.sort_unstable();
    let mut patterns = Vec::new();
    for (_, reach) in found {
        let pattern = pattern(reach, table.lines());
        if !patterns.contains(&pattern) {
            patterns.push(pattern);
        }
    }
    Ok(patterns)
}

/// Whether each set of levels that the driver takes from `table` reaches whom it is meant to.
fn works_on(table: &ChipSelects, actual: &ChipSelects) -> bool {
    let arrives = |set: Controllers| {
        table
            .levels_for(set)
            .is_none_or(|levels| actual.listeners(levels) == set)
    };
    let mut sets = (1..1_u8 << table.controllers()).map(Controllers);
    actual.controllers() == table.controllers() && sets.all(arrives)
}

/// Why fewer controllers were found than the map has.
fn missing_controllers(answering: &[u8], config: &Config) -> Vec<String> {
    let table = &config.selects;
    let wires = (0..table.lines() as u8).map(|line| wire_of(config, Signal::Select(line)));
    let wires = listed(wires, "and");
    let mut faults = Vec::new();
    for (index, pattern) in table.patterns().iter().enumerate() {
        let reaches_it = |&select: &u8| table.listeners(select).contains(index);
        if !answering.iter().any(reaches_it) {
            faults.push(format!(
                "Controller {} is silent (chip select \"{pattern}\"). Check {wires}; if they are \
                 sound, the module is faulty.",
                index + 1
            ));
        }
    }
    if faults.is_empty() {
        faults.push(format!(
            "The controllers cannot be told apart. Check {wires}: one is loose or stuck."
        ));
    }
    faults
}

fn mark(bus: &mut Bus, select: u8, byte: u8) -> io::Result<()> {
    bus.write(select, Instruction::SetPage(0))?;
    bus.write(select, Instruction::SetColumn(0))?;
    bus.write(select, Instruction::WriteData(byte))
}

/// The pattern of a controller that listens at the levels in `reach`.
fn pattern(reach: u16, lines: usize) -> String {
    let listens_with = |line: usize, level: usize| {
        (0..1 << lines).any(|levels: usize| reach >> levels & 1 == 1 && levels >> line & 1 == level)
    };
    let wanted_on = |line| match (listens_with(line, 0), listens_with(line, 1)) {
        (true, false) => '0',
        (false, true) => '1',
        _ => 'x',
    };
    (0..lines).map(wanted_on).collect()
}
