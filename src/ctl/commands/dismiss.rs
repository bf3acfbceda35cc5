//! `ks0108ctl dismiss`.

use super::Run;
use crate::ctl::client::Client;
use crate::ctl::input;
use crate::dbus::interfaces::display;
use crate::program;
use crate::program::ProgramError;
use crate::wording::quoted;

/// Take the current notification down, or your own of some name
#[derive(clap::Args)]
pub struct Dismiss {
    /// As given to `notify --name`
    #[arg(conflicts_with = "all", value_parser = input::text())]
    name: Option<String>,
    /// Every notification, with those that wait and other users' alarms
    #[arg(long)]
    all: bool,
}

impl Run for Dismiss {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        match self.name {
            Some(name) => {
                let shown = quoted(&name);
                // A script takes its alarm back whenever all is well, so a missing one is no error.
                if !client.ask(display::DismissNamed { name }).await? {
                    program::warn(format!(
                        "You have no notification {shown}. `ks0108ctl status` lists them."
                    ));
                }
            }
            None if self.all => client.ask(display::DismissAll {}).await?,
            None => client.ask(display::Dismiss {}).await?,
        }
        client.sync().await
    }
}
