//! A command that keeps running, each of whose lines is a reading.

use std::time::Duration;

use tokio::io::AsyncReadExt;
use tokio::process::ChildStdout;
use tokio::time::{Instant, sleep};

use super::SourceFailure;
use super::command_run::CommandRun;
use super::inbox::SourceOutbox;
use super::line_reader::{LineReader, MAX_LINE};
use crate::dashboard::source::{Parsing, ShellCommand};
use crate::program::GrowingPause;

/// The most lines in a second that are all taken.
const MAX_RATE: usize = 100;
/// Past that rate, the time between reads. Each takes only its newest line.
const THROTTLE: Duration = Duration::from_millis(50);
const LONGEST_PAUSE: Duration = Duration::from_secs(30);

/// Posts each line, and starts the command again when it ends. Its last line stays good if it
/// ends well, as a command that only says one thing does.
pub async fn follow(command: &ShellCommand, parsing: &Parsing, outbox: &SourceOutbox) {
    let mut pause = GrowingPause::up_to(LONGEST_PAUSE);
    let mut rate = Rate::new();
    loop {
        match CommandRun::start_piped(command) {
            Ok((mut run, pipe)) => {
                let outcome =
                    read(&mut run, pipe, LineReader::new(parsing), &mut rate, outbox).await;
                if let Err(failure) = outcome {
                    outbox.post(Err(failure));
                }
                run.end().await;
            }
            Err(failure) => outbox.post(Err(failure)),
        }
        pause.wait().await;
    }
}

async fn read(
    run: &mut CommandRun,
    mut pipe: ChildStdout,
    mut reader: LineReader<'_>,
    rate: &mut Rate,
    outbox: &SourceOutbox,
) -> Result<(), SourceFailure> {
    let mut bytes = Vec::with_capacity(MAX_LINE);
    let mut has_ended = false;
    loop {
        bytes.clear();
        let is_last = tokio::select! {
            biased;
            count = pipe.read_buf(&mut bytes) => count? == 0,
            // A child that holds the pipe open must not hide that the command has failed.
            outcome = run.outcome(), if !has_ended => {
                outcome?;
                has_ended = true;
                continue;
            }
        };
        let text = reader.whole_lines(&bytes, is_last)?;
        let lines = reader.split(&text);
        let allowed = rate.allow(lines.len(), outbox);
        outbox.post_all(reader.readings(&lines, allowed));
        if is_last {
            run.outcome().await?;
            return if reader.has_line {
                Ok(())
            } else {
                Err(SourceFailure::NoLine)
            };
        }
        if rate.is_spent() {
            sleep(THROTTLE).await;
        } else {
            // The dashboard takes these lines before the next ones replace them.
            tokio::task::yield_now().await;
        }
    }
}

/// Counts lines against [`MAX_RATE`].
struct Rate {
    since: Instant,
    lines: usize,
    has_warned: bool,
}

impl Rate {
    fn new() -> Self {
        Self {
            since: Instant::now(),
            lines: 0,
            has_warned: false,
        }
    }

    /// How many of these new lines may be taken. The newest always may.
    fn allow(&mut self, count: usize, outbox: &SourceOutbox) -> usize {
        if self.since.elapsed() >= Duration::from_secs(1) {
            (self.since, self.lines) = (Instant::now(), 0);
        }
        let allowed = MAX_RATE.saturating_sub(self.lines).max(1);
        self.lines += count;
        if count > allowed && !std::mem::replace(&mut self.has_warned, true) {
            outbox.warn(&format!(
                "prints more than the limit of {MAX_RATE} lines a second, so some are passed \
                 over. The newest is always taken."
            ));
        }
        allowed
    }

    fn is_spent(&self) -> bool {
        self.lines >= MAX_RATE
    }
}
