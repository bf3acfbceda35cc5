//! `ks0108ctl status`.

use std::collections::BTreeMap;

use serde_json::json;

use super::Run;
use crate::ctl::arguments::Report;
use crate::ctl::client::Client;
use crate::dbus::interfaces::display::{
    ListNotifications, ListedNotification, Properties, Statistics,
};
use crate::dbus::location::Location;
use crate::program::ProgramError;
use crate::wording::{escaped, quoted};

/// Say how the daemon and the panel are
#[derive(clap::Args)]
pub struct Status {
    #[command(flatten)]
    report: Report,
}

impl Run for Status {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        client.link().await?;
        let health = client.sync().await;
        let facts = StatusReport {
            is_healthy: health.is_ok(),
            location: client.link().await?.location.clone(),
            display: client.display().await?,
            layers: client.layers().await?.len(),
            queue: client.ask(ListNotifications {}).await?,
            counters: client.ask(Statistics {}).await?,
        };
        self.report.output(facts.json(), facts.prose())?;
        // So that a script can test the panel.
        health
    }
}

struct StatusReport {
    is_healthy: bool,
    location: Location,
    display: Properties,
    layers: usize,
    queue: Vec<ListedNotification>,
    counters: BTreeMap<String, u64>,
}

impl StatusReport {
    fn is_simulated(&self) -> bool {
        self.counters.contains_key("broken_rules")
    }

    fn json(&self) -> serde_json::Value {
        let display = &self.display;
        let notification = |(name, text, seconds, owner): &ListedNotification| {
            json!({
                "name": name,
                "text": text,
                "seconds": seconds,
                "owner": owner,
            })
        };
        let dbus = match self.location {
            Location::System => "system",
            Location::Session => "session",
            Location::Private(_) => "private",
        };
        json!({
            "model": display.model,
            "width": display.width,
            "height": display.height,
            "simulated": self.is_simulated(),
            "bus": dbus,
            "healthy": self.is_healthy,
            "power": display.power,
            "inverted": display.inverted,
            "backlight": display.backlight,
            "layers": self.layers,
            "screen": display.current_screen,
            "screens_paused": display.screens_paused,
            "notifications": self.queue.iter().map(notification).collect::<Vec<_>>(),
            "counters": self.counters,
        })
    }

    fn prose(&self) -> String {
        let display = &self.display;
        let Properties { width, height, .. } = display;
        let model = escaped(&display.model);
        let simulated = if self.is_simulated() {
            ", simulated"
        } else {
            ""
        };
        let count = |(name, count): (&String, &u64)| format!("{}={count}", escaped(name));
        let counts: Vec<String> = self.counters.iter().map(count).collect();
        let rows = [
            ("Panel", format!("{model}, {width}x{height}{simulated}")),
            ("Bus", self.location.to_string()),
            ("Healthy", if self.is_healthy { "yes" } else { "no" }.into()),
            ("Power", on_or_off(display.power)),
            ("Inverted", on_or_off(display.inverted)),
            ("Backlight", display.backlight.to_string()),
            ("Layers", self.layers.to_string()),
            ("Screen", screen(display)),
            ("Counters", counts.join(" ")),
            ("Notifying", notifications(&self.queue)),
        ];
        rows.map(|(label, value)| format!("{label:<10} {value}\n"))
            .concat()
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
fn notifications(queue: &[ListedNotification]) -> String {
    let describe = |(name, text, seconds, _): &ListedNotification| {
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
