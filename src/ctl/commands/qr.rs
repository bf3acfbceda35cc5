//! `ks0108ctl qr`.

use super::Run;
use crate::ctl::arguments::{InkOption, PositionArgs};
use crate::ctl::client::Client;
use crate::ctl::input;
use crate::program::{self, ProgramError};
use crate::request::{Entry, Field};

/// Draw a QR code, as large as fits
#[derive(clap::Args)]
pub struct Qr {
    #[command(flatten)]
    at: PositionArgs,
    #[arg(allow_hyphen_values = true, value_parser = input::text())]
    text: String,
    /// The side of the square to fill [default: as far as the nearer edge]
    #[arg(long)]
    size: Option<i32>,
    #[command(flatten)]
    ink: InkOption,
}

impl Run for Qr {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        let entry = self
            .at
            .entry("qr")
            .with("text", self.text)
            .maybe("size", self.size);
        let entries = [self.ink.add_to(entry)];
        client.show(&entries).await?;
        warn_if_inverted(client, &entries).await;
        Ok(())
    }
}

/// Warns if the display's inversion turns a QR code among `entries` light on dark. Whoever has
/// chosen an ink has thought of that.
pub async fn warn_if_inverted(client: &Client, entries: &[Entry]) {
    let is_plain_code = |entry: &Entry| {
        entry.get("op") == Some(&"qr".into())
            && entry.get("ink").is_none_or(|ink| *ink == "on".into())
            && entry.get("on") != Some(&Field::Flag(false))
    };
    if entries.iter().any(is_plain_code)
        && client.display().await.is_ok_and(|display| display.inverted)
    {
        program::warn(
            "The display is inverted, and many scanners cannot read a QR code that is light on \
             dark. Run `ks0108ctl invert off`, or draw the code with --ink off on a filled \
             rectangle.",
        );
    }
}
