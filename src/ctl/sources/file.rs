//! A file that is read again and again.

use std::io;
use std::os::unix::fs::FileTypeExt;
use std::path::Path;
use std::time::Duration;

use tokio::time::{sleep, timeout};

use super::inbox::SourceOutbox;
use super::pace::ReadingTimes;
use super::{MAX_OUTPUT, SourceFailure, parse};
use crate::dashboard::source::Parsing;
use crate::program::files;
use crate::system::on_own_thread;

/// A read that takes longer has hung, as on a share whose server has gone.
const HUNG: Duration = Duration::from_secs(10);
/// How long a program that is writing the file anew gets to finish.
const REWRITING: Duration = Duration::from_millis(50);

/// Posts the file's content each `every`.
pub async fn follow(path: &Path, every: Duration, parsing: &Parsing, outbox: &SourceOutbox) {
    let mut schedule = ReadingTimes::new(every);
    let mut was_empty = false;
    loop {
        let mut content = read(path, outbox).await;
        // `echo 21 >file` empties it first.
        if !was_empty && content.as_ref().is_ok_and(Vec::is_empty) {
            sleep(REWRITING).await;
            content = read(path, outbox).await;
        }
        was_empty = content.as_ref().is_ok_and(Vec::is_empty);
        let outcome = content.and_then(|bytes| parse::whole(&bytes, parsing));
        let has_failed = outcome.is_err();
        outbox.post(outcome);
        schedule.wait(has_failed).await;
    }
}

/// A read that hangs is reported and then waited for, so that threads do not pile up.
pub async fn read(path: &Path, outbox: &SourceOutbox) -> Result<Vec<u8>, SourceFailure> {
    let copy = path.to_owned();
    let mut pending = on_own_thread(move || content_of(&copy));
    let failure = |error| SourceFailure::File {
        path: path.into(),
        error,
    };
    let answer = match timeout(HUNG, &mut pending).await {
        Ok(answer) => answer,
        Err(_) => {
            outbox.post(Err(failure(io::ErrorKind::TimedOut.into())));
            pending.await
        }
    };
    answer
        .unwrap_or_else(|_| Err(io::ErrorKind::OutOfMemory.into()))
        .map_err(failure)
}

fn content_of(path: &Path) -> io::Result<Vec<u8>> {
    // It would seem empty whenever nobody happens to be writing.
    if path.metadata().is_ok_and(|it| it.file_type().is_fifo()) {
        let advice = "it is a named pipe. Read its lines with a command such as cat";
        return Err(io::Error::other(advice));
    }
    files::read(path, MAX_OUTPUT as u64)
}
