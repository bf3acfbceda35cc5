//! `ks0108ctl notify`.

use super::Run;
use crate::ctl::arguments::seconds;
use crate::ctl::client::{Client, Link};
use crate::ctl::input;
use crate::ctl::session::{Event, Interests, Session};
use crate::dbus::interfaces::display;
use crate::program::{self, ProgramError};
use crate::request::{Ending, Entry};

/// Show a message over everything
#[derive(clap::Args)]
pub struct Notify {
    #[arg(allow_hyphen_values = true, value_parser = input::text())]
    text: String,
    /// Joined to it with blanks
    #[arg(value_name = "WORDS", value_parser = input::text())]
    more: Vec<String>,
    /// How long it stays, such as 30 or 10m; 0 is until it is dismissed
    #[arg(long, default_value_t = 5, value_parser = seconds::parse)]
    seconds: i32,
    /// Replace your notification of this name; `dismiss NAME` takes it down
    #[arg(long, value_parser = input::text())]
    name: Option<String>,
    /// Return once it has gone, and print why: dismissed, timeout or withdrawn
    #[arg(long)]
    wait: bool,
    /// As --wait, and it goes when this command ends, however that ends
    #[arg(long)]
    bound: bool,
}

impl Run for Notify {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        if !self.wait && !self.bound {
            let link = client.link().await?;
            let call = display::NotifyNamed {
                name: self.name.clone().unwrap_or_default(),
                text: self.message(),
                seconds: self.seconds,
            };
            link.ask(call).await?;
            self.warn_if_cut(link).await;
            return client.sync().await;
        }
        let interests = Interests {
            all_notifications: true,
            ..Interests::default()
        };
        let session = Session::start(client, interests).await?;
        let mut id = self.post(&session).await?;
        if let Some(link) = session.link() {
            self.warn_if_cut(&link).await;
        }
        let ending = loop {
            match await_ending(&session, id).await? {
                Some(Ending::OwnerLeft) | None => id = self.post(&session).await?,
                Some(ending) => break ending,
            }
        };
        session.finish().await?;
        program::output(format!("{}\n", ending.name()))
    }
}

impl Notify {
    fn message(&self) -> String {
        [std::slice::from_ref(&self.text), &self.more]
            .concat()
            .join(" ")
    }

    /// Returns the notification's id.
    async fn post(&self, session: &Session) -> Result<i64, ProgramError> {
        let post = async |link: &Link| {
            let options = Entry::default()
                .maybe("name", self.name.as_deref())
                .with("seconds", self.seconds)
                .with("bound", self.bound);
            let text = self.message();
            link.ask(display::PostNotification { text, options }).await
        };
        session.persist(post).await
    }

    /// The notification is up by now, so a failure to measure it is no failure of the command.
    async fn warn_if_cut(&self, link: &Link) {
        let text = self.message();
        if let Ok((pages, true)) = link.ask(display::MeasureNotification { text }).await {
            program::warn(format!(
                "A notification has at most {pages} pages, so the end of this one is cut off. \
                 Shorten it, or send it in parts."
            ));
        }
    }
}

/// Waits until the notification has gone. `None` if a restart of the daemon has lost it.
async fn await_ending(session: &Session, id: i64) -> Result<Option<Ending>, ProgramError> {
    let mut is_missing = false;
    loop {
        let event = match session.try_next()? {
            Some(event) => event,
            // Word of an ending comes before the answer that it is missing.
            None if is_missing => return Ok(None),
            None => session.next().await?,
        };
        match event {
            Event::NotificationEnded(ended, why) if ended == id => return Ok(Some(why)),
            Event::DaemonCame => {
                let ask = async |link: &Link| link.ask(display::HasNotification { id }).await;
                is_missing = !session.persist(ask).await?;
            }
            _ => {}
        }
    }
}
