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
    /// Each further text gets a line of its own, and makes the JSON a list
    #[arg(value_name = "TEXTS", value_parser = input::text())]
    more: Vec<String>,
    /// One of `ks0108ctl fonts`
    #[arg(long, default_value = font::DEFAULT)]
    font: String,
    #[command(flatten)]
    report: Report,
}

impl Run for Measure {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        let Self {
            text,
            more,
            font,
            report,
        } = self;
        let object = |&(width, height): &(i32, i32)| json!({"width": width, "height": height});
        let line = |(width, height): &(i32, i32)| format!("{width} {height}\n");
        if more.is_empty() {
            let size = client.ask(display::MeasureText { text, font }).await?;
            return report.output(object(&size), line(&size));
        }
        let texts = [text].into_iter().chain(more);
        let texts = texts.map(|text| (text, font.clone())).collect();
        let sizes = client.ask(display::MeasureTexts { texts }).await?;
        report.output(
            sizes.iter().map(object).collect(),
            sizes.iter().map(line).collect(),
        )
    }
}
