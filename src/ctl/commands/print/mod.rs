//! `ks0108ctl print`. Input is read as fast as it comes, and only what can still show waits to be shown.

mod backlog;
mod console;

use self::backlog::Backlog;
use self::console::{PrintFollower, PrintStyle};
use super::Run;
use crate::ctl::client::{Client, Link};
use crate::ctl::session::{Interests, Session};
use crate::ctl::{input, pipe};
use crate::program::{self, ProgramError};
use crate::request::{Entry, limits};

/// Print text, or standard input, as on a console that wraps and scrolls
#[derive(clap::Args)]
pub struct Print {
    /// Printed with a newline, as by echo [default: standard input]
    #[arg(value_parser = input::text())]
    text: Vec<String>,
    /// One of `ks0108ctl fonts` [default: 6x8]
    #[arg(long)]
    font: Option<String>,
    /// Where a line that is too long is broken [default: characters]
    #[arg(long, value_parser = ["characters", "words"])]
    wrap: Option<String>,
    /// Add no newline after the text
    #[arg(short, long)]
    no_newline: bool,
}

impl Run for Print {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        let entry = Entry::new("print")
            .maybe("font", self.font.clone())
            .maybe("wrap", self.wrap.clone());
        let measure = async |link: &Link| PrintStyle::measure(link, entry.clone()).await;
        if self.text.is_empty() || self.text == ["-"] {
            program::warn_of_idle(
                "--no-newline",
                self.no_newline,
                "on standard input, to which none is added",
            );
            let session = Session::start(client, Interests::default()).await?;
            let size = session.size(&session.chosen_canvas());
            let console = PrintFollower::new(session.persist(measure).await?, size);
            return pipe::follow(session, console).await;
        }
        let text = self.text.join(" ") + if self.no_newline { "" } else { "\n" };
        if text.len() <= limits::TEXT as usize {
            return client.show(&[entry.with("text", text)]).await;
        }
        let style = measure(client.link().await?).await?;
        let mut backlog = Backlog::new(style.grid(client.size().await?));
        backlog.push(&text);
        for part in style.entries(&backlog.take()) {
            client.draw(&[part]).await?;
        }
        client.sync().await
    }
}
