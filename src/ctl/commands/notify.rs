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
}

impl Run for Notify {
    fn run(self, client: &mut Client) -> Result<(), ProgramError> {
        let Self { text, seconds } = self;
        client.ask(display::Notify { text, seconds })?;
        client.sync()
    }
}
