//! `ks0108ctl lcdproc`.
//!
//! One thread talks to the LCDproc clients, and another to the daemon, so that clients get their
//! replies while the daemon is slow or away.

mod connection;
mod hub;
mod listener;
mod presenter;

use std::net::SocketAddr;

use clap::builder::{PossibleValuesParser, TypedValueParser};

use self::hub::Remote;
use self::presenter::Presenter;
use super::Run;
use crate::buttons::Button;
use crate::ctl::blueprint::Blueprint;
use crate::ctl::client::Client;
use crate::ctl::input;
use crate::ctl::session::{Session, Wake};
use crate::lcdproc::{Geometry, Key, Server};
use crate::program::{self, ProgramError};
use crate::request::check_name;

/// Take the place of LCDd, so that LCDproc clients draw on the panel
#[derive(clap::Args)]
pub struct Lcdproc {
    /// Where clients connect. Whoever can reach it may draw
    #[arg(long, value_name = "ADDRESS:PORT", default_value = "127.0.0.1:13666")]
    listen: SocketAddr,
    /// Rows in 64 dots; 4 gives taller cells
    #[arg(long, default_value = "8")]
    #[arg(value_parser = PossibleValuesParser::new(["8", "4"]).try_map(|rows| rows.parse::<u8>()))]
    rows: u8,
    /// Show the clients only on this screen
    #[arg(long, value_parser = input::text())]
    screen: Option<String>,
    /// Never show the beating heart, whatever clients ask for
    #[arg(long)]
    no_heartbeat: bool,
}

impl Run for Lcdproc {
    fn run(self, client: &mut Client) -> Result<(), ProgramError> {
        let has_layer = client.layer.take().is_some();
        program::warn_of_idle(
            "--layer",
            has_layer,
            "on lcdproc, which has a layer of its own",
        );
        check_name(self.screen.as_deref().unwrap_or_default())?;
        let (width, height) = client.size()?;
        let geometry = Geometry::fitting(width, height, self.rows == 4);
        let server = Server::new(geometry, !self.no_heartbeat);
        let remote = hub::start(server, self.listen)?;
        let layer = Blueprint::own("lcdproc", 0, self.screen)
            .hidden()
            .taking_buttons();
        present(Session::on_own_layer(client, layer), remote)
    }
}

/// Keeps the panel like the newest view, until a signal stops the hub.
fn present(mut session: Session<'_>, mut remote: Remote) -> Result<(), ProgramError> {
    let mut presenter = Presenter::default();
    loop {
        session.persist(|client| presenter.show(client, &remote.view()))?;
        session.keep_pace()?;
        match session.wait(&mut remote.changes, None)? {
            Wake::Message(Some(())) | Wake::Time => {}
            Wake::Press(button) => remote.press(key_of(button)),
            Wake::NewDaemon => presenter.forget_the_layer(),
            Wake::Message(None) => {
                presenter.restore_backlight(session.client());
                return Ok(());
            }
        }
    }
}

fn key_of(button: Button) -> Key {
    match button {
        Button::Up => Key::Up,
        Button::Down => Key::Down,
        Button::Left => Key::Left,
        Button::Right => Key::Right,
        Button::Enter => Key::Enter,
        Button::Back => Key::Escape,
    }
}
