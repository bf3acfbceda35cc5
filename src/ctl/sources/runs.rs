//! Commands that are run to their end: a source's, now and then, and a button's.

use std::time::Duration;

use tokio::io::AsyncReadExt;
use tokio::process::ChildStdout;
use tokio::time::{sleep, timeout};

use super::command_run::{CommandRun, LINGERING};
use super::inbox::SourceOutbox;
use super::pace::ReadingTimes;
use super::{MAX_OUTPUT, SourceFailure, parse};
use crate::dashboard::source::{Parsing, ShellCommand};
use crate::program::GrowingPause;

/// How long a button's command may take.
const BUTTON_TIMEOUT: Duration = Duration::from_secs(60);

/// Posts the output of each run.
pub async fn follow(
    command: &ShellCommand,
    every: Duration,
    limit: Duration,
    parsing: &Parsing,
    outbox: &SourceOutbox,
) {
    let mut schedule = ReadingTimes::new(every);
    loop {
        let (run, output) = match CommandRun::start_piped(command) {
            Ok((mut run, mut pipe)) => {
                let output = within(limit, output_of(&mut run, &mut pipe)).await;
                (Some(run), output)
            }
            Err(failure) => (None, Err(failure)),
        };
        let outcome = output.and_then(|bytes| parse::whole(&bytes, parsing));
        let has_failed = outcome.is_err();
        outbox.post(outcome);
        if let Some(run) = run {
            run.end().await;
        }
        schedule.wait(has_failed).await;
    }
}

/// Runs a button's command. Cancelling this kills it.
pub async fn run_button(command: &ShellCommand) -> Result<(), SourceFailure> {
    let mut run = CommandRun::start(command)?;
    within(BUTTON_TIMEOUT, run.outcome()).await?;
    // What it has left running, as in `mpv radio.m3u &`, lasts until it or the dashboard ends.
    tokio::spawn(async move {
        let mut pause = GrowingPause::up_to(BUTTON_TIMEOUT);
        while !run.processes().is_empty() {
            pause.wait().await;
        }
        run.end().await;
    });
    Ok(())
}

/// All that a run prints, if it succeeds.
async fn output_of(run: &mut CommandRun, pipe: &mut ChildStdout) -> Result<Vec<u8>, SourceFailure> {
    let mut bytes = Vec::new();
    let mut pipe = pipe.take(MAX_OUTPUT as u64 + 1);
    let ended = async {
        run.outcome().await?;
        sleep(LINGERING).await;
        Ok::<(), SourceFailure>(())
    };
    tokio::select! {
        biased;
        read = pipe.read_to_end(&mut bytes) => drop(read?),
        outcome = ended => outcome?,
    }
    if bytes.len() > MAX_OUTPUT {
        return Err(SourceFailure::TooLong {
            what: "its output",
            limit: MAX_OUTPUT,
        });
    }
    run.outcome().await.map(|()| bytes)
}

async fn within<T>(
    limit: Duration,
    run: impl Future<Output = Result<T, SourceFailure>>,
) -> Result<T, SourceFailure> {
    timeout(limit, run)
        .await
        .unwrap_or(Err(SourceFailure::Timeout(limit)))
}
