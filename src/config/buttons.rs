//! The `[buttons]` table.

use std::time::Duration;

use super::pins::read_pin;
use super::{ConfigDiagnostic, MappedPin};
use crate::buttons::{Button, Contact, KeypadSettings};
use crate::settings::{Document, duration};

const DEBOUNCE: Duration = Duration::from_millis(10);

/// The push buttons and the encoder, if there are any.
#[derive(Clone, Debug, PartialEq)]
pub struct ButtonsConfig {
    /// Sorted by contact. An encoder has both of its own, and none shares a line with the panel.
    pub pins: Vec<MappedPin<Contact>>,
    /// Whether a contact closes to ground, and not to the supply.
    pub active_low: bool,
    /// Has defaults even if nothing is wired.
    pub keypad: KeypadSettings,
}

impl ButtonsConfig {
    /// Those that the contacts can press, each once.
    pub(crate) fn pressable(&self) -> impl Iterator<Item = Button> {
        let is_wired = |button: Button| self.pins.iter().any(|pin| pin.signal.button() == button);
        Button::ALL.into_iter().filter(move |&button| {
            let is_short = button == button.short();
            is_wired(button.short()) && (is_short || self.keypad.long_press.is_some())
        })
    }
}

/// `panel` are the lines that are taken already.
pub fn read(document: &Document, panel: &[MappedPin], chip: Option<&str>) -> ButtonsConfig {
    let mut taken: Vec<_> = panel
        .iter()
        .map(|pin| (pin.signal.to_string(), pin.place.clone(), pin.line))
        .collect();
    let mut pins = Vec::new();
    for contact in Contact::all() {
        let setting = document.table("buttons").find(contact.name());
        let Some(pin) = setting.and_then(|setting| read_pin(document, contact, setting, chip))
        else {
            continue;
        };
        if let Some((other, _, line)) = taken
            .iter()
            .find(|(_, place, _)| place.is_same_as(&pin.place))
        {
            let cause = format!(
                "{contact} and {other} (line {line}) are both {}.",
                pin.line_name()
            );
            let cure = "Each button needs a line of its own: move one of the wires.";
            document.report(ConfigDiagnostic::at(pin.line, cause, cure));
        }
        taken.push((contact.to_string(), pin.place.clone(), pin.line));
        pins.push(pin);
    }
    report_half_an_encoder(document);

    let range = Duration::from_millis(1)..=Duration::from_millis(200);
    let wanted = r#"a time with its unit, from "1ms" to "200ms"; the default is "10ms""#;
    let debounce = document
        .table("buttons")
        .read("debounce", wanted, |text| duration(text, &range));
    let encoder_steps = document
        .table("buttons")
        .choice("encoder_steps", &[("4", 4), ("2", 2)]);
    ButtonsConfig {
        pins,
        active_low: document.table("buttons").flag("active_low").unwrap_or(true),
        keypad: KeypadSettings {
            debounce: debounce.unwrap_or(DEBOUNCE),
            encoder_steps: encoder_steps.unwrap_or(4),
            long_press: read_long_press(document),
        },
    }
}

fn read_long_press(document: &Document) -> Option<Duration> {
    // Longer than the longest debounce time, within which no press is known yet.
    let range = Duration::from_millis(250)..=Duration::from_secs(60);
    let wanted = r#"a time with its unit, from "250ms" to "60s", such as "1s"; or "off""#;
    let parse = |text: &str| match text.to_lowercase().as_str() {
        "off" | "false" => Some(None),
        _ => duration(text, &range).map(Some),
    };
    document
        .table("buttons")
        .read("long_press", wanted, parse)?
}

fn report_half_an_encoder(document: &Document) {
    let [a, b] = [Contact::EncoderA, Contact::EncoderB]
        .map(|contact| document.table("buttons").find(contact.name()));
    if let Some(only) = a.xor(b) {
        let cause = "an encoder needs both encoder_a and encoder_b.";
        let cure = "Wire its two outer pins to a line each, and its middle one to ground.";
        document.report(ConfigDiagnostic::at(only.line, cause, cure));
    }
}
