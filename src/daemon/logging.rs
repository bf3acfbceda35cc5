//! Log lines: to standard error, with their level for the journal, or under the simulated glass.

use std::fmt;
use std::io::{self, IsTerminal, Write};
use std::sync::{Arc, Mutex, PoisonError};

use tracing::{Event, Level, Subscriber};
use tracing_subscriber::fmt::format::Writer;
use tracing_subscriber::fmt::{FmtContext, FormatEvent, FormatFields};
use tracing_subscriber::registry::LookupSpan;

use super::log_writer::LogWriter;

type LogListener = Box<dyn Fn(&str) + Send>;

#[derive(Clone)]
pub struct Log {
    listener: Arc<Mutex<Option<LogListener>>>,
    /// Without one, each message is written at once, however long that takes.
    writer: Option<LogWriter>,
}

impl Log {
    /// While there is a listener, nothing is written to a terminal.
    pub fn divert(&self, listener: Option<LogListener>) {
        *self.listener.lock().unwrap_or_else(PoisonError::into_inner) = listener;
    }

    /// Gives the last messages a moment to be written.
    pub fn finish(&self) {
        if let Some(writer) = &self.writer {
            writer.finish();
        }
    }
}

impl Write for Log {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let listener = self.listener.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(listener) = &*listener {
            listener(&String::from_utf8_lossy(bytes));
        }
        if listener.is_none() || !io::stderr().is_terminal() {
            match &self.writer {
                Some(writer) => writer.write(bytes),
                // A log that nobody reads any more is no reason to stop.
                None => drop(io::stderr().write_all(bytes)),
            }
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Unless it `may_wait` for its reader, the log drops messages when too many are waiting.
pub fn start(verbose: bool, may_wait: bool) -> Log {
    let log = Log {
        listener: Arc::default(),
        writer: (!may_wait).then(LogWriter::start).and_then(Result::ok),
    };
    let writer = log.clone();
    tracing_subscriber::fmt()
        .with_max_level(if verbose { Level::DEBUG } else { Level::INFO })
        .event_format(LogFormat {
            for_journal: is_journal(),
        })
        .with_writer(move || writer.clone())
        .init();
    log
}

/// systemd names the journal's stream by device and inode; a child may have inherited only the
/// name.
fn is_journal() -> bool {
    let Ok(stat) = rustix::fs::fstat(io::stderr()) else {
        return false;
    };
    std::env::var("JOURNAL_STREAM") == Ok(format!("{}:{}", stat.st_dev, stat.st_ino))
}

struct LogFormat {
    for_journal: bool,
}

impl<S: Subscriber + for<'a> LookupSpan<'a>, N: for<'a> FormatFields<'a> + 'static>
    FormatEvent<S, N> for LogFormat
{
    fn format_event(
        &self,
        context: &FmtContext<'_, S, N>,
        mut writer: Writer<'_>,
        event: &Event<'_>,
    ) -> fmt::Result {
        let mut message = String::new();
        context.format_fields(Writer::new(&mut message), event)?;
        let (priority, label) = match *event.metadata().level() {
            Level::ERROR => (3, ""),
            Level::WARN => (4, "warning: "),
            Level::INFO => (6, ""),
            _ => (7, "debug: "),
        };
        if !self.for_journal {
            return writeln!(writer, "{label}{message}");
        }
        for line in message.lines().filter(|line| !line.is_empty()) {
            writeln!(writer, "<{priority}>{line}")?;
        }
        Ok(())
    }
}
