//! `ks0108d check`: everything that can be known without driving a line.

use std::path::Path;

use crate::config::Config;
use crate::gpio::{self, GpioHost, LocateError, LocatedPin};
use crate::program::{Exit, ProgramError};
use crate::{backlight, panel};

/// The report for a pin map that can be used. Warnings are logged.
pub fn check(host: &dyn GpioHost, config: &Config) -> Result<String, ProgramError> {
    super::review(config, Some(host));
    let (width, height) = config.size();
    let panel = config
        .pins
        .iter()
        .map(|pin| format!("{}={}", pin.signal, pin.line_name()));
    let buttons = config
        .buttons
        .pins
        .iter()
        .map(|pin| format!("{}={}", pin.signal, pin.line_name()));
    let pins: Vec<String> = panel.chain(buttons).collect();
    let summary = format!(
        "{} is valid: {}, {width}x{height}, {}.\n{}\n",
        config.file,
        config.model.name,
        config.selects,
        pins.join(" ")
    );

    let lines = match gpio::locate(host, config) {
        Ok(lines) => lines,
        Err(LocateError::Other(error)) => return Err(error),
        Err(LocateError::NoChip(error)) => {
            let cause = error.message.lines().next().unwrap_or_default();
            return Ok(format!("{summary}Its lines were not checked. {cause}\n"));
        }
    };
    let (ours, others): (Vec<&LocatedPin>, Vec<&LocatedPin>) =
        lines.iter().partition(|line| line.is_held_by_ks0108d());
    let conflicts: Vec<_> = others.iter().filter_map(|line| line.conflict()).collect();
    if !conflicts.is_empty() {
        return Err(Exit::Unavailable.because(config.describe(conflicts)));
    }
    if let Some(pwm) = &config.backlight.pwm {
        backlight::find(Path::new(backlight::SYSFS), &pwm.output)?;
    }
    let summary = summary + &check_buttons(host, config);
    Ok(match ours.len() {
        0 => format!("{summary}All {} lines are free.\n", lines.len()),
        held => format!(
            "{summary}The running ks0108d holds {held} of the {} lines, and nobody else holds \
             any.\n",
            lines.len()
        ),
    })
}

/// A line of the report, if there are buttons. The panel works without them, so a bad line is only
/// a warning.
fn check_buttons(host: &dyn GpioHost, config: &Config) -> String {
    let pins = &config.buttons.pins;
    let mut sound = 0;
    for pin in pins {
        match panel::locate_button(host, config, pin) {
            Ok(_) => sound += 1,
            Err(why) => tracing::warn!("{why}"),
        }
    }
    match pins.len() {
        0 => String::new(),
        all => format!("Of the buttons' {all} lines, {sound} can be used.\n"),
    }
}
