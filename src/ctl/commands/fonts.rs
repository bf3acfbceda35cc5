//! `ks0108ctl fonts`.

use serde_json::json;

use super::Run;
use crate::ctl::arguments::Report;
use crate::ctl::client::Client;
use crate::program::ProgramError;
use crate::wording;

/// List the fonts
#[derive(clap::Args)]
pub struct Fonts {
    #[command(flatten)]
    report: Report,
}

impl Run for Fonts {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        let fonts = client.display().await?.fonts;
        self.report
            .output(json!(*fonts), wording::lines(fonts.iter()))
    }
}
