//! The `[pins]` table.

use std::fmt::Display;

use super::keys::move_to_its_table;
use super::{
    ChipSelects, ConfigDiagnostic, LineAddress, LineId, Model, PanelSignal, Terminal, header,
};
use crate::settings::{Document, Setting};
use crate::wording::{did_you_mean, escaped, listed, quoted};

/// One wire, from a GPIO line to the module, or to a button.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MappedPin<End = PanelSignal> {
    /// The far end. No two pins of a pin map share it.
    pub signal: End,
    /// The host's end, as the pin map gives it.
    pub place: LineAddress,
    /// Its number on a Pi's header, if it is on one: as the pin map says, until `gpio::identify`
    /// has seen the chip.
    pub gpio: Option<u32>,
    /// The label of its chip, if the pin map gives one or `gpio::identify` has seen it.
    pub chip_label: Option<String>,
    /// Where in the file it is set.
    pub line: usize,
}

impl<End> MappedPin<End> {
    /// The host's end as messages name it: "GPIO7" on a Pi, and "mcp23017:7" on another chip.
    pub(crate) fn line_name(&self) -> String {
        let mut place = self.place.clone();
        if matches!(place.line, LineId::Offset(_)) && self.gpio.is_none() {
            // On other boards too, the processor's own pins go by their GPIO numbers.
            let label = self.chip_label.clone();
            let other_chip = label.filter(|label| !label.to_lowercase().contains("pinctrl"));
            place.chip = place.chip.or(other_chip);
        }
        place.to_string()
    }

    /// Whether the line is an MCP23017's, or one of its relatives'.
    pub(crate) fn is_on_an_expander(&self) -> bool {
        let label = self.chip_label.as_deref().unwrap_or_default();
        label.to_lowercase().starts_with("mcp23")
    }
}

/// `selects` is `None` if the table is wrong, and then any chip selects pass.
pub fn read(
    document: &Document,
    model: &Model,
    selects: Option<&ChipSelects>,
    chip: Option<&str>,
) -> Vec<MappedPin> {
    let mut named: Vec<(PanelSignal, &Setting)> = Vec::new();
    for setting in document.table("pins").settings() {
        match signal_of(setting, model, selects, &named) {
            Ok(signal) => named.push((signal, setting)),
            Err(diagnostic) => document.report(diagnostic),
        }
    }
    report_missing(document, selects, &named);

    let mut pins: Vec<(MappedPin, &Setting)> = Vec::new();
    for &(signal, setting) in &named {
        let Some(pin) = read_pin(document, signal, setting, chip) else {
            continue;
        };
        let is_same = |(other, _): &&(MappedPin, &Setting)| other.place.is_same_as(&pin.place);
        if let Some((other, first)) = pins.iter().find(is_same) {
            let cause = format!(
                "{} and {} (line {}) are both {}.",
                key_of(signal, setting),
                key_of(other.signal, first),
                other.line,
                pin.line_name()
            );
            let cure = "Each signal needs a line of its own: move one of the wires.";
            document.report(ConfigDiagnostic::at(pin.line, cause, cure));
        }
        pins.push((pin, setting));
    }
    pins.sort_by_key(|(pin, _)| pin.signal);
    pins.into_iter().map(|(pin, _)| pin).collect()
}

/// `None` for a wrong value, which it reports.
pub fn read_pin<End: Display + Copy>(
    document: &Document,
    signal: End,
    setting: &Setting,
    chip: Option<&str>,
) -> Option<MappedPin<End>> {
    let Some(text) = setting.text().filter(|_| !setting.is_flag()) else {
        let cure = r#"Write a GPIO number, such as 25 or "GPIO25"."#;
        document.reject(setting, cure);
        return None;
    };
    let place = match LineAddress::parse(&text, chip) {
        Ok(place) => place,
        Err((cause, cure)) => {
            let cause = format!("{} {cause}", key_of(signal, setting));
            document.report(ConfigDiagnostic::at(setting.line, cause, cure));
            return None;
        }
    };
    let chip = place.chip.as_deref().or(chip);
    let is_on_header = header::is_meant_by(chip);
    let is_label =
        |chip: &&str| !chip.contains('/') && !chip.to_lowercase().starts_with("gpiochip");
    Some(MappedPin {
        signal,
        gpio: place.line.offset().filter(|_| is_on_header),
        chip_label: chip.filter(is_label).map(Into::into),
        place,
        line: setting.line,
    })
}

/// The key as it was written, with its signal if that is not plain.
fn key_of(signal: impl Display, setting: &Setting) -> String {
    let key = escaped(&setting.key);
    if key.eq_ignore_ascii_case(&signal.to_string()) {
        key
    } else {
        format!("{key} ({signal})")
    }
}

fn signal_of(
    setting: &Setting,
    model: &Model,
    selects: Option<&ChipSelects>,
    earlier: &[(PanelSignal, &Setting)],
) -> Result<PanelSignal, ConfigDiagnostic> {
    let wrong = |cause: String, cure: &str| Err(ConfigDiagnostic::at(setting.line, cause, cure));
    let lower = setting.key.to_lowercase();
    let signal = match lower.trim_start_matches("pin").parse() {
        Ok(number) => signal_at(number, model, setting.line)?,
        Err(_) => PanelSignal::named(&setting.key).ok_or_else(|| unknown_signal(setting))?,
    };
    let key = key_of(signal, setting);
    if let Some((_, first)) = earlier.iter().find(|(other, _)| *other == signal) {
        let cause = format!(
            "{key} and {} (line {}) are the same signal.",
            key_of(signal, first),
            first.line
        );
        return wrong(cause, "Remove one of the two.");
    }
    match (signal, selects) {
        (PanelSignal::Reset, _) if !model.has(signal) => wrong(
            format!("{key} is set, but the {} has no reset pin.", model.name),
            "Remove it, or correct the model.",
        ),
        (PanelSignal::Select(index), Some(selects)) if usize::from(index) >= selects.lines() => {
            wrong(
                format!("{key} is set, but {selects} has no level for it."),
                "Remove it, or set chip_select in [panel] to patterns with one character for each \
             chip select.",
            )
        }
        _ => Ok(signal),
    }
}

/// The signal on a pin of the module's connector, counted from 1.
fn signal_at(number: usize, model: &Model, line: usize) -> Result<PanelSignal, ConfigDiagnostic> {
    let Model {
        name, connector, ..
    } = model;
    let (cause, cure) = match connector.get(number.wrapping_sub(1)) {
        Some(Terminal::Logic(signal)) => return Ok(*signal),
        Some(other) => (
            format!(
                "pin {number} of the {name} is {}, which no GPIO line may drive.",
                other.label()
            ),
            "Leave it out; `ks0108d wiring` shows where it goes. A backlight's transistor is the \
             key backlight.",
        ),
        None => (
            format!(
                "the {name} has pins 1 to {}, and no pin {number}.",
                connector.len()
            ),
            "The key is the module's pin, and the value is the Pi's.",
        ),
    };
    Err(ConfigDiagnostic::at(line, cause, cure))
}

fn unknown_signal(setting: &Setting) -> ConfigDiagnostic {
    const SUPPLIES: &[&str] = &[
        "vss", "vdd", "vcc", "gnd", "v0", "vo", "vee", "vout", "a", "k", "bla", "blk", "leda",
        "ledk", "led+", "led-",
    ];
    let key = setting.key.to_lowercase();
    let cure = if SUPPLIES.contains(&key.as_str()) {
        "Power, contrast and the backlight's supply go to no GPIO line: leave them out.".into()
    } else if key == "psb" {
        "A module with a PSB pin has an ST7920, which speaks another protocol; ks0108d cannot \
         drive it."
            .into()
    } else if key == "cs0" {
        "Chip selects count from 1: call the module's CS0 cs1, and its CS1 cs2.".into()
    } else {
        move_to_its_table(&key).unwrap_or_else(|| {
            let nearest = did_you_mean(&key, PanelSignal::all().map(|signal| signal.to_string()));
            format!(
                "{nearest}The signals are rs, rw, e, db0 to db7, cs1 to cs16, reset and backlight."
            )
        })
    };
    ConfigDiagnostic::at(
        setting.line,
        format!("[pins] has no signal {}.", quoted(&setting.key)),
        cure,
    )
}

fn report_missing(
    document: &Document,
    selects: Option<&ChipSelects>,
    named: &[(PanelSignal, &Setting)],
) {
    let is_needed = |signal: &PanelSignal| match signal {
        PanelSignal::ReadWrite | PanelSignal::Reset | PanelSignal::Backlight => false,
        PanelSignal::Select(index) => {
            selects.is_some_and(|selects| usize::from(*index) < selects.lines())
        }
        _ => true,
    };
    let missing: Vec<PanelSignal> = PanelSignal::all()
        .filter(is_needed)
        .filter(|signal| named.iter().all(|(found, _)| found != signal))
        .collect();
    if let Some(first) = missing.first() {
        document.table("pins").report_missing(
            format!("[pins] is missing {}.", listed(&missing, "and")),
            format!(
                "Add a line for each, such as {first} = 17, with the GPIO that its wire goes to."
            ),
        );
    }
}
