//! `ks0108ctl sysinfo`.

mod page;
mod readings;

use std::time::Duration;

use self::readings::Monitor;
use super::client::Client;
use super::image::Pace;
use super::layer;
use crate::failure::Failure;
use crate::service::paths;
use crate::service::schema::LAYER_NAME;

/// CPU load is a difference, so the first reading takes a moment.
const FIRST_INTERVAL: Duration = Duration::from_millis(200);

#[derive(clap::Args)]
pub struct Sysinfo {
    /// Seconds between updates
    #[arg(long, default_value_t = 2, value_parser = clap::value_parser!(u64).range(1..=3600))]
    interval: u64,
    /// Draw the page once, and leave it up
    #[arg(long)]
    once: bool,
    /// Show the page only on this screen
    #[arg(long, conflicts_with_all = ["once", "layer"], value_parser = super::text())]
    screen: Option<String>,
}

impl Sysinfo {
    pub fn run(self, client: &mut Client) -> Result<(), Failure> {
        let (width, height) = client.size()?;
        if client.layer.is_none() && !self.once {
            // A bound layer goes when we do, so no stale reading stays up. It lies under other programs' layers.
            let name = format!("sysinfo-{}", std::process::id());
            layer::create(client, &name, [0, 0, width as i32, height as i32, -1], self.screen.is_some(), || {
                client.call::<()>(&paths::of_layer(&name), LAYER_NAME, "Bind", &())?;
                self.screen.map_or(Ok(()), |screen| client.set_on_layer(&name, "Screen", screen))
            })?;
            client.layer = Some(name);
        }
        let (mut monitor, mut pace) = (Monitor::new(), Pace::default());
        pace.wait(FIRST_INTERVAL);
        loop {
            client.draw(&page::entries(&monitor.read(), width, height))?;
            if self.once {
                return Ok(());
            }
            pace.wait(Duration::from_secs(self.interval));
        }
    }
}
