//! `ks0108ctl sysinfo`.

mod page;

use std::path::PathBuf;
use std::time::Duration;

use super::Run;
use crate::ctl::blueprint::Blueprint;
use crate::ctl::client::Client;
use crate::ctl::input;
use crate::ctl::session::Session;
use crate::program;
use crate::program::ProgramError;
use crate::system::monitor::{Monitor, Sources};
use crate::system::{address, disk, sensor};

/// In seconds.
const USUAL_INTERVAL: u64 = 2;
/// CPU load is a difference, so the first reading takes a moment.
const FIRST_INTERVAL: Duration = Duration::from_millis(200);

/// Show a live page of host name, address, CPU, memory, temperature and disk
#[derive(clap::Args)]
pub struct Sysinfo {
    /// Seconds between updates [default: 2]
    #[arg(long, value_parser = clap::value_parser!(u64).range(1..=3600))]
    interval: Option<u64>,
    /// Draw the page once, and leave it up
    #[arg(long)]
    once: bool,
    /// Show the page only on this screen
    #[arg(long, conflicts_with_all = ["once", "layer"], value_parser = input::text())]
    screen: Option<String>,
    /// Show this interface's address [default: the one by which the machine is reached]
    #[arg(long, value_name = "NAME")]
    interface: Option<String>,
    /// Show the disk that has this path, or this device
    #[arg(long, value_name = "PATH", default_value = "/")]
    disk: PathBuf,
    /// Show this thermal zone or hardware monitor, such as cpu-thermal or drivetemp [default: the
    /// first]
    #[arg(long, value_name = "NAME")]
    sensor: Option<String>,
}

impl Run for Sysinfo {
    fn run(self, client: &mut Client) -> Result<(), ProgramError> {
        let mut monitor = Monitor::new(self.sources()?);
        std::thread::sleep(FIRST_INTERVAL);
        let mut draw = |client: &Client| {
            let (width, height) = client.size()?;
            client.draw(&page::entries(&monitor.read(), width, height))
        };
        if self.once {
            program::warn_of_idle("--interval", self.interval.is_some(), "with --once");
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
            session.follow_the_display()?;
            session.persist(&mut draw)?;
            session.beat(Duration::from_secs(self.interval.unwrap_or(USUAL_INTERVAL)));
        }
    }
}

impl Sysinfo {
    fn sources(&self) -> Result<Sources, ProgramError> {
        if let Some(link) = &self.interface {
            address::check_link(link)?;
        }
        Ok(Sources {
            link: self.interface.clone(),
            disk: disk::find(&self.disk)?,
            sensor: sensor::find(self.sensor.as_deref())?,
        })
    }
}
