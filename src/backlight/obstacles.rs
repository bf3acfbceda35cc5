//! Why a Pi's backlight will not dim, though every write to its PWM succeeds.

use std::fs;
use std::path::Path;

use super::device_tree::{self, PwmRoute};
use super::{PI_5_DEVICE, device_of, find, folders_of_class, function_for, overlay_for};
use crate::config::{Config, ConfigDiagnostic, PwmOutput};
use crate::gpio::{CONSUMER, GpioHost, LineInfo, header_line};
use crate::wording::{listed, quoted};

/// The sound card of the headphone jack, in newer kernels and in older ones.
const ANALOGUE_CARDS: [&str; 2] = ["Headphones", "ALSA"];

/// Looks, and changes nothing. These are warnings, since a pin can be put right behind the kernel's
/// back.
pub fn obstacles(host: &dyn GpioHost, sysfs: &Path, config: &Config) -> Vec<ConfigDiagnostic> {
    let Some(pwm) = &config.backlight.pwm else {
        return Vec::new();
    };
    let PwmOutput::Header(gpio) = pwm.output else {
        return Vec::new();
    };
    let Ok((chip, _)) = find(sysfs, &pwm.output) else {
        return Vec::new();
    };
    let mut obstacles = Vec::new();
    if let Some(line) = header_line(host, config, gpio) {
        obstacles.extend(taken_as_a_gpio(gpio, &line));
    }
    if let Some(routes) = device_tree::routes(sysfs, &chip.join("device")) {
        obstacles.extend(routed_elsewhere(gpio, &routes));
    }
    let is_pi_5 = device_of(&chip).as_deref() == Some(PI_5_DEVICE);
    if !is_pi_5 && has_analogue_audio(sysfs) {
        obstacles.push(shared_with_audio());
    }
    obstacles
}

fn taken_as_a_gpio(gpio: u32, line: &LineInfo) -> Option<ConfigDiagnostic> {
    let holder = line.holder.as_deref().unwrap_or_default();
    let (history, cure) = if !holder.is_empty() && holder != CONSUMER {
        (
            format!("{} holds it as a GPIO line", quoted(holder)),
            "Stop that program or driver, and reboot.",
        )
    } else if line.is_output {
        (
            "it has been used as a GPIO line since the Pi started".into(),
            "Only a reboot gives it back.",
        )
    } else {
        return None;
    };
    Some(ConfigDiagnostic::in_general(
        format!("the backlight will not dim: the PWM has lost GPIO{gpio}, because {history}."),
        cure,
    ))
}

fn routed_elsewhere(gpio: u32, routes: &[PwmRoute]) -> Option<ConfigDiagnostic> {
    let fault = if let Some(route) = routes.iter().find(|route| route.gpio == gpio) {
        let function = route.function?;
        if function == function_for(gpio) {
            return None;
        }
        format!("GPIO{gpio} is set to func={function}, which is not its PWM")
    } else if routes.is_empty() {
        format!("the PWM is routed to no pin, and the pin map has GPIO{gpio}")
    } else {
        let pins = routes.iter().map(|route| format!("GPIO{}", route.gpio));
        let pins = listed(pins, "and");
        format!("the PWM is routed to {pins}, and the pin map has GPIO{gpio}")
    };
    let cure = format!(
        "Make the line in config.txt {}, and reboot.",
        overlay_for(gpio)
    );
    Some(ConfigDiagnostic::in_general(
        format!("the backlight will not dim: {fault}."),
        cure,
    ))
}

fn has_analogue_audio(sysfs: &Path) -> bool {
    folders_of_class(sysfs, "sound")
        .filter_map(|card| fs::read_to_string(card.join("id")).ok())
        .any(|name| ANALOGUE_CARDS.contains(&name.trim()))
}

fn shared_with_audio() -> ConfigDiagnostic {
    ConfigDiagnostic::in_general(
        "the backlight may not dim: analogue audio is on, and it uses both channels of the PWM.",
        "Set dtparam=audio=off in config.txt, and reboot. Sound over HDMI or USB is not affected.",
    )
}
