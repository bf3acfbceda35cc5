//! `ks0108ctl menu`.

mod list;
mod page;

use std::path::Path;
use std::time::{Duration, Instant};

use tokio::sync::mpsc;

use self::list::List;
use self::page::Page;
use super::Run;
use super::buttons::warn_if_there_are_none;
use crate::buttons::Button;
use crate::ctl::arguments::seconds;
use crate::ctl::blueprint::Blueprint;
use crate::ctl::client::Client;
use crate::ctl::input;
use crate::ctl::session::{Session, Wake};
use crate::dbus::interfaces::layer::Remove;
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
    fn run(mut self, client: &mut Client) -> Result<(), ProgramError> {
        if self.items.is_empty() {
            self.items = read_items()?;
        }
        let page = Page::new(
            client,
            self.title.as_deref(),
            self.font.as_deref(),
            &self.items,
        )?;
        warn_if_there_are_none(client)?;

        let layer = Blueprint::own("menu", i32::MAX, None).taking_buttons();
        let mut session = Session::on_own_layer(client, layer);
        let choice = self.choose(&mut session, &page)?;
        // Before the answer, so that what the script draws next is not hidden. A daemon that has
        // gone has no layer.
        let _ = session.client().call(&session.client().canvas(), Remove {});
        session.keep_pace()?;
        match choice {
            Some(index) if self.index => program::output(format!("{}\n", index + 1)),
            Some(index) => program::output(format!("{}\n", self.items[index])),
            None => Err(Exit::Declined.because("")),
        }
    }
}

impl Menu {
    fn choose(
        &self,
        session: &mut Session<'_>,
        page: &Page<'_>,
    ) -> Result<Option<usize>, ProgramError> {
        let (_sender, mut nothing) = mpsc::channel::<()>(1);
        let mut list = List::new(self.items.len());
        let mut deadline = self.deadline();
        loop {
            session.follow_the_display()?;
            session.persist(|client| {
                let (width, height) = client.size()?;
                list.show_rows(page.rows(height));
                client.draw(&page.entries(&list, width, height))
            })?;
            match session.wait(&mut nothing, deadline)? {
                Wake::Press(Button::Enter) => return Ok(Some(list.chosen())),
                Wake::Press(Button::Back) | Wake::Time => return Ok(None),
                Wake::Press(direction) => {
                    list.step(direction);
                    deadline = self.deadline();
                }
                Wake::NewDaemon | Wake::Message(_) => {}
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
