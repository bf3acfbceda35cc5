//! `ks0108ctl dashboard`: the input and output around [`crate::dashboard`].

mod buttons;
mod clock;
mod file;
mod running;
mod screens;
mod sources;
mod values;
mod watch;

use std::path::PathBuf;

use self::file::DashboardFile;
use super::Run;
use crate::ctl::client::Client;
use crate::program::ProgramError;

/// Run a dashboard: a file that says what to read, and how to show it
#[derive(clap::Args)]
#[command(
    after_help = "Example: ks0108ctl dashboard /usr/share/ks0108d/config/dashboards/system.toml"
)]
pub struct DashboardArgs {
    /// The dashboard; each time that it is saved, the change shows
    file: PathBuf,
    /// Only report the file's mistakes; this runs no command and needs no daemon
    #[arg(long)]
    check: bool,
    /// Only print what each source gives, as JSON
    #[arg(long, conflicts_with = "check")]
    values: bool,
}

impl Run for DashboardArgs {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        let file = DashboardFile::new(self.file);
        if self.check {
            file.check()
        } else if self.values {
            values::print(&file.load_for_values()?).await
        } else {
            running::run(client, file).await
        }
    }
}
