//! Why a Pi's backlight will not dim, though every write to its PWM succeeds.

use std::fs;
use std::path::Path;

use super::device_tree::{
    Route, {self},
};
use super::{PI_5_DEVICE, device_of, find, function_for, overlay_for};
use crate::config::{Config, ConfigDiagnostic, PwmOutput};
use crate::gpio::{CONSUMER, Host, LineInfo, header_line};
use crate::wording::{listed, quoted};

/// The sound card of the headphone jack, in newer kernels and in older ones.
const ANALOGUE_CARDS: [&str; 2] = ["Headphones", "ALSA"];

/// Looks, and changes nothing. These are warnings, since a pin can be put right behind the kernel's
/// back.
pub fn obstacles(host: &dyn Host, sysfs: &Path, config: &Config) -> Vec<ConfigDiagnostic> {
    let Some(output @ &PwmOutput::Header(gpio)) =
        config.backlight.pwm.as_ref().map(|pwm| &pwm.output)
    else {
        return Vec::new();
    };
    let Ok((chip, _)) = find(sysfs, output) else {
        return Vec::new();
    };
    let is_pi_5 = device_of(&chip).as_deref() == Some(PI_5_DEVICE);
    let obstacles = [
        header_line(host, config, gpio).and_then(|line| taken_as_a_gpio(gpio, &line)),
        device_tree::routes(sysfs, &chip.join("device"))
            .and_then(|routes| routed_elsewhere(gpio, &routes)),
        (!is_pi_5 && has_analogue_audio(sysfs)).then(shared_with_audio),
    ];
    obstacles.into_iter().flatten().collect()
}

fn taken_as_a_gpio(gpio: u32, line: &LineInfo) -> Option<ConfigDiagnostic> {
    let (history, cure) = match line.holder.as_deref() {
        Some(holder) if !holder.is_empty() && holder != CONSUMER => (
            format!("{} holds it as a GPIO line", quoted(holder)),
            "Stop that program or driver, and reboot.",
        ),
        _ if line.is_output => (
            "it has been used as a GPIO line since the Pi started".into(),
            "Only a reboot gives it back.",
        ),
        _ => return None,
    };
    Some(ConfigDiagnostic::in_general(
        format!("the backlight will not dim: the PWM has lost GPIO{gpio}, because {history}."),
        cure,
    ))
}

fn routed_elsewhere(gpio: u32, routes: &[Route]) -> Option<ConfigDiagnostic> {
    let fault = match routes
        .iter()
        .find(|route| route.gpio == gpio)
        .map(|route| route.function)
    {
        Some(Some(function)) if function != function_for(gpio) => {
            format!("GPIO{gpio} is set to func={function}, which is not its PWM")
        }
        Some(_) => return None,
        None if routes.is_empty() => {
            format!("the PWM is routed to no pin, and the map has GPIO{gpio}")
        }
        None => {
            let pins = listed(
                routes.iter().map(|route| format!("GPIO{}", route.gpio)),
                "and",
            );
            format!("the PWM is routed to {pins}, and the map has GPIO{gpio}")
        }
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
    let cards = fs::read_dir(sysfs.join("class/sound"))
        .into_iter()
        .flatten()
        .flatten();
    let mut names = cards.filter_map(|card| fs::read_to_string(card.path().join("id")).ok());
    names.any(|name| ANALOGUE_CARDS.contains(&name.trim()))
}

fn shared_with_audio() -> ConfigDiagnostic {
    ConfigDiagnostic::in_general(
        "the backlight may not dim: analogue audio is on, and it uses both channels of the PWM.",
        "Set dtparam=audio=off in config.txt, and reboot. Sound over HDMI or USB is not affected.",
    )
}
