//! A source as the file describes it. Running it is the client's job.

use std::path::PathBuf;
use std::time::Duration;

use crate::mqtt::BrokerAccount;

/// The name of the built-in source.
pub const SYSTEM: &str = "system";

/// One `[source.NAME]`. Two that are equal give the same readings, so a reload keeps it running.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    /// What templates call it.
    pub name: String,
    /// Where its readings come from.
    pub origin: SourceOrigin,
    /// How a reading's text becomes a value.
    pub parsing: Parsing,
    /// The age at which a reading has no value any more. `None` is never.
    pub stale: Option<Duration>,
}

/// The kinds of source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SourceOrigin {
    /// The output of each run of a command.
    Runs {
        /// What is run.
        command: ShellCommand,
        /// From the start of one run to the start of the next.
        every: Duration,
        /// How long a run may take.
        timeout: Duration,
    },
    /// Each line of a command that keeps running.
    Lines {
        /// What is run.
        command: ShellCommand,
    },
    /// The content of a file.
    File {
        /// Already joined to the dashboard's folder.
        path: PathBuf,
        /// From one reading to the next.
        every: Duration,
    },
    /// What the Music Player Daemon is playing.
    Mpd {
        /// `host`, `host:port`, or a socket's path, which starts with `/` or `@`.
        address: String,
        /// Already joined to the dashboard's folder.
        password_file: Option<PathBuf>,
    },
    /// The messages on an MQTT topic.
    Mqtt {
        /// From the dashboard's `[mqtt]`.
        account: BrokerAccount,
        /// It may have wildcards.
        topic: String,
    },
}

/// A line for `sh -c`, as the author of the file wrote it. No value ever becomes part of one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ShellCommand {
    /// The line.
    pub line: String,
    /// Where it runs: the dashboard's folder.
    pub folder: PathBuf,
}

/// How the text of one reading becomes a value.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Parsing {
    /// What kind of text it is.
    pub format: SourceFormat,
    /// The part to keep, as it was written, such as `result.status`.
    pub select: Option<String>,
}

/// The values of `format`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum SourceFormat {
    /// JSON if it is JSON, and else text.
    #[default]
    Auto,
    /// JSON. Anything else is a failure.
    Json,
    /// Lines of `key=value` or `key: value`.
    Fields,
    /// Text, whatever it looks like.
    Text,
}
