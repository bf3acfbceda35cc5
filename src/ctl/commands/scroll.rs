//! `ks0108ctl scroll`.

use super::Run;
use crate::ctl::client::Client;
use crate::program::ProgramError;
use crate::request::Entry;

/// Move the picture right and down
#[derive(clap::Args)]
pub struct Scroll {
    /// To the right, in dots
    dx: i32,
    /// Down, in dots
    dy: i32,
}

impl Run for Scroll {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        let entry = Entry::new("scroll").with("dx", self.dx).with("dy", self.dy);
        client.show(&[entry]).await
    }
}
