//! `ks0108ctl notify`.

use super::Run;
use crate::ctl::arguments::seconds;
use crate::ctl::client::Client;
use crate::ctl::input;
use crate::dbus::interfaces::display;
use crate::program::ProgramError;

/// Show a message over everything
#[derive(clap::Args)]
pub struct Notify {
    #[arg(allow_hyphen_values = true, value_parser = input::text())]
    text: String,
    /// Joined to it with blanks
    #[arg(value_name = "WORDS", value_parser = input::text())]
    more: Vec<String>,
    /// How long it stays, such as 30 or 10m; 0 is until it is dismissed
    #[arg(long, default_value_t = 5, value_parser = seconds::parse)]
    seconds: i32,
    /// Replace your notification of this name; `dismiss NAME` takes it down
    #[arg(long, value_parser = input::text())]
    name: Option<String>,
}

impl Run for Notify {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        client
            .ask(display::NotifyNamed {
                name: self.name.unwrap_or_default(),
                text: [vec![self.text], self.more].concat().join(" "),
                seconds: self.seconds,
            })
            .await?;
        client.sync().await
    }
}
