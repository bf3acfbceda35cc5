//! `ks0108ctl print`. Input is read as fast as it comes, and only its tail waits to be shown.

use std::io::{
    Read, {self},
};
use std::sync::{Arc, Mutex, PoisonError, mpsc};

use super::Run;
use crate::ctl::client::Client;
use crate::ctl::input;
use crate::ctl::session::Session;
use crate::program;
use crate::program::ProgramError;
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
    /// Add no newline after the text
    #[arg(short, long)]
    no_newline: bool,
}

impl Run for Print {
    fn run(self, client: &mut Client) -> Result<(), ProgramError> {
        let entry = |mut text: String| {
            keep_tail(&mut text);
            [Entry::new("print")
                .with("text", text)
                .maybe("font", self.font.clone())]
        };
        if !self.text.is_empty() && self.text != ["-"] {
            client.draw(&entry(
                self.text.join(" ") + if self.no_newline { "" } else { "\n" },
            ))?;
            return client.sync();
        }
        program::warn_of_idle(
            "--no-newline",
            self.no_newline,
            "on standard input, to which none is added",
        );
        // A wrong font or layer should not wait for the first line to be noticed.
        client.draw(&entry(String::new()))?;
        let mut session = Session::new(client)?;

        let waiting = Arc::new(Mutex::new(String::new()));
        let (nudge, nudges) = mpsc::sync_channel(1);
        let inbox = waiting.clone();
        let reader = std::thread::spawn(move || {
            read_text(io::stdin().lock(), |text| {
                let mut inbox = inbox.lock().unwrap_or_else(PoisonError::into_inner);
                inbox.extend(text.split('\0'));
                keep_tail(&mut inbox);
                let _ = nudge.try_send(());
            })
        });
        while nudges.recv().is_ok() {
            let text = std::mem::take(&mut *waiting.lock().unwrap_or_else(PoisonError::into_inner));
            if !text.is_empty() {
                let entries = entry(text);
                session.persist(|client| client.draw(&entries))?;
                session.keep_pace()?;
            }
        }
        let reading = reader.join().unwrap_or(Ok(()));
        reading.map_err(input::unreadable)?;
        session.finish()
    }
}

/// Decodes UTF-8, or UTF-16 after a byte-order mark. A character may be split between reads.
fn read_text(mut input: impl Read, mut deliver: impl FnMut(&str)) -> io::Result<()> {
    const CHUNK: usize = 16 * 1024;
    let mut decoder = encoding_rs::UTF_8.new_decoder();
    // At worst each byte becomes a replacement character of three.
    let mut bytes = vec![0; CHUNK];
    let mut text = String::with_capacity(4 * CHUNK);
    loop {
        let count = match input.read(&mut bytes) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            outcome => outcome?,
        };
        text.clear();
        let _ = decoder.decode_to_string(&bytes[..count], &mut text, count == 0);
        deliver(&text);
        if count == 0 {
            return Ok(());
        }
    }
}

/// Cuts to what one call takes. That is many screens, so what is dropped would have scrolled away.
fn keep_tail(text: &mut String) {
    let limit = limits::TEXT as usize;
    if text.len() > limit {
        let cut = (text.len() - limit + 1..)
            .find(|&cut| text.is_char_boundary(cut))
            .unwrap_or(0);
        // The newline ends whatever line, or escape sequence, the cut has left open.
        text.replace_range(..cut, "\n");
    }
}
