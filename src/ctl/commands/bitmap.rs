//! `ks0108ctl bitmap`.

use std::path::Path;

use super::Run;
use crate::ctl::arguments::{AreaArgs, InkOptions};
use crate::ctl::client::Client;
use crate::ctl::input;
use crate::draw::bytes_from_hex;
use crate::program::ProgramError;
use crate::request::limits;

/// Draw packed rows of dots; for picture files, see `image`
#[derive(clap::Args)]
pub struct Bitmap {
    #[command(flatten)]
    area: AreaArgs,
    /// In hexadecimal, first dot in the top bit, each row padded to a byte; or - for raw bytes on
    /// standard input
    rows: String,
    #[command(flatten)]
    inks: InkOptions,
}

impl Run for Bitmap {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        let rows = match self.rows.as_str() {
            "-" => input::read(Path::new("-"), limits::MESSAGE as u64)?,
            digits => bytes_from_hex(digits)?,
        };
        let entry = self.area.entry("bitmap").with("rows", rows);
        client.show(&[self.inks.add_to(entry)]).await
    }
}
