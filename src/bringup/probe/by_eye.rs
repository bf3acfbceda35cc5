//! Probing without read-back: the user's multimeter tests the lines, and their eyes the selects.

use super::{Probe, gpio_failed, wire_of};
use crate::config::{ChipSelects, Config, PanelSignal, SIDE};
use crate::draw;
use crate::ks0108::{PanelFrame, idle_levels};
use crate::program::{Exit, ProgramError, terminal};
use crate::text::Fonts;

pub fn examine(probe: &Probe<'_>) -> Result<Vec<String>, ProgramError> {
    let faults = step_through_lines(probe)?;
    if faults.is_empty() {
        step_through_tables(probe)
    } else {
        Ok(faults)
    }
}

/// The first letter of the answer, which is one of `letters`.
fn ask(probe: &Probe<'_>, question: &str, letters: &str) -> Result<char, ProgramError> {
    loop {
        probe.interruption.output(format!("{question} "))?;
        let Some(answer) = probe.interruption.read_line() else {
            return Err(Exit::NoInput.because(
                "\nWithout read_back, probe needs your answers, so the panel is not known to be \
                 sound.\nRun it in a terminal.",
            ));
        };
        let answer = answer.trim().to_lowercase();
        if let Some(letter) = answer.chars().next()
            && letters.contains(letter)
        {
            return Ok(letter);
        }
    }
}

fn step_through_lines(probe: &Probe<'_>) -> Result<Vec<String>, ProgramError> {
    let Probe {
        hardware, config, ..
    } = *probe;
    let mut lines = hardware.lines(config)?;
    let idle = idle_levels(config);
    probe.say(
        "Step 1: the wires. Put a multimeter's black probe on the module's VSS, and the red one \
         on each pin named.\nOne line at a time is high.\n",
    )?;
    let mut faults = Vec::new();
    for (index, pin) in config.pins.iter().enumerate() {
        // R/W is never raised: a 5 V panel would answer on the Pi's pins.
        if matches!(pin.signal, PanelSignal::ReadWrite | PanelSignal::Backlight) {
            continue;
        }
        let wire = wire_of(config, pin.signal);
        let question =
            format!("Is {wire} at about 3.3 V, neither 0 nor 5? [y]es, [n]o, [s]kip this step:");
        lines.set(idle | 1 << index).map_err(gpio_failed)?;
        let answer = ask(probe, &question, "yns");
        lines.set(idle).map_err(gpio_failed)?;
        match answer? {
            'n' => faults.push(format!(
                "{wire} does not follow its line. Reseat the wire, or correct {} in [pins].",
                pin.signal
            )),
            's' => break,
            _ => {}
        }
    }
    Ok(faults)
}

fn step_through_tables(probe: &Probe<'_>) -> Result<Vec<String>, ProgramError> {
    probe.say(
        "\nStep 2: the chip selects. A right picture has a whole frame, \"TOP LEFT\" at the top \
         left, and numbers in order.\nIf there is nothing to see, turn the contrast trimmer \
         first.\n",
    )?;
    let config = probe.config;
    for selects in tables_to_try(&config.selects) {
        show_test_pattern(probe, &selects)?;
        let question = format!("With {selects}, is the picture right? [y]es, [n]o:");
        if ask(probe, &question, "yn")? == 'n' {
            continue;
        }
        if selects == config.selects {
            return Ok(Vec::new());
        }
        return Ok(vec![format!(
            "The pin map has {}, but this module needs {selects}. Set that in [panel].",
            config.selects
        )]);
    }
    Ok(vec![
        "No known chip-select table gives a picture. Check the contrast, VDD and /RES, and see \
         docs/troubleshooting.md. If only the numbers were out of order, reorder the patterns of \
         chip_select."
            .into(),
    ])
}

/// The pin map's own, the known ones for as many lines, and the pin map's with the other polarity.
fn tables_to_try(own: &ChipSelects) -> Vec<ChipSelects> {
    let invert = |pattern: &String| -> String {
        let other = |level| match level {
            '0' => '1',
            '1' => '0',
            either => either,
        };
        pattern.chars().map(other).collect()
    };
    let inverted = ChipSelects::new(&own.patterns().iter().map(invert).collect::<Vec<_>>());
    let known = ChipSelects::known().filter(|table| table.lines() == own.lines());
    let mut tables = vec![own.clone()];
    for mut table in known.chain(inverted) {
        if table.controllers() == own.controllers() {
            table = table.in_rows_of(own.columns());
        }
        if !tables.contains(&table) {
            tables.push(table);
        }
    }
    tables
}

fn show_test_pattern(probe: &Probe<'_>, selects: &ChipSelects) -> Result<(), ProgramError> {
    let glass_width = if selects.columns() == probe.config.selects.columns() {
        probe.config.glass_width
    } else {
        selects.columns() * SIDE
    };
    let trial = Config {
        selects: selects.clone(),
        glass_width,
        ..probe.config.clone()
    };
    let (width, height) = trial.size();
    let mut fonts = Fonts::new(&[], trial.unifont.clone());
    let picture = draw::test_pattern(&mut fonts, width, height).unwrap_or_default();
    probe.drive(&trial, |driver| {
        driver.show(&PanelFrame::new(&picture, &trial), true)?;
        driver.bus.set_backlight_line(!trial.backlight.active_low)
    })?;
    if let Some(simulator) = &probe.hardware.simulator {
        let glass = simulator.module().glass();
        probe.interruption.output(terminal::picture(&glass))?;
    }
    Ok(())
}
