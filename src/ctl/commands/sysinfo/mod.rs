//! `ks0108ctl sysinfo`.

mod page;
mod readings;

use std::time::Duration;

use self::readings::Monitor;
use super::Run;
use crate::ctl::blueprint::Blueprint;
use crate::ctl::client::Client;
use crate::ctl::input;
use crate::ctl::session::Session;
use crate::program::ProgramError;

/// CPU load is a difference, so the first reading takes a moment.
const FIRST_INTERVAL: Duration = Duration::from_millis(200);

/// Show a live page of host name, address, CPU, memory, temperature and disk
#[derive(clap::Args)]
pub struct Sysinfo {
    /// Seconds between updates
    #[arg(long, default_value_t = 2, value_parser = clap::value_parser!(u64).range(1..=3600))]
    interval: u64,
    /// Draw the page once, and leave it up
    #[arg(long)]
    once: bool,
    /// Show the page only on this screen
    #[arg(long, conflicts_with_all = ["once", "layer"], value_parser = input::text())]
    screen: Option<String>,
}

impl Run for Sysinfo {
    fn run(self, client: &mut Client) -> Result<(), ProgramError> {
        let mut monitor = Monitor::new();
        std::thread::sleep(FIRST_INTERVAL);
        let mut draw = |client: &Client| {
            let (width, height) = client.size()?;
            client.draw(&page::entries(&monitor.read(), width, height))
        };
        if self.once {
            draw(client)?;
            return client.sync();
        }
        let mut session = match client.layer {
            Some(_) => Session::new(client)?,
            // It goes when we do, so no stale reading stays up. It lies under other programs'
            // layers.
            None => Session::on_own_layer(client, Blueprint::own("sysinfo", -1, self.screen)),
        };
        loop {
            session.persist(&mut draw)?;
            session.beat(Duration::from_secs(self.interval));
        }
    }
}
