//! `ks0108ctl status`. It fails if the panel does, so that a script can test it.

use std::collections::BTreeMap;

use super::client::Client;
use crate::program::{
    ProgramError, {self},
};
use crate::wording::{escaped, quoted};

pub fn show(client: &Client) -> Result<(), ProgramError> {
    let health = client.sync();
    let counters: BTreeMap<String, u64> = client.display("Statistics", &())?;
    let switch = |name: &str| client.get(name).map(|on| if on { "on" } else { "off" }.to_owned());
    let simulated = if counters.contains_key("broken_rules") { ", simulated" } else { "" };
    let (width, height): (i32, i32) = (client.get("Width")?, client.get("Height")?);
    let screen = match (client.get::<String>("CurrentScreen")?, client.get("ScreensPaused")?) {
        (name, _) if name.is_empty() => "none".into(),
        (name, paused) => quoted(&name) + if paused { ", paused" } else { "" },
    };
    let rows = [
        ("Panel", format!("{}, {width}x{height}{simulated}", escaped(&client.get::<String>("Model")?))),
        ("Bus", client.bus.to_string()),
        ("Healthy", if health.is_ok() { "yes" } else { "no" }.into()),
        ("Power", switch("Power")?),
        ("Inverted", switch("Inverted")?),
        ("Backlight", client.get::<i32>("Backlight")?.to_string()),
        ("Layers", super::layer::list(client)?.len().to_string()),
        ("Screen", screen),
        (
            "Counters",
            counters.iter().map(|(name, count)| format!("{}={count}", escaped(name))).collect::<Vec<_>>().join(" "),
        ),
    ];
    program::output(rows.map(|(label, value)| format!("{label:<10} {value}\n")).concat())?;
    health
}
