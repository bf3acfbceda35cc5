//! Loading the file, and saying what is wrong with it.

use std::path::{Path, PathBuf};

use crate::dashboard::file::{ParsedFile, parse};
use crate::dashboard::{Dashboard, limits};
use crate::program::{self, Exit, ProgramError, files};
use crate::settings::{ConfigDiagnostic, describe};
use crate::wording;

pub struct DashboardFile {
    pub path: PathBuf,
    /// What messages call it.
    pub name: String,
}

impl DashboardFile {
    pub fn new(path: PathBuf) -> Self {
        Self {
            name: wording::path(&path),
            path,
        }
    }

    /// For running it. A widget that cannot be drawn is reported when it is laid out.
    pub fn load(&self) -> Result<Dashboard, ProgramError> {
        let ParsedFile {
            dashboard,
            refusals,
            ..
        } = self.parse()?;
        let dashboard =
            dashboard.map_err(|mistakes| self.failure([mistakes, refusals].concat()))?;
        self.check_purpose(&dashboard)?;
        Ok(dashboard)
    }

    /// For `--values`, which people run before they have written a screen.
    pub fn load_for_values(&self) -> Result<Dashboard, ProgramError> {
        self.parse()?
            .dashboard
            .map_err(|mistakes| self.failure(mistakes))
    }

    /// `--check`.
    pub fn check(&self) -> Result<(), ProgramError> {
        let ParsedFile {
            dashboard,
            mut refusals,
            pictures,
        } = self.parse()?;
        refusals.extend(
            pictures
                .iter()
                .filter_map(|(line, path)| missing_picture(*line, path)),
        );
        refusals.extend(dashboard.as_ref().err().into_iter().flatten().cloned());
        let Some(dashboard) = dashboard.ok().filter(|_| refusals.is_empty()) else {
            return Err(self.failure(refusals));
        };
        self.check_purpose(&dashboard)?;
        let counts = [
            (dashboard.sources.len(), "source"),
            (dashboard.screen_names().count(), "screen"),
            (dashboard.alert_count(), "alert"),
        ];
        let counted =
            |(count, noun)| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
        let all = wording::listed(counts.map(counted), "and");
        program::output(format!("{} is valid: {all}.\n", self.name))
    }

    pub fn warn(&self, diagnostic: &ConfigDiagnostic) {
        program::warn(diagnostic.in_file(&self.name));
    }

    fn check_purpose(&self, dashboard: &Dashboard) -> Result<(), ProgramError> {
        if dashboard.shows_nothing() {
            let nothing = ConfigDiagnostic::in_general(
                "the file has no screen, alert or [display], so it shows nothing.",
                "Add a line that says [[screen]], and below it one such as rows = [\"Hello\"].",
            );
            // An editor empties a file before it writes it.
            if dashboard.sources.is_empty() {
                return Err(self.failure(vec![nothing]));
            }
            self.warn(&nothing);
        }
        Ok(())
    }

    fn parse(&self) -> Result<ParsedFile, ProgramError> {
        let bytes = files::read(&self.path, limits::FILE).map_err(|error| {
            let cure =
                "Name a dashboard that you may read. The manual's dashboards.md starts with one.";
            Exit::Config.because(format!("Cannot read {}: {error}.\n{cure}", self.name))
        })?;
        Ok(parse(&bytes, self.path.parent().unwrap_or(Path::new(""))))
    }

    fn failure(&self, mistakes: Vec<ConfigDiagnostic>) -> ProgramError {
        Exit::Config.because(describe(&self.name, mistakes))
    }
}

fn missing_picture(line: usize, path: &Path) -> Option<ConfigDiagnostic> {
    let error = path.metadata().err()?;
    let cause = format!("cannot read {}: {error}.", wording::path(path));
    Some(ConfigDiagnostic::at(
        line,
        cause,
        "Give the picture's path from the dashboard's folder.",
    ))
}
