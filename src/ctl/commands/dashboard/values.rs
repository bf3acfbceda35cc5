//! `--values`: one reading of each source.

use std::collections::BTreeSet;
use std::time::{Duration, Instant};

use serde_json::{Map, Value};

use super::clock;
use super::sources::RunningSources;
use crate::ctl::session::StopSignals;
use crate::dashboard::Dashboard;
use crate::dashboard::source::{SYSTEM, SourceOrigin};
use crate::program::{self, ProgramError};
use crate::wording::{self, quoted};

/// How long a source that has no timeout of its own is waited for.
const PATIENCE: Duration = Duration::from_secs(5);

/// A source that fails or stays silent is `null`, and standard error says why.
pub async fn print(dashboard: &Dashboard) -> Result<(), ProgramError> {
    let mut stop = StopSignals::listen()?;
    let mut system_paths = dashboard.system_paths();
    // The empty path is all of it.
    system_paths.push(Vec::new());
    let mut sources = RunningSources::default();
    sources.keep_running(&dashboard.sources, system_paths);

    let names = dashboard.sources.iter().map(|source| source.name.as_str());
    let mut awaited: BTreeSet<&str> = names.chain([SYSTEM]).collect();
    let mut values: Map<_, _> = awaited
        .iter()
        .map(|&name| (name.into(), Value::Null))
        .collect();
    let ends_by_itself = |name: &&str| {
        let mut all = dashboard.sources.iter();
        all.any(|source| source.name == *name && matches!(source.origin, SourceOrigin::Runs { .. }))
    };
    let deadline = Instant::now() + PATIENCE;
    while !awaited.is_empty() {
        let deadline = (!awaited.iter().any(ends_by_itself)).then_some(deadline);
        tokio::select! {
            updates = sources.inbox.next() => for update in updates {
                if awaited.remove(update.name.as_str()) {
                    values.insert(update.name, update.outcome.unwrap_or_default());
                }
            },
            () = program::alarm(deadline) => break,
            () = stop.received() => break,
        }
    }
    sources.stop().await;

    for name in awaited {
        program::warn(format!("Source {} has given no value yet.", quoted(name)));
    }
    let now = jiff::Timestamp::now().to_zoned_datetime(clock::time_zone());
    values.insert(
        "now".into(),
        now.strftime("%Y-%m-%dT%H:%M:%S%:z").to_string().into(),
    );
    program::output(wording::indented_json(&values.into()) + "\n")
}
