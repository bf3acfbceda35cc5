//! `ks0108d check`: everything that can be known without driving a line.

use std::path::Path;

use crate::backlight;
use crate::config::Config;
use crate::gpio::{self, Host, Located, NoLines};
use crate::program::{Exit, ProgramError};

/// The report for a map that can be used. Warnings are logged.
pub fn check(host: &dyn Host, config: &Config) -> Result<String, ProgramError> {
    super::review(config, Some(host));
    let (width, height) = config.size();
    let pins: Vec<String> = config
        .pins
        .iter()
        .map(|pin| format!("{}={}", pin.signal, pin.place))
        .collect();
    let summary = format!(
        "{} is valid: {}, {width}x{height}, {}.\n{}\n",
        config.file,
        config.model.name,
        config.selects,
        pins.join(" ")
    );

    let lines = match gpio::locate(host, config) {
        Ok(lines) => lines,
        Err(NoLines::Other(error)) => return Err(error),
        Err(NoLines::NoChip(error)) => {
            let cause = error.message.lines().next().unwrap_or_default();
            return Ok(format!("{summary}Its lines were not checked. {cause}\n"));
        }
    };
    let (ours, others): (Vec<&Located>, Vec<&Located>) =
        lines.iter().partition(|line| line.is_held_by_ks0108d());
    let conflicts: Vec<_> = others.iter().filter_map(|line| line.conflict()).collect();
    if !conflicts.is_empty() {
        return Err(Exit::Unavailable.because(config.describe(conflicts)));
    }
    if let Some(pwm) = &config.backlight.pwm {
        backlight::find(Path::new(backlight::SYSFS), &pwm.output)?;
    }
    Ok(match ours.len() {
        0 => format!("{summary}All {} lines are free.\n", lines.len()),
        held => format!(
            "{summary}The running ks0108d holds {held} of the {} lines, and nobody else holds \
             any.\n",
            lines.len()
        ),
    })
}
