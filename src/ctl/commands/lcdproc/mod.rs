//! `ks0108ctl lcdproc`.
//!
//! Clients get their replies while the daemon is slow or away, since a session never waits for it.

mod connection;
mod listener;
mod shared;

use std::net::SocketAddr;
use std::rc::Rc;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use encoding_rs::Encoding;

use self::shared::SharedServer;
use super::Run;
use super::screen::ScreenTurn;
use crate::buttons::Button;
use crate::ctl::client::Client;
use crate::ctl::input;
use crate::ctl::session::{CanvasId, Event, Interests, LayerPlan, Session, StopSignals};
use crate::dbus::interfaces::display::Setting;
use crate::dbus::paths::ROOT;
use crate::lcdproc::{Geometry, Key, PanelUse, PanelView, Server};
use crate::program::{self, ProgramError};
use crate::request::{Entry, check_name};

/// After a failure to accept, such as for lack of descriptors, which would recur at once.
const ACCEPT_RETRY: Duration = Duration::from_millis(100);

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
    #[command(flatten)]
    turn: ScreenTurn,
    /// Never show the beating heart, whatever clients ask for
    #[arg(long)]
    no_heartbeat: bool,
}

impl Run for Lcdproc {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        check_name(self.screen.as_deref().unwrap_or_default())?;
        if self.screen.is_none() {
            self.turn.warn_of_no_effect();
        }
        let session = Session::start(client, Interests::default()).await?;
        let server = Server::new(self.geometry(&session, &CanvasId::Root), !self.no_heartbeat);
        let shared = Rc::new(SharedServer::new(
            server.with_encoding(encoding_of_clients()),
        ));
        let mut stop = StopSignals::listen()?;
        let listener = listener::open(self.listen)?;
        let mut shown = None;
        let mut switching_screens = None;
        loop {
            let (view, next_change) = shared.view();
            let wanted = (self.plan(&view, &shared.server()), view.panel_use);
            if shown.as_ref() != Some(&wanted) {
                show(&session, shown.insert(wanted));
            }
            shared.replied.send_replace(());
            tokio::select! {
                () = shared.changed.notified() => {}
                () = program::alarm(next_change) => {}
                accepted = listener.accept() => match accepted {
                    Ok((stream, _)) => connection::start(stream, &shared),
                    Err(_) => tokio::time::sleep(ACCEPT_RETRY).await,
                },
                event = session.next() => match event? {
                    Event::Press(_, button) => {
                        let was_unseen = shared.view().0.panel_use == PanelUse::Listening;
                        shared.server().press(key_of(button));
                        if was_unseen && shared.view().0.panel_use != PanelUse::Listening {
                            switching_screens = Some(Box::pin(self.show_own_screen(&session)));
                        }
                    }
                    Event::Resized(layer @ CanvasId::Layer(_)) => {
                        shared.server().set_geometry(self.geometry(&session, &layer));
                    }
                    _ => {}
                },
                Some(outcome) = async { Some(switching_screens.as_mut()?.await) } => {
                    switching_screens = None;
                    outcome?;
                }
                () = stop.received() => break,
            }
        }
        drop(switching_screens);
        session.close().await;
        Ok(())
    }
}

impl Lcdproc {
    fn geometry(&self, session: &Session, canvas: &CanvasId) -> Geometry {
        let (width, height) = session.size(canvas);
        Geometry::fitting(width, height, self.rows == 4)
    }

    fn plan(&self, view: &PanelView, server: &Server) -> LayerPlan {
        let mut plan = LayerPlan {
            is_hidden: view.panel_use == PanelUse::Absent,
            // Only a layer that shows gets the buttons, so one that only listens is see-through.
            is_transparent: !matches!(view.panel_use, PanelUse::Showing(_)),
            screen: self.screen.clone().unwrap_or_default(),
            screen_order: self.turn.screen_order.unwrap_or(0),
            screen_seconds: self.turn.screen_seconds.unwrap_or(0),
            buttons: Button::ALL.into(),
            loans: Vec::from_iter(view.is_dark.then(|| (Setting::Backlight, 0.into()))),
            ..LayerPlan::default()
        };
        // Its screen would be blank. So it listens on all screens, and leaves them the other keys.
        if view.panel_use == PanelUse::Listening && !plan.screen.is_empty() {
            plan.screen.clear();
            plan.buttons
                .retain(|&button| server.listens_for(key_of(button)));
        }
        plan
    }

    /// For a menu that has been opened from another screen.
    async fn show_own_screen(&self, session: &Session) -> Result<(), ProgramError> {
        session.settle().await?;
        if let (Some(screen), Some(link)) = (&self.screen, session.link()) {
            // If the menu or the daemon has gone meanwhile, there is nothing to show.
            let _ = link
                .set(ROOT, Setting::CurrentScreen, screen.as_str().into())
                .await;
        }
        Ok(())
    }
}

fn show(session: &Session, (plan, panel_use): &(LayerPlan, PanelUse)) {
    let layer = session.own_layer("lcdproc", plan.clone());
    match panel_use {
        PanelUse::Absent => {}
        PanelUse::Listening => session.show(&layer, vec![Entry::new("clear")]),
        PanelUse::Showing(grid) => session.show(&layer, grid.entries()),
    }
}

/// Commands are ASCII, so their text cannot be UTF-16.
fn encoding_of_clients() -> Option<&'static Encoding> {
    let mut named = input::encoding::named();
    let unusable = named.take_if(|named| !named.is_ascii_compatible());
    let circumstance = "on lcdproc unless it leaves ASCII as it is, which the protocol needs";
    program::warn_of_idle("--encoding", unusable.is_some(), circumstance);
    named
}

fn key_of(button: Button) -> Key {
    match button {
        Button::Up => Key::Up,
        Button::Down => Key::Down,
        Button::Left => Key::Left,
        Button::Right => Key::Right,
        Button::Enter | Button::EnterLong => Key::Enter,
        Button::Back | Button::BackLong => Key::Escape,
    }
}
