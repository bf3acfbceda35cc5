//! `ks0108ctl rect`.

use super::Run;
use crate::ctl::arguments::{Area, Shape};
use crate::ctl::client::Client;
use crate::program::ProgramError;

/// Draw a rectangle
#[derive(clap::Args)]
pub struct Rect {
    #[command(flatten)]
    area: Area,
    /// Round the corners, by this many dots
    #[arg(long)]
    radius: Option<i32>,
    #[command(flatten)]
    shape: Shape,
}

impl Run for Rect {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        let entry = self.area.entry("rect").maybe("radius", self.radius);
        client.show(&[self.shape.add_to(entry)]).await
    }
}
