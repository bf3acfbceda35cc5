/// One mistake in a pin map, or one warning about it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ConfigDiagnostic {
    /// The line of the file, if there is one to blame.
    pub line: Option<usize>,
    pub cause: String,
    pub cure: String,
}

/// Past this many, the file is probably not a pin map at all.
const MOST_LISTED: usize = 40;

impl ConfigDiagnostic {
    pub fn at(line: usize, cause: impl Into<String>, cure: impl Into<String>) -> Self {
        Self {
            line: Some(line),
            cause: cause.into(),
            cure: cure.into(),
        }
    }

    pub fn in_general(cause: impl Into<String>, cure: impl Into<String>) -> Self {
        Self {
            line: None,
            cause: cause.into(),
            cure: cure.into(),
        }
    }

    pub fn in_file(&self, file: &str) -> String {
        let line = self
            .line
            .map_or_else(String::new, |line| format!(":{line}"));
        format!("{file}{line}: {}\n{}", self.cause, self.cure)
    }
}

pub fn list(file: &str, mut problems: Vec<ConfigDiagnostic>) -> String {
    problems.sort_by_key(|problem| problem.line);
    let mut shown: Vec<String> = problems
        .iter()
        .take(MOST_LISTED)
        .map(|problem| problem.in_file(file))
        .collect();
    if problems.len() > MOST_LISTED {
        shown.push(format!(
            "{file}: and {} more.",
            problems.len() - MOST_LISTED
        ));
    }
    shown.join("\n\n")
}
