//! `ks0108ctl arc`.

use super::Run;
use crate::ctl::arguments::{PositionArgs, ShapeOptions};
use crate::ctl::client::Client;
use crate::program::ProgramError;

/// Draw a part of a circle about its centre, or with --fill a sector
#[derive(clap::Args)]
pub struct Arc {
    #[command(flatten)]
    centre: PositionArgs,
    /// In dots
    radius: i32,
    /// Where it begins, in degrees clockwise from 12 o'clock
    start: f64,
    /// How far it runs, in degrees; a negative sweep runs anticlockwise
    sweep: f64,
    #[command(flatten)]
    shape: ShapeOptions,
}

impl Run for Arc {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        let entry = self
            .centre
            .entry("arc")
            .with("radius", self.radius)
            .with("start", self.start)
            .with("sweep", self.sweep);
        client.show(&[self.shape.add_to(entry)]).await
    }
}
