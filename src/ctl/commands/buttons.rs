//! `ks0108ctl buttons`.

use std::io;

use rustix::event::{PollFd, PollFlags, poll};

use super::Run;
use crate::buttons::Button;
use crate::ctl::client::Client;
use crate::ctl::input;
use crate::ctl::session::{Event, Interests, Session};
use crate::program::{self, ProgramError};

/// Print each press, one a line; with --layer, take the buttons while that layer shows
#[derive(clap::Args)]
pub struct Buttons {
    /// Only these, such as enter and back; the others keep their usual effect
    #[arg(value_name = "BUTTON")]
    only: Vec<Button>,
}

impl Run for Buttons {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        let interests = Interests {
            all_presses: client.layer.is_none(),
            ..Interests::default()
        };
        let session = Session::start(client, interests).await?;
        warn_if_there_are_none(&session);
        let buttons = if self.only.is_empty() {
            Button::ALL.into()
        } else {
            self.only
        };
        session.take_buttons(&session.chosen_canvas(), buttons.clone());
        let mut reader_has_left = input::in_background(wait_for_the_reader_to_leave);
        loop {
            tokio::select! {
                event = session.next() => if let Event::Press(_, button) = event? && buttons.contains(&button) {
                    program::output(format!("{}\n", button.name()))?;
                },
                outcome = &mut reader_has_left => return outcome,
            }
        }
    }
}

/// For subcommands that wait for presses.
pub fn warn_if_there_are_none(session: &Session) {
    if session
        .display()
        .is_some_and(|display| display.buttons.is_empty())
    {
        program::warn(
            "The pin map has no buttons: add them under [buttons]. Until then, use `ks0108ctl \
             press`, or the keys in the terminal of `ks0108d --simulate`.",
        );
    }
}

/// Returns when nobody reads standard output any more, as after `| head -1`.
fn wait_for_the_reader_to_leave() {
    let stdout = io::stdout();
    // With no event asked for, only an error or a hang-up ends the wait.
    while poll(&mut [PollFd::new(&stdout, PollFlags::empty())], None).is_err() {}
}
