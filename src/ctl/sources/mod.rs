//! Running a dashboard's sources, and the commands of its buttons.
//!
//! Each source is a task on the client's event loop, and posts what it reads to an `SourceInbox`.

mod command_run;
mod failure;
mod family;
mod file;
mod inbox;
mod line_reader;
mod lines;
mod mpd;
mod mqtt;
mod pace;
mod parse;
mod runs;
mod system;

use tokio::task::JoinHandle;

pub use self::failure::SourceFailure;
pub use self::inbox::SourceInbox;
pub use self::runs::run_button;

use self::inbox::SourceOutbox;
use crate::dashboard::source::{Source, SourceOrigin};

/// The most bytes of one run's output, or of a file.
const MAX_OUTPUT: usize = 1 << 20;

/// A source that is running. Dropping it stops the source, and ends its processes.
pub struct RunningSource {
    task: JoinHandle<()>,
    outbox: SourceOutbox,
}

impl RunningSource {
    /// As dropping, but its processes have been killed when this returns.
    pub async fn stop(mut self) {
        self.task.abort();
        let _ = (&mut self.task).await;
    }
}

impl Drop for RunningSource {
    fn drop(&mut self) {
        self.task.abort();
        self.outbox.close();
    }
}

/// Starts a source of the file.
pub fn start(source: &Source, inbox: &SourceInbox) -> RunningSource {
    let Source {
        origin, parsing, ..
    } = source.clone();
    let brokers = inbox.brokers.clone();
    spawn(&source.name, inbox, async move |outbox| match origin {
        SourceOrigin::Runs {
            command,
            every,
            timeout,
        } => {
            runs::follow(&command, every, timeout, &parsing, &outbox).await;
        }
        SourceOrigin::Lines { command } => lines::follow(&command, &parsing, &outbox).await,
        SourceOrigin::File { path, every } => file::follow(&path, every, &parsing, &outbox).await,
        SourceOrigin::Mpd {
            address,
            password_file,
        } => {
            mpd::follow(&address, password_file.as_deref(), &outbox).await;
        }
        SourceOrigin::Mqtt { account, topic } => {
            mqtt::follow(brokers.subscribe(&account, &topic), &parsing, &outbox).await;
        }
    })
}

/// Starts the source `system`, which reads only what these paths below it need.
pub fn start_system(paths: &[Vec<String>], inbox: &SourceInbox) -> RunningSource {
    let to_take = crate::system::ReadingsToTake::for_paths(paths);
    spawn("system", inbox, |outbox| system::follow(to_take, outbox))
}

fn spawn<F>(
    name: &str,
    inbox: &SourceInbox,
    follow: impl FnOnce(SourceOutbox) -> F,
) -> RunningSource
where
    F: Future<Output = ()> + Send + 'static,
{
    let outbox = inbox.outbox(name);
    RunningSource {
        task: tokio::spawn(follow(outbox.clone())),
        outbox,
    }
}
