//! The settings under one heading, or between one pair of braces, found in any letter case.

use super::{ConfigDiagnostic, Document, Setting, plain};
use crate::wording::{did_you_mean, listed, quoted};

/// One table of a [`Document`], to which it reports what is wrong with it.
pub struct Table<'a> {
    /// The file that it is part of.
    pub document: &'a Document,
    /// What messages call it, such as `[panel]`.
    pub title: String,
    /// Where it starts.
    pub line: usize,
    settings: Vec<&'a Setting>,
}

impl<'a> Table<'a> {
    pub(super) fn new(
        document: &'a Document,
        title: String,
        line: usize,
        settings: Vec<&'a Setting>,
    ) -> Self {
        Self {
            document,
            title,
            line,
            settings,
        }
    }

    /// In the order of the file.
    pub fn settings(&self) -> impl Iterator<Item = &'a Setting> + use<'a> {
        self.settings.clone().into_iter()
    }

    /// `key` is spelled as [`plain`] spells it.
    pub fn find(&self, key: &str) -> Option<&'a Setting> {
        let mut settings = self.settings.iter().copied();
        settings.find(|setting| plain(&setting.key) == key)
    }

    /// Blames the table's first line for what it lacks, unless that may be on a broken line.
    pub fn report_missing(&self, cause: impl Into<String>, cure: impl Into<String>) {
        if self.document.is_whole() {
            let diagnostic = ConfigDiagnostic::at(self.line, cause, cure);
            self.document.report(diagnostic);
        }
    }

    /// Reports each key that is not `known`, or is set twice. `misplaced` may give the cure for
    /// a key that is right somewhere else.
    pub fn check_keys(&self, known: &[&str], misplaced: impl Fn(&str) -> Option<String>) {
        let mut first_lines = vec![None; known.len()];
        for setting in &self.settings {
            let key = plain(&setting.key);
            let (cause, cure) = match known.iter().position(|name| *name == key) {
                None => (
                    format!("{} has no key {}.", self.title, quoted(&setting.key)),
                    misplaced(&key).unwrap_or_else(|| {
                        let nearest = did_you_mean(&key, known);
                        format!("{nearest}Its keys are {}.", listed(known, "and"))
                    }),
                ),
                Some(index) => {
                    let Some(first) = first_lines[index] else {
                        first_lines[index] = Some(setting.line);
                        continue;
                    };
                    let cause = format!("{key} is already set on line {first}.");
                    (cause, "Remove one of the two.".into())
                }
            };
            let diagnostic = ConfigDiagnostic::at(setting.line, cause, cure);
            self.document.report(diagnostic);
        }
    }
}
