//! `ks0108ctl screen`.

use super::client::Client;
use crate::program::ProgramError;

#[derive(clap::Subcommand)]
pub enum Screen {
    /// Show the next screen, in order of name
    Next,
    /// Show the one before
    Previous,
    /// Show a screen
    Show {
        #[arg(value_parser = super::text())]
        name: String,
    },
    /// List the screens, with a star for the current one
    List,
    /// Stop the rotation
    Pause,
    /// Start the rotation again
    Resume,
}

impl Screen {
    pub fn run(self, client: &Client) -> Result<(), ProgramError> {
        match self {
            Self::Next => client.display("NextScreen", &())?,
            Self::Previous => client.display("PreviousScreen", &())?,
            Self::Show { name } => client.set("CurrentScreen", name)?,
            Self::Pause => client.set("ScreensPaused", true)?,
            Self::Resume => client.set("ScreensPaused", false)?,
            Self::List => {
                let (names, current): (Vec<String>, String) = (client.get("Screens")?, client.get("CurrentScreen")?);
                return super::output_lines(
                    names.iter().map(|name| format!("{} {name}", if *name == current { '*' } else { ' ' })).collect(),
                );
            }
        }
        client.sync()
    }
}
