//! Reading a dashboard file, with every mistake reported at its line.

mod alert;
mod reader;
mod screen;
mod source;
#[cfg(test)]
mod tests;
mod widget;

use std::path::{Path, PathBuf};

use self::reader::FileReader;
use super::plan::{Dashboard, DisplayPlan};
use super::{convert, limits};
use crate::mqtt::BrokerAccount;
use crate::settings::{self, ConfigDiagnostic, Document, Setting, Table, plain};
use crate::wording::{did_you_mean, listed, quoted};

/// Each table, with its heading as it is written, and its keys.
const TABLES: &[(&str, &str, &[&str])] = &[
    ("source", "[source.NAME]", &source::KEYS),
    ("screen", "[[screen]]", &screen::KEYS),
    ("alert", "[[alert]]", &alert::KEYS),
    ("display", "[display]", &DISPLAY_KEYS),
    ("mqtt", "[mqtt]", &BrokerAccount::KEYS),
];
const DISPLAY_KEYS: [&str; 3] = ["backlight", "inverted", "power"];

/// What there is to say of a file.
pub struct ParsedFile {
    /// The dashboard, or all the mistakes that keep it from running.
    pub dashboard: Result<Dashboard, Vec<ConfigDiagnostic>>,
    /// Widgets that `Draw` would refuse. The rest of the file can run without them.
    pub refusals: Vec<ConfigDiagnostic>,
    /// The pictures that the file names outright, each with its line.
    pub pictures: Vec<(usize, PathBuf)>,
}

/// Reads the `bytes` of a file that lies in `folder`.
pub fn parse(bytes: &[u8], folder: &Path) -> ParsedFile {
    let document = Document::parse(&settings::decode(bytes), cure_for_syntax);
    check_headings(&document);
    let (names, sources) = source::read_all(&document, folder);
    let mut reader = FileReader::new(&document, folder, names);
    let screens = reader.screens(&repeated(&document, "screen", limits::SCREENS));
    let alerts = repeated(&document, "alert", limits::ALERTS);
    let alerts = alerts
        .iter()
        .filter_map(|table| reader.alert(table))
        .collect();
    let display = display(&mut reader);

    let FileReader {
        recordings,
        uses,
        refusals,
        pictures,
        ..
    } = reader;
    let dashboard = match document.mistakes() {
        0 => Ok(Dashboard {
            sources,
            screens,
            alerts,
            display,
            recordings,
            uses,
            folder: folder.into(),
        }),
        _ => Err(document.into_diagnostics()),
    };
    ParsedFile {
        dashboard,
        refusals,
        pictures,
    }
}

fn check_headings(document: &Document) {
    for setting in document.top().settings() {
        let name = plain(&setting.key);
        let is_table = |setting: &Setting| setting.entries().is_some();
        let may_repeat = matches!(name.as_str(), "screen" | "alert");
        let is_repeated = setting
            .items()
            .is_some_and(|items| items.iter().all(is_table));
        let (cause, cure) = match TABLES.iter().find(|(table, ..)| *table == name) {
            Some(_) if is_table(setting) || (may_repeat && is_repeated) => continue,
            Some((_, heading, _)) => (
                format!("{name} is not written as its heading."),
                format!("Write {heading} on a line of its own, with its keys below it."),
            ),
            None => (
                format!("{} is not a table of a dashboard.", quoted(&setting.key)),
                move_to_its_table(&name).unwrap_or_else(|| {
                    let nearest = did_you_mean(&name, TABLES.iter().map(|(table, ..)| table));
                    let all = listed(TABLES.iter().map(|(_, heading, _)| heading), "and");
                    format!("{nearest}The tables are {all}.")
                }),
            ),
        };
        document.report(ConfigDiagnostic::at(setting.line, cause, cure));
    }
}

/// The cure for a key that is right, but under the wrong heading.
fn move_to_its_table(key: &str) -> Option<String> {
    let (_, heading, _) = TABLES.iter().find(|(_, _, keys)| keys.contains(&key))?;
    Some(format!("Move it under a line that says {heading}."))
}

/// The tables under each `[[name]]`, of which there may be `most`.
fn repeated<'a>(document: &'a Document, name: &str, most: usize) -> Vec<Table<'a>> {
    let title = format!("[[{name}]]");
    let headings = document
        .top()
        .settings()
        .filter(|it| plain(&it.key) == name);
    let table = |setting| document.table_in(setting, &title);
    let mut tables: Vec<_> = headings.flat_map(one_or_more).filter_map(table).collect();
    // Headings in different letter case are different lists to TOML.
    tables.sort_by_key(|table| table.line);
    if let Some(surplus) = tables.get(most) {
        let cause = format!(
            "the file has {} {name}s, and the limit is {most}.",
            tables.len()
        );
        document.report(ConfigDiagnostic::at(surplus.line, cause, "Remove some."));
        tables.truncate(most);
    }
    tables
}

/// The items of a list, or else the setting itself.
fn one_or_more(setting: &Setting) -> &[Setting] {
    setting.items().unwrap_or(std::slice::from_ref(setting))
}

fn display(reader: &mut FileReader<'_>) -> DisplayPlan {
    let table = reader.document.table("display");
    table.check_keys(&DISPLAY_KEYS, |_| None);
    let (display, sources) = reader.with_sources(|reader| DisplayPlan {
        backlight: reader.formula(&table, "backlight", convert::PERCENT),
        inverted: reader.formula(&table, "inverted", convert::FLAG),
        power: reader.formula(&table, "power", convert::FLAG),
        ..DisplayPlan::default()
    });
    DisplayPlan { sources, ..display }
}

/// For a `line` that is not TOML.
fn cure_for_syntax(line: &str) -> String {
    let line = line.trim();
    let cure = if line.starts_with("```") {
        "Remove this line, which only marked the example on its page."
    } else if line.contains('\\') {
        "Between double quotes, write each backslash twice."
    } else if line.contains("(\"") {
        "Within double quotes, use single ones: \"{{ now | strftime('%H:%M') }}\"."
    } else if line.starts_with(['"', '\'', '[', ']', '{']) {
        "Put a comma after each row and between a widget's keys, and close each bracket and quote. \
         The slip may be on a line above."
    } else {
        "Write key = value, with text and templates in quotes: text = \"{{ system.cpu }}%\"."
    };
    cure.into()
}
