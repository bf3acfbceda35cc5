//! The sources that run, kept in step with the file.

use crate::ctl::sources::{self, RunningSource, SourceInbox};
use crate::dashboard::source::Source;

#[derive(Default)]
pub struct RunningSources {
    pub inbox: SourceInbox,
    own: Vec<(Source, RunningSource)>,
    /// With the paths that it reads.
    system: Option<(Vec<Vec<String>>, RunningSource)>,
}

impl RunningSources {
    /// Stops and starts only what has changed. Without `system_paths`, `system` is not read at all.
    pub fn keep_running(&mut self, wanted: &[Source], system_paths: Vec<Vec<String>>) {
        self.own.retain(|(source, _)| wanted.contains(source));
        for source in wanted {
            if self.own.iter().all(|(running, _)| running != source) {
                self.own
                    .push((source.clone(), sources::start(source, &self.inbox)));
            }
        }
        self.system.take_if(|(paths, _)| *paths != system_paths);
        if self.system.is_none() && !system_paths.is_empty() {
            let running = sources::start_system(&system_paths, &self.inbox);
            self.system = Some((system_paths, running));
        }
    }

    /// Their processes have been killed when this returns.
    pub async fn stop(self) {
        for (_, running) in self.own {
            running.stop().await;
        }
    }
}
