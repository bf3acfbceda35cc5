//! Learning the chip-select table. Any levels may be written to, but few are safe to read.

use std::io;

use super::{StageResult, wire_of};
use crate::config::{ChipSelects, Config, Controllers, PanelSignal, SelectLevels};
use crate::ks0108::{Bus, Instruction};
use crate::wording::listed;

/// Up to this many lines, a module that differs from the pin map has one of the known tables.
const FEW_LINES: usize = 2;

/// The levels at which the pin map reaches each controller, which the daemon reads at too. With few
/// lines, also those at which no known table of that shape selects two controllers.
pub fn safe_to_read(table: &ChipSelects) -> Vec<SelectLevels> {
    let mut safe: Vec<SelectLevels> = (0..table.controllers())
        .map(|controller| table.levels_of(controller))
        .collect();
    if table.lines() <= FEW_LINES {
        let is_alike = |other: &ChipSelects| {
            (other.lines(), other.controllers()) == (table.lines(), table.controllers())
        };
        let tables = || ChipSelects::known().filter(is_alike).chain([table.clone()]);
        let is_safe =
            |&levels: &SelectLevels| tables().all(|table| table.listeners(levels).count() <= 1);
        safe.extend((0..1 << table.lines()).filter(is_safe));
    }
    safe.sort_unstable();
    safe.dedup();
    safe
}

/// `answering` are the safe levels at which a controller answered.
pub fn examine(
    bus: &mut Bus,
    answering: &[SelectLevels],
    config: &Config,
) -> io::Result<StageResult> {
    let table = &config.selects;
    let (levels, patterns) = learn_patterns(bus, answering, table)?;
    let are_apart = are_independent(bus, &levels)?;
    let in_the_map_s_rows = |actual: ChipSelects| match actual.controllers() == table.controllers()
    {
        true => actual.in_rows_of(table.columns()),
        false => actual,
    };
    let verdict = match ChipSelects::new(&patterns).map(in_the_map_s_rows) {
        Ok(actual) if are_apart && works_on(table, &actual) => Ok(format!(
            "All controllers answer, and {table} works. Their order only the eye can tell: \
             `ks0108ctl test-pattern`."
        )),
        Ok(actual) if are_apart && actual.controllers() >= table.controllers() => {
            Err(vec![format!(
                "The pin map has {table}, but this module needs {actual}. Set that in [panel]; if \
                 the numbers of `ks0108ctl test-pattern` then come out of order, reorder the \
                 patterns."
            )])
        }
        _ => Err(missing_controllers(answering, config)),
    };
    Ok(verdict)
}

/// For each controller that can be told from the others: levels that reach it, and its pattern.
fn learn_patterns(
    bus: &mut Bus,
    answering: &[SelectLevels],
    table: &ChipSelects,
) -> io::Result<(Vec<SelectLevels>, Vec<String>)> {
    // In the pin map's order as far as possible, and strangers last: reading cannot tell left from
    // right.
    let mut answering = answering.to_vec();
    answering.sort_by_key(|&select| table.listeners(select).first());
    let (mut levels, mut patterns) = (Vec::new(), Vec::new());
    for select in answering {
        let pattern = (0..table.lines())
            .map(|line| level_needed(bus, select, 1 << line))
            .collect::<io::Result<String>>()?;
        if !patterns.contains(&pattern) {
            levels.push(select);
            patterns.push(pattern);
        }
    }
    Ok((levels, patterns))
}

/// What the controller at `select` needs of one `line`: x if a write still reaches it with that
/// line at the other level.
fn level_needed(bus: &mut Bus, select: SelectLevels, line: SelectLevels) -> io::Result<char> {
    const MARK: u8 = 0x5a;
    write_mark(bus, select, 0)?;
    write_mark(bus, select ^ line, MARK)?;
    Ok(match (read_mark(bus, select)?, select & line) {
        (MARK, _) => 'x',
        (_, 0) => '0',
        _ => '1',
    })
}

/// Whether each of `levels` keeps a byte of its own while the others are written.
fn are_independent(bus: &mut Bus, levels: &[SelectLevels]) -> io::Result<bool> {
    for (mark, &select) in (1..).zip(levels) {
        write_mark(bus, select, mark)?;
    }
    for (mark, &select) in (1..).zip(levels) {
        if read_mark(bus, select)? != mark {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Whether the levels that the driver takes from `table` reach whom they are meant to: each
/// controller alone, each pair, and all together.
fn works_on(table: &ChipSelects, actual: &ChipSelects) -> bool {
    let count = table.controllers();
    let arrives = |set: Controllers| {
        table
            .levels_for(set)
            .is_none_or(|levels| actual.listeners(levels) == set)
    };
    let pairs_with =
        |one: usize| (one..count).map(move |other| Controllers::from_iter([one, other]));
    let mut sets = (0..count)
        .flat_map(pairs_with)
        .chain([(0..count).collect()]);
    actual.controllers() == count && sets.all(arrives)
}

/// Why fewer controllers were found than the pin map has.
fn missing_controllers(answering: &[SelectLevels], config: &Config) -> Vec<String> {
    let table = &config.selects;
    let wire = |line: usize| wire_of(config, PanelSignal::Select(line as u8));
    let is_heard = |&index: &usize| {
        let reaches_it = |&select: &SelectLevels| table.listeners(select).contains(index);
        answering.iter().any(reaches_it)
    };
    let mut faults = Vec::new();
    for (index, pattern) in table.patterns().iter().enumerate() {
        if !is_heard(&index) {
            let wires = listed(suspect_lines(table, index).into_iter().map(wire), "and");
            faults.push(format!(
                "Controller {} is silent (chip select \"{pattern}\"). Check {wires}; if the wiring \
                 is sound, the module is faulty.",
                index + 1
            ));
        }
    }
    // A line that stays active joins its controller to every other, so only that one is heard alone.
    if let [survivor] = Vec::from_iter((0..table.controllers()).filter(is_heard))[..]
        && let [own] = suspect_lines(table, survivor)[..]
        && faults.len() > 1
    {
        return vec![format!(
            "Only controller {} answers by itself. Check {}: if it is loose or stuck, that \
             controller drowns out the others. Then check their chip selects.",
            survivor + 1,
            wire(own)
        )];
    }
    if faults.is_empty() {
        let wires = listed((0..table.lines()).map(wire), "and");
        faults.push(format!(
            "The controllers cannot be told apart. Check {wires}: one is loose or stuck, or \
             chip_select has their polarity wrong."
        ));
    }
    faults
}

/// The lines that may keep a controller silent. Among many, that is the one which is its own.
fn suspect_lines(table: &ChipSelects, controller: usize) -> Vec<usize> {
    let level = |index: usize, line: usize| table.levels_of(index) >> line & 1;
    let is_its_own = |&line: &usize| {
        let is_alike = |&other: &usize| level(other, line) == level(controller, line);
        (0..table.controllers()).filter(is_alike).count() == 1
    };
    match (0..table.lines()).find(is_its_own) {
        Some(own) if table.lines() > FEW_LINES => vec![own],
        _ => (0..table.lines()).collect(),
    }
}

fn write_mark(bus: &mut Bus, select: SelectLevels, byte: u8) -> io::Result<()> {
    bus.write(select, Instruction::SetPage(0))?;
    bus.write(select, Instruction::SetColumn(0))?;
    bus.write(select, Instruction::WriteData(byte))
}

fn read_mark(bus: &mut Bus, select: SelectLevels) -> io::Result<u8> {
    let mut held = [0];
    bus.read_ram(select, 0, 0, &mut held)?;
    Ok(held[0])
}
