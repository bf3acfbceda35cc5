//! `ks0108ctl measure`.

use serde_json::json;

use super::Run;
use crate::ctl::arguments::Report;
use crate::ctl::client::Client;
use crate::ctl::input;
use crate::dbus::interfaces::display;
use crate::program::ProgramError;
use crate::text::font;

/// Print the width and height that a text takes
#[derive(clap::Args)]
pub struct Measure {
    #[arg(allow_hyphen_values = true, value_parser = input::text())]
    text: String,
    /// One of `ks0108ctl fonts`
    #[arg(long, default_value = font::DEFAULT)]
    font: String,
    #[command(flatten)]
    report: Report,
}

impl Run for Measure {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        let Self { text, font, report } = self;
        let (width, height) = client.ask(display::MeasureText { text, font }).await?;
        let json = json!({"width": width, "height": height});
        report.output(json, format!("{width} {height}\n"))
    }
}
