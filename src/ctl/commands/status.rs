//! `ks0108ctl status`.

use super::Run;
use crate::ctl::client::Client;
use crate::dbus::interfaces::display::{Properties, Statistics};
use crate::program;
use crate::program::ProgramError;
use crate::wording::{escaped, quoted};

/// Say how the daemon and the panel are
#[derive(clap::Args)]
pub struct Status {}

impl Run for Status {
    fn run(self, client: &mut Client) -> Result<(), ProgramError> {
        let health = client.sync();
        let counters = client.ask(Statistics {})?;
        let display = client.display()?;
        let simulated = if counters.contains_key("broken_rules") {
            ", simulated"
        } else {
            ""
        };
        let counts: Vec<String> = counters
            .iter()
            .map(|(name, count)| format!("{}={count}", escaped(name)))
            .collect();
        let rows = [
            (
                "Panel",
                format!(
                    "{}, {}x{}{simulated}",
                    escaped(&display.model),
                    display.width,
                    display.height
                ),
            ),
            ("Bus", client.location.to_string()),
            ("Healthy", if health.is_ok() { "yes" } else { "no" }.into()),
            ("Power", on_or_off(display.power)),
            ("Inverted", on_or_off(display.inverted)),
            ("Backlight", display.backlight.to_string()),
            ("Layers", client.layers()?.len().to_string()),
            ("Screen", screen(&display)),
            ("Counters", counts.join(" ")),
        ];
        program::output(
            rows.map(|(label, value)| format!("{label:<10} {value}\n"))
                .concat(),
        )?;
        // So that a script can test the panel.
        health
    }
}

fn on_or_off(is_on: bool) -> String {
    if is_on { "on" } else { "off" }.into()
}

fn screen(display: &Properties) -> String {
    match (display.current_screen.as_str(), display.screens_paused) {
        ("", _) => "none".into(),
        (name, true) => format!("{}, paused", quoted(name)),
        (name, false) => quoted(name),
    }
}
