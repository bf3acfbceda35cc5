//! `ks0108ctl line`.

use super::Run;
use crate::ctl::arguments::InkOption;
use crate::ctl::client::Client;
use crate::program::ProgramError;
use crate::request::Entry;

/// Draw a line, with both of its ends
#[derive(clap::Args)]
pub struct Line {
    /// The first end, from the left
    x0: i32,
    /// The first end, from the top
    y0: i32,
    /// The other end, from the left
    x1: i32,
    /// The other end, from the top
    y1: i32,
    /// In dots, spread to both sides [default: 1]
    #[arg(long)]
    thickness: Option<i32>,
    #[command(flatten)]
    ink: InkOption,
}

impl Run for Line {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        let entry = Entry::new("line")
            .with("x0", self.x0)
            .with("y0", self.y0)
            .with("x1", self.x1)
            .with("y1", self.y1)
            .maybe("thickness", self.thickness);
        client.show(&[self.ink.add_to(entry)]).await
    }
}
