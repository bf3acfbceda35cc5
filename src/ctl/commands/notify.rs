//! `ks0108ctl notify`.

use super::Run;
use crate::ctl::client::Client;
use crate::ctl::input;
use crate::dbus::interfaces::display;
use crate::program::ProgramError;

/// Show a message over everything
#[derive(clap::Args)]
pub struct Notify {
    #[arg(allow_hyphen_values = true, value_parser = input::text())]
    text: String,
    /// How long it stays; 0 is until it is dismissed
    #[arg(long, default_value_t = 5)]
    seconds: i32,
    /// Replace your notification of this name; `dismiss NAME` takes it down
    #[arg(long, value_parser = input::text())]
    name: Option<String>,
}

impl Run for Notify {
    fn run(self, client: &mut Client) -> Result<(), ProgramError> {
        let Self {
            text,
            seconds,
            name,
        } = self;
        let name = name.unwrap_or_default();
        client.ask(display::NotifyNamed {
            name,
            text,
            seconds,
        })?;
        client.sync()
    }
}
