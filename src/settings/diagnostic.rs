//! Mistakes and warnings, and how they are listed.

/// One mistake in a file, or one warning about it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ConfigDiagnostic {
    /// The line of the file, if there is one to blame.
    pub line: Option<usize>,
    /// What is wrong: a sentence that follows the file's name, so it starts in lower case.
    pub cause: String,
    /// What to do, in whole sentences.
    pub cure: String,
}

/// Past this many, the file is probably of another kind altogether.
const MOST_LISTED: usize = 40;

impl ConfigDiagnostic {
    /// Blames a line of the file, counted from 1.
    pub fn at(line: usize, cause: impl Into<String>, cure: impl Into<String>) -> Self {
        Self {
            line: Some(line),
            cause: cause.into(),
            cure: cure.into(),
        }
    }

    /// Blames the file as a whole.
    pub fn in_general(cause: impl Into<String>, cure: impl Into<String>) -> Self {
        Self {
            line: None,
            cause: cause.into(),
            cure: cure.into(),
        }
    }

    /// As it is printed: `file:line: cause`, and the cure on a line of its own.
    pub fn in_file(&self, file: &str) -> String {
        let Self { line, cause, cure } = self;
        match line {
            Some(line) => format!("{file}:{line}: {cause}\n{cure}"),
            None => format!("{file}: {cause}\n{cure}"),
        }
    }
}

/// One message for all of `diagnostics`, in the order of the file's lines.
pub fn describe(file: &str, mut diagnostics: Vec<ConfigDiagnostic>) -> String {
    diagnostics.sort_by_key(|diagnostic| diagnostic.line);
    let mut shown: Vec<String> = diagnostics
        .iter()
        .take(MOST_LISTED)
        .map(|diagnostic| diagnostic.in_file(file))
        .collect();
    if diagnostics.len() > MOST_LISTED {
        shown.push(format!(
            "{file}: and {} more.",
            diagnostics.len() - MOST_LISTED
        ));
    }
    shown.join("\n\n")
}
