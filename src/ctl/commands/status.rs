//! `ks0108ctl status`.

use super::Run;
use crate::ctl::client::Client;
use crate::dbus::interfaces::display::{ListNotifications, Notification, Properties, Statistics};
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
        let queue = client.ask(ListNotifications {})?;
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
            ("Notifying", notifications(&queue)),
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

/// One a line, starting with the one that shows.
fn notifications(queue: &[Notification]) -> String {
    let describe = |(name, text, seconds, _): &Notification| {
        let name = match name.as_str() {
            "" => String::new(),
            name => format!(", named {}", quoted(name)),
        };
        match seconds {
            0 => format!("{} until dismissed{name}", quoted(text)),
            _ => format!("{} for {seconds} s{name}", quoted(text)),
        }
    };
    let lines: Vec<String> = queue.iter().map(describe).collect();
    if lines.is_empty() {
        "nothing".into()
    } else {
        lines.join("\n           ")
    }
}
