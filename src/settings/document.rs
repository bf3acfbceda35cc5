//! A parsed file, and the mistakes that have been found in it so far.

use std::cell::RefCell;

use toml::de::DeTable;

use super::{ConfigDiagnostic, Setting, Table, plain};
use crate::wording::{escaped, quoted};

/// Reading a wrong value reports it here and gives `None`, so that loading goes on.
#[derive(Default)]
pub struct Document {
    top: Vec<Setting>,
    /// Lines that are not TOML. What the parser made of them is not worth a second complaint.
    broken_lines: Vec<usize>,
    diagnostics: RefCell<Vec<ConfigDiagnostic>>,
}

impl Document {
    /// `cure` is given a line that is not TOML, and says how to write it in this kind of file.
    pub fn parse(text: &str, cure: impl Fn(&str) -> String) -> Self {
        let newlines: Vec<usize> = text.match_indices('\n').map(|(offset, _)| offset).collect();
        let line_at = |offset: usize| newlines.partition_point(|&newline| newline < offset) + 1;
        let lines: Vec<&str> = text.lines().collect();
        let (root, errors) = DeTable::parse_recoverable(text);
        let mut document = Self {
            top: Setting::all_in(root.into_inner(), &line_at),
            ..Self::default()
        };
        for error in errors {
            let line = line_at(error.span().map_or(0, |span| span.start));
            if !document.broken_lines.contains(&line) {
                let written = lines.get(line - 1).unwrap_or(&"");
                document.report(bad_syntax(line, written, error.message(), &cure));
                document.broken_lines.push(line);
            }
        }
        document
    }

    /// The headings, and the keys that stand above the first of them.
    pub fn top(&self) -> Table<'_> {
        Table::new(self, "the file".into(), 1, self.top.iter().collect())
    }

    /// What stands under `[name]`. It is empty if there is no such heading.
    pub fn table(&self, name: &str) -> Table<'_> {
        let is_it = |setting: &&Setting| plain(&setting.key) == name && setting.entries().is_some();
        let headings = || self.top.iter().filter(is_it);
        let line = headings().next().map_or(1, |heading| heading.line);
        let settings = headings().filter_map(Setting::entries).flatten();
        Table::new(self, format!("[{name}]"), line, settings.collect())
    }

    /// The value of `setting`, if it is a table. Messages call it `title`.
    pub fn table_in<'a>(&'a self, setting: &'a Setting, title: &str) -> Option<Table<'a>> {
        let settings = setting.entries()?.iter().collect();
        Some(Table::new(self, title.into(), setting.line, settings))
    }

    /// Notes a mistake.
    pub fn report(&self, diagnostic: ConfigDiagnostic) {
        let is_broken = |line| self.broken_lines.contains(&line);
        if !diagnostic.line.is_some_and(is_broken) {
            self.diagnostics.borrow_mut().push(diagnostic);
        }
    }

    /// Reports that the value of `setting` is wrong.
    pub fn reject(&self, setting: &Setting, cure: impl Into<String>) {
        let value = match setting.text() {
            Some(text) => quoted(&text),
            None => "a value of this kind".into(),
        };
        let cause = format!("{} cannot be {value}.", escaped(&setting.key));
        self.report(ConfigDiagnostic::at(setting.line, cause, cure));
    }

    /// Whether every line is TOML. If not, what seems to be missing may be on a broken line.
    pub fn is_whole(&self) -> bool {
        self.broken_lines.is_empty()
    }

    /// How many mistakes have been reported.
    pub fn mistakes(&self) -> usize {
        self.diagnostics.borrow().len()
    }

    /// Whether the file has nothing but headings and comments.
    pub fn is_empty(&self) -> bool {
        let is_bare = |setting: &Setting| setting.entries().is_some_and(<[_]>::is_empty);
        self.top.iter().all(is_bare) && self.mistakes() == 0
    }

    /// Every mistake that has been reported.
    pub fn into_diagnostics(self) -> Vec<ConfigDiagnostic> {
        self.diagnostics.into_inner()
    }
}

fn bad_syntax(
    line: usize,
    text: &str,
    message: &str,
    cure: impl Fn(&str) -> String,
) -> ConfigDiagnostic {
    let cure = if message.contains("duplicate") {
        "Remove one of the two.".into()
    } else if text.contains(['“', '”', '‘', '’']) {
        "Use straight quotes (\"), not typographic ones.".into()
    } else {
        cure(text)
    };
    // As in `password = secret` or `mqtt://user:secret@host`, which must not reach a log.
    let may_hold_a_password = text.to_lowercase().contains("pass") || text.contains('@');
    let written = match may_hold_a_password {
        true => "this line".into(),
        false => quoted(text.trim()),
    };
    let cause = format!("{written} is not valid TOML: {}.", escaped(message));
    ConfigDiagnostic::at(line, cause, cure)
}
