//! `ks0108ctl backlight`.

use super::Run;
use crate::ctl::client::Client;
use crate::dbus::interfaces::display::Setting;
use crate::program::ProgramError;

/// Set the backlight: on, off, or 0 to 100
#[derive(clap::Args)]
pub struct Backlight {
    #[arg(value_parser = parse_brightness)]
    level: i32,
}

impl Run for Backlight {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        client.set(Setting::Backlight, self.level).await?;
        client.sync().await
    }
}

fn parse_brightness(text: &str) -> Result<i32, &'static str> {
    match text {
        "on" => Ok(100),
        "off" => Ok(0),
        _ => text
            .trim_end_matches('%')
            .parse()
            .map_err(|_| "write on, off, or a number from 0 to 100"),
    }
}
