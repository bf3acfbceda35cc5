//! Where each pin of the module, and each button, is wired to.

use crate::buttons::Contact;
use crate::config::{Config, MappedPin, PanelSignal, PwmOutput, Terminal, header};
use crate::wording;

pub struct Wire {
    /// `None` where the module's connector is not known.
    pub number: Option<usize>,
    pub terminal: Terminal,
    /// The position on the Pi's header, if it goes straight there.
    pub header_pin: Option<usize>,
    pub goes_to: String,
}

// Positions on the Pi's header.
const THREE_VOLTS: usize = 1;
const FIVE_VOLTS: usize = 2;
const GROUND: usize = 6;
const SECOND_GROUND: usize = 9;

/// What every button closes to.
pub fn other_leg(config: &Config) -> &'static str {
    if config.buttons.active_low {
        "ground"
    } else {
        "3.3 V, never 5 V"
    }
}

/// One for each contact of the pin map.
pub fn button_wires(config: &Config) -> Vec<Wire> {
    let wire = |pin: &MappedPin<Contact>| Wire {
        number: None,
        terminal: Terminal::Contact(pin.signal),
        header_pin: pin.gpio.and_then(header::position_of),
        goes_to: pin.line_name(),
    };
    config.buttons.pins.iter().map(wire).collect()
}

impl Wire {
    pub fn destination(&self) -> String {
        match self.header_pin {
            Some(position) => format!("header pin {position:<2} ({})", self.goes_to),
            None => self.goes_to.clone(),
        }
    }
}

/// One for each pin of the module, in the connector's order.
pub fn module_wires(config: &Config) -> Vec<Wire> {
    let connector = config.model.connector;
    let extra: Vec<Terminal> = config
        .pins
        .iter()
        .map(|pin| pin.signal)
        .filter(|&signal| signal != PanelSignal::Backlight && !config.model.has(signal))
        .map(Terminal::Logic)
        .collect();
    // A module with more chip selects has another connector, so the usual numbers would mislead.
    let is_numbered = extra.is_empty();
    let mut terminals = connector.to_vec();
    let after_selects = terminals
        .iter()
        .rposition(|terminal| matches!(terminal, Terminal::Logic(PanelSignal::Select(_))))
        .map_or(0, |last| last + 1);
    terminals.splice(after_selects..after_selects, extra);
    let wire = |(terminal, number): (Terminal, usize)| {
        let (header_pin, goes_to) = destination(config, terminal);
        Wire {
            number: is_numbered.then_some(number),
            terminal,
            header_pin: header_pin.filter(|_| config.is_for_a_pi()),
            goes_to,
        }
    };
    terminals.into_iter().zip(1..).map(wire).collect()
}

fn destination(config: &Config, terminal: Terminal) -> (Option<usize>, String) {
    let elsewhere = |text: &str| (None, text.to_owned());
    match (terminal, config.model.backlight) {
        (Terminal::Ground, _) => (Some(GROUND), "ground".into()),
        (Terminal::Supply, _) if config.model.runs_at_3v3 => (Some(THREE_VOLTS), "3.3 V".into()),
        (Terminal::Supply, _) => (Some(FIVE_VOLTS), "5 V".into()),
        (Terminal::Contrast, _) => elsewhere("the wiper of a 10 to 20 kΩ contrast trimmer"),
        (Terminal::NegativeOut, _) => {
            elsewhere("one end of the trimmer (its other end to VDD); never to the Pi")
        }
        (Terminal::Unused | Terminal::Contact(_), _)
        | (Terminal::BacklightPlus | Terminal::BacklightMinus, None) => elsewhere("nothing"),
        (Terminal::BacklightPlus, Some(supply)) => elsewhere(supply),
        (Terminal::BacklightMinus, _) => match backlight_driver(config) {
            Some(driver) => (
                None,
                format!("ground through a transistor, switched by {driver}"),
            ),
            None => elsewhere("ground"),
        },
        (Terminal::Logic(signal), _) => match config.pin(signal) {
            Some(pin) => (pin.gpio.and_then(header::position_of), pin.line_name()),
            None if signal == PanelSignal::ReadWrite => (Some(SECOND_GROUND), "ground".into()),
            None if signal == PanelSignal::Reset => elsewhere("VDD"),
            None => elsewhere("nothing: chip_select does not use it"),
        },
    }
}

fn backlight_driver(config: &Config) -> Option<String> {
    let on_header = |gpio: u32| {
        let position = header::position_of(gpio)?;
        Some(format!("GPIO{gpio} (header pin {position})"))
    };
    match config.backlight.pwm.as_ref().map(|pwm| &pwm.output) {
        Some(PwmOutput::Header(gpio)) => on_header(*gpio),
        Some(PwmOutput::Device(device, channel)) => {
            Some(format!("PWM {channel} of {}", wording::escaped(device)))
        }
        None => {
            let pin = config.pin(PanelSignal::Backlight)?;
            let with_position = pin.gpio.and_then(on_header);
            Some(with_position.unwrap_or_else(|| pin.line_name()))
        }
    }
}
