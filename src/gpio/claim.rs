//! From a pin map to held lines.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use super::chip::cannot_use;
use super::joined::{JoinedLines, positions, share_of};
use super::{CountedLines, GpioHost, GpioLines, Levels, LocatedPin, locate, pack};
use crate::config::{Config, ConfigDiagnostic};
use crate::program::{Exit, ProgramError};

/// Requests the pin map's lines as outputs at `levels`: each of `groups` in turn, with one
/// request for each of its chips. Every later call to the kernel is counted in `calls`.
pub fn claim(
    host: &dyn GpioHost,
    config: &Config,
    groups: &[Levels],
    levels: Levels,
    calls: &Arc<AtomicU64>,
) -> Result<Box<dyn GpioLines>, ProgramError> {
    let located = locate(host, config)?;
    refuse_held(config, &located)?;
    let mut joined = JoinedLines::default();
    for &group in groups {
        for (LocatedPin { chip, uapi, .. }, members) in by_chip(&located, group) {
            let offsets: Vec<u32> = positions(members)
                .map(|position| located[position].offset)
                .collect();
            let explain = |error| cannot_use(&chip.path, &error);
            let request = host
                .request(&chip.path, *uapi, &offsets, share_of(levels, members))
                .map_err(explain)?;
            let request = Box::new(CountedLines::new(request, calls.clone()));
            joined
                .add(request, chip, members, levels)
                .map_err(explain)?;
            tracing::debug!("holding lines {offsets:?} of {chip} through uAPI {uapi:?}");
        }
    }
    Ok(Box::new(joined))
}

/// For each chip that has lines of `group`: the first of them, and all of them.
fn by_chip(located: &[LocatedPin], group: Levels) -> Vec<(&LocatedPin, Levels)> {
    let mut parts = Vec::new();
    let mut waiting = group;
    while let Some(first) = located.get(waiting.trailing_zeros() as usize) {
        let on_its_chip = pack(located.iter().map(|line| line.chip.path == first.chip.path));
        parts.push((first, waiting & on_its_chip));
        waiting &= !on_its_chip;
    }
    parts
}

fn refuse_held(config: &Config, located: &[LocatedPin]) -> Result<(), ProgramError> {
    // A second daemon holds every line, and one line says it all.
    let conflicts: Vec<ConfigDiagnostic> =
        match located.iter().find(|line| line.is_held_by_ks0108d()) {
            Some(line) => line.conflict().into_iter().collect(),
            None => located.iter().filter_map(LocatedPin::conflict).collect(),
        };
    if conflicts.is_empty() {
        return Ok(());
    }
    Err(Exit::Unavailable.because(config.describe(conflicts)))
}
