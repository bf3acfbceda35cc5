//! `ks0108ctl screen`.

use serde_json::json;

use super::Run;
use crate::ctl::arguments::{Report, seconds};
use crate::ctl::client::Client;
use crate::ctl::input;
use crate::dbus::interfaces::display::{NextScreen, PreviousScreen, Setting};
use crate::program::ProgramError;
use crate::{program, wording};

/// Choose among the screens
#[derive(clap::Subcommand)]
pub enum Screen {
    /// Show the next screen, in the order of `screen list`
    Next,
    /// Show the one before
    Previous,
    /// Show a screen
    Show {
        #[arg(value_parser = input::text())]
        name: String,
    },
    /// List the screens, with a star for the current one
    List(Report),
    /// Stop the rotation
    Pause,
    /// Start the rotation again
    Resume,
}

/// A screen's place and time in the rotation, for the subcommands that make one.
#[derive(clap::Args)]
pub struct ScreenTurn {
    /// Screens rotate by this number, lowest first, and then by name; it starts as 0
    #[arg(long, value_name = "NUMBER")]
    pub screen_order: Option<i32>,
    /// How long its screen shows, such as 30 or 2m; 0 is the pin map's interval
    #[arg(long, value_name = "SECONDS", value_parser = seconds::parse_positive)]
    pub screen_seconds: Option<i32>,
}

impl ScreenTurn {
    /// For a layer that is on no screen.
    pub fn warn_of_no_effect(&self) {
        let circumstance = "without --screen";
        program::warn_of_idle("--screen-order", self.screen_order.is_some(), circumstance);
        program::warn_of_idle(
            "--screen-seconds",
            self.screen_seconds.is_some(),
            circumstance,
        );
    }
}

impl Run for Screen {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        match self {
            Self::Next | Self::Previous if client.display().await?.screens.is_empty() => {
                program::warn(
                    "There is no screen. A layer makes one: ks0108ctl layer set NAME --screen \
                     SCREEN",
                );
                // It still wakes the backlight.
                client.ask(NextScreen {}).await?;
            }
            Self::Next => client.ask(NextScreen {}).await?,
            Self::Previous => client.ask(PreviousScreen {}).await?,
            Self::Show { name } => client.set(Setting::CurrentScreen, name).await?,
            Self::Pause => client.set(Setting::ScreensPaused, true).await?,
            Self::Resume => client.set(Setting::ScreensPaused, false).await?,
            Self::List(report) => return list(client, &report).await,
        }
        client.sync().await
    }
}

async fn list(client: &Client, report: &Report) -> Result<(), ProgramError> {
    let display = client.display().await?;
    let line = |name: &String| {
        let mark = if *name == display.current_screen {
            '*'
        } else {
            ' '
        };
        format!("{mark} {name}")
    };
    let object = |name: &String| json!({"name": name, "current": *name == display.current_screen});
    let screens = || display.screens.iter();
    report.output(
        screens().map(object).collect(),
        wording::lines(screens().map(line)),
    )
}
