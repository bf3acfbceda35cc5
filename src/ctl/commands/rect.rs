//! `ks0108ctl rect`.

use super::Run;
use crate::ctl::client::Client;
use crate::ctl::options::{Area, Shape};
use crate::program::ProgramError;

/// Draw a rectangle
#[derive(clap::Args)]
pub struct Rect {
    #[command(flatten)]
    area: Area,
    #[command(flatten)]
    shape: Shape,
}

impl Run for Rect {
    fn run(self, client: &mut Client) -> Result<(), ProgramError> {
        let entry = self.area.entry("rect");
        client.show(&[self.shape.add_to(entry)])
    }
}
