//! `ks0108ctl sysinfo`.

mod page;

use std::path::PathBuf;
use std::time::Duration;

use super::Run;
use crate::ctl::client::Client;
use crate::ctl::input;
use crate::ctl::session::{Event, Interests, LayerPlan, Session, Timetable};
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
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        let mut monitor = Monitor::new(self.sources()?);
        tokio::time::sleep(FIRST_INTERVAL).await;
        if self.once {
            program::warn_of_idle("--interval", self.interval.is_some(), "with --once");
            let (width, height) = client.size().await?;
            return client
                .show(&page::entries(&monitor.read(), width, height))
                .await;
        }
        let session = Session::start(client, Interests::default()).await?;
        let canvas = match client.layer {
            Some(_) => session.chosen_canvas(),
            // It goes when we do, so no stale reading stays up. It lies under other programs'
            // layers.
            None => {
                let plan = LayerPlan {
                    z: -1,
                    screen: self.screen.unwrap_or_default(),
                    ..LayerPlan::default()
                };
                session.own_layer("sysinfo", plan)
            }
        };
        let interval = Duration::from_secs(self.interval.unwrap_or(USUAL_INTERVAL));
        let mut timetable = Timetable::default();
        loop {
            let readings = monitor.read();
            let show = || {
                let (width, height) = session.size(&canvas);
                session.show(&canvas, page::entries(&readings, width, height));
            };
            show();
            let due = timetable.after(interval);
            loop {
                tokio::select! {
                    event = session.next() => if event? == Event::Resized(canvas.clone()) {
                        show();
                    },
                    () = program::alarm(Some(due)) => break,
                }
            }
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
