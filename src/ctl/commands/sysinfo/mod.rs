//! `ks0108ctl sysinfo`.

mod page;
mod vitals;

use std::time::Duration;

use self::vitals::{ChosenDevices, VitalsReader};
use super::Run;
use super::screen::ScreenTurn;
use crate::ctl::client::Client;
use crate::ctl::input;
use crate::ctl::session::{Event, Interests, LayerPlan, Session, Timetable};
use crate::program;
use crate::program::ProgramError;

/// In seconds.
const USUAL_INTERVAL: u64 = 2;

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
    #[command(flatten)]
    turn: ScreenTurn,
    #[command(flatten)]
    choices: ChosenDevices,
}

impl Run for Sysinfo {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        if self.screen.is_none() {
            self.turn.warn_of_no_effect();
        }
        let mut reader = VitalsReader::start(self.choices).await?;
        if self.once {
            program::warn_of_idle("--interval", self.interval.is_some(), "with --once");
            let (width, height) = client.size().await?;
            return client
                .show(&page::entries(&reader.read().await, width, height))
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
                    screen_order: self.turn.screen_order.unwrap_or(0),
                    screen_seconds: self.turn.screen_seconds.unwrap_or(0),
                    ..LayerPlan::default()
                };
                session.own_layer("sysinfo", plan)
            }
        };
        let interval = Duration::from_secs(self.interval.unwrap_or(USUAL_INTERVAL));
        let mut timetable = Timetable::default();
        loop {
            let vitals = reader.read().await;
            let show = || {
                let (width, height) = session.size(&canvas);
                session.show(&canvas, page::entries(&vitals, width, height));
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
