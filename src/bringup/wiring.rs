//! `ks0108d wiring`: where each pin of the module goes.

use std::path::Path;

use crate::buttons::Contact;
use crate::config::{Config, Pin, PwmOutput, Signal, Terminal, header};
use crate::program::{self, ProgramError};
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

/// Prints the table of wires and the map's warnings. With `svg`, draws them into that file too.
pub fn wiring(config: &Config, svg: Option<&Path>) -> Result<(), ProgramError> {
    let wires = wires(config);
    if let Some(path) = svg {
        program::output_to(path, super::diagram::svg(config, &wires))?;
    }
    let mut text = format!(
        "Wiring of the {} in {}. Switch the power off first.\n\n  Module    Goes to\n",
        config.model.name, config.file
    );
    for wire in &wires {
        let number = wire.number.map(|number| number.to_string());
        let number = number.unwrap_or_default();
        text += &format!(
            "  {number:>2} {:<5}  {}\n",
            wire.terminal.label(),
            wire.destination()
        );
    }
    text += &buttons_table(config);
    let cautions = cautions(config).into_iter().map(String::from);
    for warning in cautions.chain(config.warnings()) {
        text += &format!("\nwarning: {warning}\n");
    }
    program::output(text)
}

fn buttons_table(config: &Config) -> String {
    let wires = button_wires(config);
    if wires.is_empty() {
        return String::new();
    }
    let row = |wire: &Wire| format!("  {:<9} {}\n", wire.terminal.label(), wire.destination());
    let rows: String = wires.iter().map(row).collect();
    let rail = if config.buttons.active_low {
        "3.3 V"
    } else {
        "ground"
    };
    let is_on_the_header = config.buttons.pins.iter().all(|pin| pin.gpio.is_some());
    let resistor = match is_on_the_header {
        true => String::new(),
        false => {
            format!("If its chip cannot set a pull, each line needs a 10 kΩ resistor to {rail}.\n")
        }
    };
    format!(
        "\n  Button    Goes to\n{rows}\nThe other leg of each goes to {}.\n{resistor}",
        other_leg(config)
    )
}

/// What every button closes to.
pub fn other_leg(config: &Config) -> &'static str {
    if config.buttons.active_low {
        "ground"
    } else {
        "3.3 V, never 5 V"
    }
}

/// One for each contact of the map.
pub fn button_wires(config: &Config) -> Vec<Wire> {
    let wire = |pin: &Pin<Contact>| Wire {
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

fn cautions(config: &Config) -> Vec<&'static str> {
    let mut cautions = vec![
        "Go by the silk screen: some modules swap VDD and VSS, and one with a PSB pin is an \
         ST7920, not a KS0108.",
    ];
    if !config.read_back {
        cautions.push(
            "A 5 V panel drives the data lines whenever R/W is high, and that destroys a Pi's \
             pins. Keep R/W low.",
        );
    }
    if config.model.connector.contains(&Terminal::Contrast) {
        cautions.push(
            "With the contrast wrong, a working panel shows nothing. Turn the trimmer from end to \
             end first.",
        );
    }
    cautions
}

/// One for each pin of the module, in the connector's order.
pub fn wires(config: &Config) -> Vec<Wire> {
    let connector = config.model.connector;
    let extra: Vec<Terminal> = config
        .pins
        .iter()
        .map(|pin| pin.signal)
        .filter(|&signal| signal != Signal::Backlight && !config.model.has(signal))
        .map(Terminal::Logic)
        .collect();
    // A module with more chip selects has another connector, so the usual numbers would mislead.
    let is_numbered = extra.is_empty();
    let mut terminals = connector.to_vec();
    let after_selects = terminals
        .iter()
        .rposition(|terminal| matches!(terminal, Terminal::Logic(Signal::Select(_))))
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
            None if signal == Signal::ReadWrite => (Some(SECOND_GROUND), "ground".into()),
            None if signal == Signal::Reset => elsewhere("VDD"),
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
            let pin = config.pin(Signal::Backlight)?;
            let with_position = pin.gpio.and_then(on_header);
            Some(with_position.unwrap_or_else(|| pin.line_name()))
        }
    }
}
