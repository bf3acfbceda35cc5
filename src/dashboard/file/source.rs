//! Reading each `[source.NAME]`.

use std::path::Path;
use std::time::Duration;

use super::move_to_its_table;
use crate::dashboard::limits;
use crate::dashboard::source::{Parsing, SYSTEM, ShellCommand, Source, SourceFormat, SourceOrigin};
use crate::mqtt::{BrokerAccount, is_a_filter};
use crate::settings::{ConfigDiagnostic, Document, Setting, Table, duration, not_empty, plain};
use crate::wording::{escaped, listed, quoted};

pub const KEYS: [&str; 10] = [
    "command",
    "file",
    "mpd",
    "mqtt",
    "every",
    "timeout",
    "stale",
    "format",
    "select",
    "password_file",
];
/// The keys that say what kind a source is, each with the others that go with it.
const KINDS: &[(&str, &[&str])] = &[
    (
        "command",
        &["every", "timeout", "stale", "format", "select"],
    ),
    ("file", &["every", "stale", "format", "select"]),
    ("mpd", &["password_file", "stale"]),
    ("mqtt", &["stale", "format", "select"]),
];
const FORMATS: [(&str, SourceFormat); 3] = [
    ("json", SourceFormat::Json),
    ("fields", SourceFormat::Fields),
    ("text", SourceFormat::Text),
];
/// What templates mean something else by.
const RESERVED: [&str; 14] = [
    SYSTEM, "now", "item", "loop", "true", "false", "none", "and", "or", "not", "if", "else", "in",
    "is",
];

const USUAL_TIMEOUT: Duration = Duration::from_secs(10);
const USUAL_FILE_PERIOD: Duration = Duration::from_secs(1);
/// A reading counts for this many times `every`.
const PERIODS_UNTIL_STALE: u32 = 3;

/// The names of all sources, and those sources that have no mistake. The others are named too, so
/// that their uses are not reported as well.
pub fn read_all(document: &Document, folder: &Path) -> (Vec<String>, Vec<Source>) {
    let (mut names, mut sources) = (Vec::new(), Vec::new());
    let account = BrokerAccount::of_a_dashboard(document, folder);
    for setting in document.table("source").settings() {
        let report = |cause: String, cure: &str| {
            document.report(ConfigDiagnostic::at(setting.line, cause, cure));
        };
        if names.len() == limits::SOURCES {
            let cause = format!("the file passes the limit of {} sources.", limits::SOURCES);
            report(cause, "Let one command print several values as JSON.");
            break;
        }
        let title = format!("[source.{}]", escaped(&setting.key));
        let Some(table) = document.table_in(setting, &title) else {
            let cause = format!(
                "{} is not in a source that has a name.",
                quoted(&setting.key)
            );
            report(
                cause,
                "Write a heading such as [source.room], with its keys below it.",
            );
            continue;
        };
        if let Some(cure) = cure_for_name(setting, &names) {
            report(
                format!("a source cannot be called {}.", quoted(&setting.key)),
                &cure,
            );
        }
        names.push(setting.key.clone());
        sources.extend(read(&setting.key, &table, folder, account.as_ref()));
    }
    (names, sources)
}

fn cure_for_name(setting: &Setting, earlier: &[String]) -> Option<String> {
    let name = &setting.key;
    let is_word = name
        .chars()
        .all(|it| it.is_ascii_alphanumeric() || it == '_')
        && name.starts_with(|first: char| !first.is_ascii_digit());
    let cure = if !is_word {
        "Templates need a name of letters from a to z, digits and _ that starts with a letter, \
         such as living_room."
    } else if RESERVED.contains(&plain(name).as_str()) {
        "That word has a meaning of its own in templates. Choose another name."
    } else if earlier.iter().any(|other| other.eq_ignore_ascii_case(name)) {
        "Another source has that name. Rename one of the two."
    } else {
        return None;
    };
    Some(cure.into())
}

fn read(
    name: &str,
    table: &Table<'_>,
    folder: &Path,
    account: Option<&BrokerAccount>,
) -> Option<Source> {
    table.check_keys(&KEYS, move_to_its_table);
    let (every, timeout) = (time(table, "every"), time(table, "timeout"));
    let stale = stale(table);
    let parsing = Parsing {
        format: table.choice("format", &FORMATS).unwrap_or_default(),
        select: table.read(
            "select",
            "a field's path, such as \"result.status\"",
            not_empty,
        ),
    };
    let path = |key| Some(folder.join(table.read(key, "a file's path in quotes", not_empty)?));
    let origin = match (kind(table)?, every) {
        ("command", Some(every)) => SourceOrigin::Runs {
            command: shell_command(table.find("command")?, table.document, folder)?,
            every,
            timeout: timeout.unwrap_or(USUAL_TIMEOUT),
        },
        ("command", None) => {
            if let (Some(timeout), None) = (table.find("timeout"), table.find("every")) {
                let cause = "a command without every keeps running, so it has no timeout.";
                let cure = "Add a line such as every = \"30s\", or remove timeout.";
                table
                    .document
                    .report(ConfigDiagnostic::at(timeout.line, cause, cure));
            }
            let command = shell_command(table.find("command")?, table.document, folder)?;
            SourceOrigin::Lines { command }
        }
        ("file", _) => SourceOrigin::File {
            path: path("file")?,
            every: every.unwrap_or(USUAL_FILE_PERIOD),
        },
        ("mqtt", _) => subscription(table, account)?,
        _ => {
            let wanted = "an address such as \"localhost:6600\", or a socket's path";
            SourceOrigin::Mpd {
                password_file: path("password_file"),
                address: table.read("mpd", wanted, not_empty)?,
            }
        }
    };
    Some(Source {
        name: name.into(),
        stale: stale.unwrap_or_else(|| usual_stale(&origin)),
        origin,
        parsing,
    })
}

/// `account` is `None` if the file has no `[mqtt]`.
fn subscription(table: &Table<'_>, account: Option<&BrokerAccount>) -> Option<SourceOrigin> {
    let wanted = "a topic such as \"zigbee2mqtt/cellar\", in which + may stand for one whole level, \
                  and # for all the last";
    let topic = table.read("mqtt", wanted, |text| {
        is_a_filter(text).then(|| text.into())
    });
    if account.is_none() && table.document.is_whole() {
        let cause = "the file does not say which broker has this topic.";
        let cure =
            "Add a table [mqtt], with a line such as broker = \"mqtt://homeassistant.local\".";
        let line = table.find("mqtt")?.line;
        table
            .document
            .report(ConfigDiagnostic::at(line, cause, cure));
    }
    Some(SourceOrigin::Mqtt {
        account: account?.clone(),
        topic: topic?,
    })
}

/// The key that says what kind of source `table` is. Keys of other kinds are reported.
fn kind(table: &Table<'_>) -> Option<&'static str> {
    let Some(&(kind, own)) = KINDS.iter().find(|(kind, _)| table.find(kind).is_some()) else {
        let all = listed(KINDS.iter().map(|(kind, _)| kind), "or");
        let cause = format!("{} does not say what to read.", table.title);
        table.report_missing(cause, format!("Give it one of the keys {all}."));
        return None;
    };
    let foreign = KEYS
        .iter()
        .filter(|key| **key != kind && !own.contains(key));
    for setting in foreign.filter_map(|key| table.find(key)) {
        let cause = format!("{} does not go with {kind}.", plain(&setting.key));
        let cure = format!(
            "Remove it. Beside {kind}, a source has {}.",
            listed(own, "and")
        );
        table
            .document
            .report(ConfigDiagnostic::at(setting.line, cause, cure));
    }
    Some(kind)
}

fn source_time(text: &str) -> Option<Duration> {
    duration(
        text,
        &(Duration::from_millis(100)..=Duration::from_secs(30 * 86_400)),
    )
}

fn time(table: &Table<'_>, key: &str) -> Option<Duration> {
    table.read(
        key,
        r#"a time with its unit, from "100ms" to "30d""#,
        source_time,
    )
}

/// `Some(None)` is never.
fn stale(table: &Table<'_>) -> Option<Option<Duration>> {
    let wanted = r#"a time with its unit, from "100ms" to "30d", or "off""#;
    table.read("stale", wanted, |text| match plain(text).as_str() {
        "off" | "never" => Some(None),
        _ => source_time(text).map(Some),
    })
}

fn usual_stale(origin: &SourceOrigin) -> Option<Duration> {
    match *origin {
        SourceOrigin::Runs { every, timeout, .. } => Some(every * PERIODS_UNTIL_STALE + timeout),
        SourceOrigin::File { every, .. } => Some(every * PERIODS_UNTIL_STALE),
        _ => None,
    }
}

/// A command is taken as it is written, whatever braces it has. It may hold a secret, so a message
/// does not repeat it.
pub fn shell_command(
    setting: &Setting,
    document: &Document,
    folder: &Path,
) -> Option<ShellCommand> {
    let is_line = |line: &&str| !line.trim().is_empty() && !line.contains('\0');
    let Some(line) = setting.string().filter(is_line) else {
        let cause = format!("{} is not a command.", escaped(&setting.key));
        let cure = "Write it as you would in a shell, between one pair of quotes.";
        document.report(ConfigDiagnostic::at(setting.line, cause, cure));
        return None;
    };
    Some(ShellCommand {
        line: line.into(),
        folder: folder.into(),
    })
}
