//! What a valid pin map may still break.

use std::fmt::Display;
use std::time::Duration;

use super::{Config, ConfigDiagnostic, MappedPin, PanelSignal, header};
use crate::wording::listed;

const SLOWEST_CONTROLLER: Duration = Duration::from_micros(19);

pub fn of(config: &Config) -> Vec<ConfigDiagnostic> {
    let on_the_header = config
        .pins
        .iter()
        .flat_map(|pin| [shared_with_a_peripheral(pin), enable_high_at_boot(pin)]);
    let mut warnings: Vec<ConfigDiagnostic> = on_the_header.flatten().collect();
    warnings.extend(
        config
            .buttons
            .pins
            .iter()
            .filter_map(shared_with_a_peripheral),
    );
    warnings.extend(buttons_without_a_pull(config));
    // An expander runs from the panel's own supply.
    if let Some(pin) = config.pin(PanelSignal::Reset)
        && !config.model.runs_at_3v3
        && !pin.is_on_an_expander()
    {
        warnings.push(ConfigDiagnostic::at(
            pin.line,
            "reset is on a 3.3 V line, but /RES of a 5 V panel needs 3.5 V; the panel may stay \
             blank.",
            "Unless there is a level shifter, tie /RES to VDD and remove reset.",
        ));
    }
    if config.read_back
        && let Some(pin) = config.pin(PanelSignal::ReadWrite)
    {
        warnings.push(ConfigDiagnostic::at(
            pin.line,
            "read_back lets the panel drive the data lines, and 5 V destroys a Pi's pins.",
            "Use it only through a level shifter, or with a panel that runs at 3.3 V.",
        ));
    }
    if config.busy_wait < SLOWEST_CONTROLLER {
        warnings.push(ConfigDiagnostic::in_general(
            format!(
                "busy_wait is {:?}, and a slow controller is busy for {SLOWEST_CONTROLLER:?}.",
                config.busy_wait
            ),
            "If dots are scattered or shifted, remove busy_wait.",
        ));
    }
    warnings.sort_by_key(|warning| warning.line);
    warnings
}

/// The kernel takes our request for a pull on an expander's line, and passes over it.
fn buttons_without_a_pull(config: &Config) -> Option<ConfigDiagnostic> {
    let pins = || {
        config
            .buttons
            .pins
            .iter()
            .filter(|pin| pin.is_on_an_expander())
    };
    let first = pins().next()?;
    let rail = if config.buttons.active_low {
        "the expander's supply"
    } else {
        "ground"
    };
    Some(ConfigDiagnostic::at(
        first.line,
        format!(
            "ks0108d cannot set a pull on an expander such as the MCP23017, so {} may be pressed \
             by noise.",
            listed(pins().map(|pin| pin.signal), "and")
        ),
        format!("Fit a 10 kΩ resistor from each line to {rail}, unless the board has them."),
    ))
}

fn shared_with_a_peripheral(pin: &MappedPin<impl Display>) -> Option<ConfigDiagnostic> {
    let gpio = pin.gpio?;
    let (peripheral, turn_off) = header::peripheral_on(gpio)?;
    let consequence = if header::is_held_by_its_peripheral(gpio) {
        format!("while {peripheral} is on, the line is refused")
    } else {
        format!("driving it breaks {peripheral}")
    };
    Some(ConfigDiagnostic::at(
        pin.line,
        format!(
            "{} is {}, which {peripheral} also uses; {consequence}.",
            pin.signal,
            pin.line_name()
        ),
        format!("Move the wire to a free pin, or {turn_off}."),
    ))
}

fn enable_high_at_boot(pin: &MappedPin) -> Option<ConfigDiagnostic> {
    if pin.signal != PanelSignal::Enable || !header::is_pulled_high_at_boot(pin.gpio?) {
        return None;
    }
    let cause = format!(
        "e is {}, which is pulled high at power-on, so the panel listens while the Pi boots.",
        pin.line_name()
    );
    let cure = "Move the wire to a pin that is pulled low, such as GPIO24.";
    Some(ConfigDiagnostic::at(pin.line, cause, cure))
}
