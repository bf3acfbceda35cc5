//! `ks0108ctl rect`.

use super::Run;
use crate::ctl::arguments::{AreaArgs, ShapeOptions};
use crate::ctl::client::Client;
use crate::program::ProgramError;

/// Draw a rectangle
#[derive(clap::Args)]
pub struct Rect {
    #[command(flatten)]
    area: AreaArgs,
    /// Round the corners, by this many dots
    #[arg(long)]
    radius: Option<i32>,
    #[command(flatten)]
    shape: ShapeOptions,
}

impl Run for Rect {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        let entry = self.area.entry("rect").maybe("radius", self.radius);
        client.show(&[self.shape.add_to(entry)]).await
    }
}
