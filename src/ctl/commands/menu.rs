//! `ks0108ctl menu`.

use std::path::Path;
use std::time::{Duration, Instant};

use super::Run;
use super::buttons::warn_if_there_are_none;
use crate::ctl::arguments::seconds;
use crate::ctl::client::Client;
use crate::ctl::input;
use crate::ctl::menu::{self, MenuAnswer};
use crate::ctl::session::{Event, Interests, Session};
use crate::program::{self, Exit, ProgramError};

const MAX_INPUT_BYTES: u64 = 1 << 20;

/// Let someone choose an item with the buttons, and print it; back or a timeout exits 1
#[derive(clap::Args)]
#[command(after_help = "Example: choice=$(ks0108ctl menu --title Power Reboot \"Shut down\")")]
pub struct Menu {
    /// The first is chosen at the start [default: the lines of standard input]
    #[arg(value_name = "ITEM", value_parser = input::text())]
    items: Vec<String>,
    /// A heading above the list
    #[arg(long, value_parser = input::text())]
    title: Option<String>,
    /// One of `ks0108ctl fonts` [default: 6x8]
    #[arg(long)]
    font: Option<String>,
    /// Give up after this long without a press, such as 30 or 5m; 0 is never
    #[arg(long, value_name = "SECONDS", value_parser = seconds::parse_positive)]
    timeout: Option<i32>,
    /// Print the item's number, counted from 1
    #[arg(long)]
    index: bool,
}

impl Run for Menu {
    async fn run(mut self, client: &Client) -> Result<(), ProgramError> {
        if self.items.is_empty() {
            self.items = read_items()?;
        }
        let session = Session::start(client, Interests::default()).await?;
        let (title, font) = (self.title.as_deref(), self.font.as_deref());
        let mut menu = menu::Menu::open(&session, title, font, &self.items).await?;
        warn_if_there_are_none(&session);

        let answer = self.await_answer(&session, &mut menu).await?;
        // Before the answer, so that what the script draws next is not hidden.
        menu.close(&session);
        session.settle().await?;
        match answer {
            MenuAnswer::Chosen(index) if self.index => program::output(format!("{}\n", index + 1)),
            MenuAnswer::Chosen(index) => program::output(format!("{}\n", self.items[index])),
            MenuAnswer::Back => Err(Exit::Declined.because("")),
        }
    }
}

impl Menu {
    async fn await_answer(
        &self,
        session: &Session,
        menu: &mut menu::Menu,
    ) -> Result<MenuAnswer, ProgramError> {
        let mut deadline = self.deadline();
        loop {
            let event = tokio::select! {
                biased;
                event = session.next() => event?,
                () = program::alarm(deadline) => return Ok(MenuAnswer::Back),
            };
            if let Some(answer) = menu.heed(session, &event) {
                return Ok(answer);
            }
            if matches!(event, Event::Press(..)) {
                deadline = self.deadline();
            }
        }
    }

    fn deadline(&self) -> Option<Instant> {
        let seconds = self.timeout.filter(|&seconds| seconds > 0)?;
        Instant::now().checked_add(Duration::from_secs(seconds as u64))
    }
}

fn read_items() -> Result<Vec<String>, ProgramError> {
    let text = input::decode(&input::read(Path::new("-"), MAX_INPUT_BYTES)?);
    let lines = text
        .split(['\n', '\r'])
        .filter(|line| !line.trim().is_empty());
    let items: Vec<String> = lines.map(Into::into).collect();
    if items.is_empty() {
        return Err(Exit::BadData.because(
            "The menu has no items.\nGive them as arguments, or one a line on standard input.",
        ));
    }
    Ok(items)
}
