//! `ks0108ctl qr`.

use super::Run;
use crate::ctl::arguments::{Ink, Point};
use crate::ctl::client::Client;
use crate::ctl::input;
use crate::program::ProgramError;

/// Draw a QR code, as large as fits
#[derive(clap::Args)]
pub struct Qr {
    #[command(flatten)]
    at: Point,
    #[arg(allow_hyphen_values = true, value_parser = input::text())]
    text: String,
    /// The side of the square to fill [default: as far as the nearer edge]
    #[arg(long)]
    size: Option<i32>,
    #[command(flatten)]
    ink: Ink,
}

impl Run for Qr {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        let entry = self
            .at
            .entry("qr")
            .with("text", self.text)
            .maybe("size", self.size);
        client.show(&[self.ink.add_to(entry)]).await
    }
}
