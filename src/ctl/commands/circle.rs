//! `ks0108ctl circle`.

use super::Run;
use crate::ctl::arguments::{PositionArgs, ShapeOptions};
use crate::ctl::client::Client;
use crate::program::ProgramError;

/// Draw a circle about its centre
#[derive(clap::Args)]
pub struct Circle {
    #[command(flatten)]
    centre: PositionArgs,
    /// In dots
    radius: i32,
    #[command(flatten)]
    shape: ShapeOptions,
}

impl Run for Circle {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        let entry = self.centre.entry("circle").with("radius", self.radius);
        client.show(&[self.shape.add_to(entry)]).await
    }
}
