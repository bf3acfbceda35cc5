//! The `[backlight]` table.

use std::time::Duration;

use super::{ConfigDiagnostic, MappedPin, PanelSignal, header};
use crate::settings::{Document, Setting, not_empty};
use crate::wording::listed;

/// How the light is driven, and when.
#[derive(Clone, Debug, PartialEq)]
pub struct BacklightConfig {
    /// `None` for a light that is only switched, or not driven at all.
    pub pwm: Option<PwmConfig>,
    /// The light is on while its line, or its PWM, is low.
    pub active_low: bool,
    /// In percent, at most 100, until a caller sets another.
    pub brightness: u8,
    /// How long after the last activity the light goes off. `None` is never.
    pub idle_timeout: Option<Duration>,
}

/// Dimming by the kernel. The backlight then has no line among the pin map's pins.
#[derive(Clone, Debug, PartialEq)]
pub struct PwmConfig {
    /// Which channel. Whether it exists is not known until it is opened.
    pub output: PwmOutput,
    /// In hertz, from 50 to 100,000.
    pub frequency: u32,
}

/// The ways to name a PWM channel.
#[derive(Clone, Debug, PartialEq)]
pub enum PwmOutput {
    /// The Pi's own PWM, on this GPIO.
    Header(u32),
    /// A device's name or a `pwmchip` folder, and a channel of it.
    Device(String, u32),
}

/// Takes the backlight's line out of `pins` if the PWM drives it.
pub fn read(document: &Document, pins: &mut Vec<MappedPin>) -> BacklightConfig {
    let frequency = document
        .table("backlight")
        .number("frequency", 50..=100_000)
        .unwrap_or(1000);
    let pwm = read_pwm_output(document, pins).map(|output| PwmConfig { output, frequency });
    if pwm.is_some() {
        // Requesting the line as a GPIO would take it away from the PWM.
        pins.retain(|pin| pin.signal != PanelSignal::Backlight);
    }
    BacklightConfig {
        pwm,
        active_low: document
            .table("backlight")
            .flag("active_low")
            .unwrap_or(false),
        brightness: document
            .table("backlight")
            .number("brightness", 0..=100)
            .unwrap_or(100) as u8,
        idle_timeout: document
            .table("backlight")
            .interval("idle_timeout")
            .flatten(),
    }
}

fn read_pwm_output(document: &Document, pins: &[MappedPin]) -> Option<PwmOutput> {
    let setting = document.table("backlight").find("pwm")?;
    let text = setting.text().unwrap_or_default();
    if text.eq_ignore_ascii_case("false") {
        return None;
    }
    if text.eq_ignore_ascii_case("true") {
        return header_pwm(document, setting, pins);
    }
    let wanted = r#"true for the Pi's own PWM, or "device:channel" for another"#;
    document.table("backlight").read("pwm", wanted, |text| {
        let (device, channel) = text.rsplit_once(':')?;
        Some(PwmOutput::Device(not_empty(device)?, channel.parse().ok()?))
    })
}

fn header_pwm(document: &Document, setting: &Setting, pins: &[MappedPin]) -> Option<PwmOutput> {
    if let Some(pin) = pins.iter().find(|pin| pin.signal == PanelSignal::Backlight)
        && let Some(gpio) = pin.place.line.on_header()
        && header::PWM_GPIOS.contains(&gpio)
    {
        return Some(PwmOutput::Header(gpio));
    }
    let gpios = listed(header::PWM_GPIOS, "or");
    let cause = format!("pwm needs the backlight on GPIO {gpios}.");
    let cure = "Move the wire, and set backlight = 12 in [pins].";
    document.report(ConfigDiagnostic::at(setting.line, cause, cure));
    None
}
