//! `ks0108ctl circle`.

use super::Run;
use crate::ctl::arguments::{Point, Shape};
use crate::ctl::client::Client;
use crate::program::ProgramError;

/// Draw a circle about its centre
#[derive(clap::Args)]
pub struct Circle {
    #[command(flatten)]
    centre: Point,
    /// In dots
    radius: i32,
    #[command(flatten)]
    shape: Shape,
}

impl Run for Circle {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        let entry = self.centre.entry("circle").with("radius", self.radius);
        client.show(&[self.shape.add_to(entry)]).await
    }
}
