//! Probing with read-back: who answers, then the data lines, the chip selects and the busy time.
//!
//! Each stage relies on those before it, so the first that finds a fault is the last.

use std::io;
use std::time::Duration;

use super::page::{SAFE_BUSY_WAIT, round_trip};
use super::{Probe, StageResult, data_lines, selects, wire_of};
use crate::config::{Config, PanelSignal, SelectLevels};
use crate::ks0108::{Bus, PanelFrame};
use crate::program::ProgramError;
use crate::raster::Bitmap;

const RESOLUTION: Duration = Duration::from_nanos(500);

pub fn examine(probe: &Probe<'_>) -> Result<Vec<String>, ProgramError> {
    let mut passed = Vec::new();
    let faults = probe.drive(probe.config, |driver| {
        let faults = stages(&mut driver.bus, probe.config, &mut passed)?;
        driver.bus.busy_wait = SAFE_BUSY_WAIT;
        driver.show(&PanelFrame::new(&Bitmap::default(), probe.config), false)?;
        Ok(faults)
    })?;
    for finding in passed {
        probe.say(&format!("ok: {finding}"))?;
    }
    Ok(faults)
}

fn stages(bus: &mut Bus, config: &Config, passed: &mut Vec<String>) -> io::Result<Vec<String>> {
    bus.busy_wait = SAFE_BUSY_WAIT;
    bus.reset()?;
    let mut answering = Vec::new();
    for select in selects::safe_to_read(&config.selects) {
        if data_lines::driven(bus, select)?.count_ones() > 4 {
            answering.push(select);
        }
    }
    let Some(&first) = answering.first() else {
        let wires = [
            PanelSignal::Enable,
            PanelSignal::ReadWrite,
            PanelSignal::RegisterSelect,
        ]
        .map(|signal| wire_of(config, signal))
        .join(", ");
        return Ok(vec![format!(
            "No controller answers. Check VDD and VSS, {wires}, and the chip selects. If they are \
             sound, try enable_pulse = \"5us\" in [timing]."
        )]);
    };

    let faults = data_lines::examine(bus, first, config)?;
    if !faults.is_empty() {
        return Ok(faults);
    }
    passed.push("DB0 to DB7 carry data both ways.".into());

    match selects::examine(bus, &answering, config)? {
        Ok(finding) => passed.push(finding),
        Err(faults) => return Ok(faults),
    }

    let mut busy = Some(Duration::ZERO);
    for &select in &answering {
        busy = busy.max(busy_time(bus, select)?);
    }
    match judge_busy_time(busy, config.busy_wait) {
        Ok(finding) => passed.push(finding),
        Err(faults) => return Ok(faults),
    }
    Ok(Vec::new())
}

/// The shortest gap at which no byte is lost, or `None` if this host cannot write fast enough to
/// lose one.
///
/// Turning the bus around to poll the busy flag takes longer than the flag is up.
fn busy_time(bus: &mut Bus, select: SelectLevels) -> io::Result<Option<Duration>> {
    let mut too_short = Duration::ZERO;
    let mut enough = SAFE_BUSY_WAIT;
    let mut has_lost = false;
    let mut round = 0_u8;
    while enough - too_short > RESOLUTION {
        let gap = (too_short + enough) / 2;
        // Other bytes each time, so that what an earlier round left cannot hide a loss.
        round += 1;
        let bytes =
            std::array::from_fn(|column| (column as u8).wrapping_mul(37).wrapping_add(round));
        if round_trip(bus, select, &bytes, Some(gap))? == bytes {
            enough = gap;
        } else {
            too_short = gap;
            has_lost = true;
        }
    }
    Ok(has_lost.then_some(enough))
}

fn judge_busy_time(busy: Option<Duration>, configured: Duration) -> StageResult {
    let Some(busy) = busy else {
        return Ok(format!(
            "No byte is lost even at this host's full speed, so busy_wait = \"{}us\" is ample.",
            configured.as_micros()
        ));
    };
    // The controller's oscillator drifts with temperature and supply.
    let advice = format!(
        "With a quarter to spare, that suggests busy_wait = \"{}us\" in [timing].",
        (busy * 5 / 4).as_micros() + 1
    );
    let measured = format!(
        "The slowest controller is busy for {:.1} µs",
        busy.as_secs_f64() * 1e6
    );
    if busy > configured + RESOLUTION {
        let fault = format!("{measured}, longer than busy_wait, so bytes are lost. {advice}");
        return Err(vec![fault]);
    }
    Ok(format!("{measured}, which busy_wait covers. {advice}"))
}
