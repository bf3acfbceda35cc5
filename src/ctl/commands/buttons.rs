//! `ks0108ctl buttons`.

use std::io;

use rustix::event::{PollFd, PollFlags, poll};
use tokio::sync::mpsc;

use super::Run;
use crate::ctl::blueprint::Blueprint;
use crate::ctl::client::Client;
use crate::ctl::session::{Session, Wake};
use crate::program::{self, ProgramError};

/// Print each press, one a line; with --layer, take the buttons while that layer shows
#[derive(clap::Args)]
pub struct Buttons {}

impl Run for Buttons {
    fn run(self, client: &mut Client) -> Result<(), ProgramError> {
        warn_if_there_are_none(client)?;
        let mut session = match client.layer.clone() {
            Some(name) => {
                let layer = Blueprint::of(client, &name)?.taking_buttons();
                Session::on_own_layer(client, layer)
            }
            None => Session::new(client)?,
        };
        let mut reader = watch_the_reader();
        loop {
            match session.wait(&mut reader, None)? {
                Wake::Press(button) => program::output(format!("{}\n", button.name()))?,
                Wake::Message(_) => return Ok(()),
                Wake::Time | Wake::NewDaemon => {}
            }
        }
    }
}

/// For subcommands that wait for presses.
pub fn warn_if_there_are_none(client: &Client) -> Result<(), ProgramError> {
    if client.display()?.buttons.is_empty() {
        program::warn(
            "The pin map has no buttons: add them under [buttons]. Until then, use `ks0108ctl \
             press`, or the keys in the terminal of `ks0108d --simulate`.",
        );
    }
    Ok(())
}

/// A channel that closes when nobody reads standard output any more, as after `| head -1`.
fn watch_the_reader() -> mpsc::Receiver<()> {
    let (sender, receiver) = mpsc::channel(1);
    std::thread::spawn(move || {
        let stdout = io::stdout();
        // With no event asked for, only an error or a hang-up ends the wait.
        while poll(&mut [PollFd::new(&stdout, PollFlags::empty())], None).is_err() {}
        drop(sender);
    });
    receiver
}
