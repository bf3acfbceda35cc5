//! `ks0108d wiring`: where each pin of the module goes.

use std::path::Path;

use super::diagram;
use super::wires::{Wire, button_wires, module_wires, other_leg};
use crate::config::{Config, MappedPin, SIDE, Terminal};
use crate::program::{self, ProgramError};

/// A panel with this many controllers may well be several modules.
const SEVERAL_MODULES: usize = 4;

/// Prints the table of wires and the pin map's warnings. With `svg`, draws them into that file too.
pub fn wiring(config: &Config, svg: Option<&Path>) -> Result<(), ProgramError> {
    let wires = module_wires(config);
    if let Some(path) = svg {
        program::output_to(path, diagram::svg(config, &wires))?;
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
    text += &controllers_table(config);
    text += &buttons_table(config);
    let cautions = cautions(config).into_iter().map(String::from);
    for warning in cautions.chain(config.warnings()) {
        text += &format!("\nwarning: {warning}\n");
    }
    program::output(text)
}

/// Empty for the usual module, whose two halves need no list.
fn controllers_table(config: &Config) -> String {
    let selects = &config.selects;
    if selects.columns() <= 2 && selects.rows() == 1 {
        return String::new();
    }
    let mut text =
        "\n  Controller  Columns       Rows          Levels of CS1, CS2, ...\n".to_owned();
    for (index, pattern) in selects.patterns().iter().enumerate() {
        let area = config.area_of(index);
        let columns = format!("{} to {}", area.x, area.x + area.width - 1);
        let rows = format!("{} to {}", area.y, area.y + SIDE - 1);
        text += &format!(
            "  {:<10}  {columns:<12}  {rows:<12}  {pattern}\n",
            index + 1
        );
    }
    if selects.controllers() >= SEVERAL_MODULES {
        text += "\nSeveral modules share every wire but their chip selects, V0 and VEE. Number the \
                 selects on from one module to the next:\nwith two on each, CS3 and CS4 are the \
                 second module's CS1 and CS2.\n";
    }
    text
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
    // The pin map's warnings speak of an expander's resistors.
    let is_on_an_expander = config.buttons.pins.iter().all(MappedPin::is_on_an_expander);
    let resistor = match is_on_the_header || is_on_an_expander {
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
    if config.selects.controllers() >= SEVERAL_MODULES && config.model.backlight.is_some() {
        cautions.push(
            "Two backlights, or one large one, can draw more than a Pi's 5 V pin should feed. Give \
             them a supply of their own, and join its ground to the Pi's.",
        );
    }
    cautions
}
