//! Learning the chip-select table. Any levels may be written to, but few are safe to read.

use std::io;

use super::wire_of;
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
pub fn examine(
    bus: &mut Bus,
    answering: &[u8],
    config: &Config,
) -> io::Result<Result<String, Vec<String>>> {
    let table = &config.selects;
    let all_levels = 0..1_u8 << table.lines();
    // For each answering level, one bit for every level at which a write reaches the same
    // controller.
    let mut reach = vec![0_u16; answering.len()];
    for levels in all_levels.clone() {
        answering
            .iter()
            .try_for_each(|&select| mark(bus, select, 0))?;
        mark(bus, levels, 0x5a)?;
        for (reach, &select) in reach.iter_mut().zip(answering) {
            let mut held = [0];
            bus.read_ram(select, 0, 0, &mut held)?;
            *reach |= u16::from(held == [0x5a]) << levels;
        }
    }
    // In the map's order as far as possible: reading cannot tell left from right.
    let mut found: Vec<(u8, u16)> = answering
        .iter()
        .map(|&select| table.listeners(select).0.wrapping_sub(1))
        .zip(reach)
        .collect();
    found.sort_unstable();
    let mut patterns = Vec::new();
    for pattern in found
        .iter()
        .map(|&(_, reach)| pattern(reach, table.lines()))
    {
        if !patterns.contains(&pattern) {
            patterns.push(pattern);
        }
    }

    let wires = listed(
        (0..table.lines() as u8).map(|line| wire_of(config, Signal::Select(line))),
        "and",
    );
    let Some(actual) = ChipSelects::new(&patterns)
        .ok()
        .filter(|actual| actual.controllers() >= table.controllers())
    else {
        let is_silent = |&index: &usize| {
            !answering
                .iter()
                .any(|&select| table.listeners(select).contains(index))
        };
        let silent: Vec<String> = (0..table.controllers())
            .filter(is_silent)
            .map(|index| {
                format!(
                    "Controller {} is silent (chip select \"{}\"). Check {wires}; if they are \
                     sound, the module is faulty.",
                    index + 1,
                    table.patterns()[index]
                )
            })
            .collect();
        return Ok(Err(if silent.is_empty() {
            vec![format!(
                "The controllers cannot be told apart. Check {wires}: one is loose or stuck."
            )]
        } else {
            silent
        }));
    };
    // The map works if each set of levels that the driver uses reaches whom it is meant to.
    let mut used = (1..1_u8 << table.controllers())
        .map(Controllers)
        .filter_map(|set| Some((set, table.levels_for(set)?)));
    Ok(
        if actual.controllers() == table.controllers()
            && used.all(|(set, levels)| actual.listeners(levels) == set)
        {
            Ok(format!(
                "All controllers answer, and {table} works. Which is leftmost only the eye can \
                 tell: `ks0108ctl test-pattern`."
            ))
        } else {
            Err(vec![format!(
                "The map has {table}, but this module needs {actual}. Set that in [panel]; if the \
                 halves then come out swapped, reverse the list."
            )])
        },
    )
}

fn mark(bus: &mut Bus, select: u8, byte: u8) -> io::Result<()> {
    [
        Instruction::SetPage(0),
        Instruction::SetColumn(0),
        Instruction::WriteData(byte),
    ]
    .into_iter()
    .try_for_each(|instruction| bus.write(select, instruction))
}

/// The pattern of a controller that listens at the levels in `reach`.
fn pattern(reach: u16, lines: usize) -> String {
    let listens_with = |line: usize, level: usize| {
        (0..1 << lines).any(|levels: usize| reach >> levels & 1 == 1 && levels >> line & 1 == level)
    };
    (0..lines)
        .map(
            |line| match (listens_with(line, 0), listens_with(line, 1)) {
                (true, false) => '0',
                (false, true) => '1',
                _ => 'x',
            },
        )
        .collect()
}
