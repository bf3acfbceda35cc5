//! What a running dashboard has to tell its author.

use std::collections::BTreeSet;
use std::time::Duration;

use crate::dashboard::template::Scope;
use crate::settings::ConfigDiagnostic;

/// One thing for the log.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LogEntry {
    /// Why a line of the file shows no value.
    Warning(ConfigDiagnostic),
    /// The source of this name has given no reading for this long.
    Expired(String, Duration),
    /// The source of this name has a value again, after it had expired.
    Recovered(String),
}

#[derive(Debug, Default)]
pub struct PendingLog {
    pub entries: Vec<LogEntry>,
    /// The lines that have had a warning, and whether it was of a limit. A template that fails
    /// does so at every reading, and once is enough.
    warned: BTreeSet<(usize, bool)>,
}

impl PendingLog {
    pub fn note_complaints(&mut self, scope: Scope<'_>) {
        for complaint in scope.complaints {
            if self
                .warned
                .insert((complaint.line, complaint.is_of_a_limit()))
                && let Some((cause, cure)) = complaint.explained()
            {
                let warning = ConfigDiagnostic::at(complaint.line, cause, cure);
                self.entries.push(LogEntry::Warning(warning));
            }
        }
    }
}
